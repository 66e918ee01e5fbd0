"""Lines of a plan, and a small plant to plan for."""

from dataclasses import replace
from decimal import Decimal
from pathlib import Path

from methodologies.catalogue import find_methodology
from methodologies.engine.plan_lines import PlanLine
from methodologies.engine.tables import Row
from methodologies.planning.lines import line_table
from tests.support.calculating import dataset, factor, row

EXAMPLES = sorted((Path(__file__).parents[2] / "examples").iterdir())
TVER = find_methodology("tver-02-02", "01")


def generated(energy, **timing):
    return PlanLine("generation", Row({"energy": Decimal(energy)}, {"energy": "MWh"}), **timing)


def line(table, cells, methodology=TVER, **timing):
    return PlanLine(table, row(line_table(methodology.table(table)), cells), **timing)


def power_plant(plan=(), *, factors=(), **project):
    """Credited for three years from its first period, at 0.5 tCO2 a megawatt-hour."""
    made = dataset(TVER, years=3, factors=[factor("grid_ef", "0.5 tCO2/MWh"), *factors], **project)
    return replace(made, plan=plan)
