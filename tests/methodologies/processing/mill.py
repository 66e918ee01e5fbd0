"""A mill under the TGO tool in 2023, with a grid factor of 0.5 tCO2/MWh and the library's other values."""

from methodologies.tver_02_02 import METHODOLOGY
from tests.support.calculating import factor, problems, run

BIOMASS, RESIDUES, OUTSIDE = "biomass_processing", "residue_processing", "outside_processing"
TERMS = {BIOMASS: "PE_BP", RESIDUES: "PE_BRP", OUTSIDE: "LE_BRP"}
GRID = factor("grid_ef", "0.5 tCO2/MWh")


def record(activity=RESIDUES, date="2023-06-30", **cells):
    return {"date": date, "activity": activity, **cells}


def idle_meter(activity=RESIDUES):
    """Electricity that is metered at 0, so that no default is added to the figure under test."""
    return [record(activity, energy=0)]


def mill(factors=(), **project):
    return run(METHODOLOGY, factors=[GRID, *factors], **project)


def stopped(factors=(), **project):
    return problems(METHODOLOGY, factors=[GRID, *factors], **project)


def emitted(activity=RESIDUES, **project):
    (only,) = mill(**project).slices
    return only.values[TERMS[activity]]
