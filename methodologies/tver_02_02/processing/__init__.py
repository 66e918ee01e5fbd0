"""Processing of biomass and residues (sections 4.3 and 5.4): so far its electricity and fuel."""

from methodologies.biomass.documents import TVER
from methodologies.biomass.plant import sum_of
from methodologies.engine.quantity import Named
from methodologies.engine.scope import Scope
from methodologies.tools.electricity import electricity_emissions
from methodologies.tools.fuel import fuel_emissions

TABLES = SOURCES = OPTIONS = FACTORS = DEFAULTS = CHECKS = RULINGS = ()
ACTIVITIES: dict[str, str] = {}

_TOTALS = {
    "biomass_processing": sum_of.cited(TVER.equation(12), "PE_BP", "Processing of biomass"),
    "residue_processing": sum_of.cited(TVER.equation(13), "PE_BRP", "Processing of residues"),
    "outside_processing": sum_of.cited(TVER.section("5.4"), "LE_BRP", "Processing of residues outside the boundary"),
}


def processing_emissions(scope: Scope, activity: str) -> Named:
    electricity, fuel = (scope.log(table).where(activity=activity) for table in ("electricity", "fuel"))
    return _TOTALS[activity](electricity_emissions(scope, electricity), fuel_emissions(scope, fuel))
