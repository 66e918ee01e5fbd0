"""The CDM's draft biomass tool as a component. It gives its project emissions and leakage to its caller."""

from pathlib import Path

from methodologies.biomass import checks, diversion, plant, supply
from methodologies.biomass.conditions import has_plantation, shared_conditions
from methodologies.biomass.displacement import Totals
from methodologies.biomass.documents import TOOL16
from methodologies.biomass.tool16 import cultivation, leakage
from methodologies.engine.columns import Text
from methodologies.engine.components import Component
from methodologies.engine.declarations import Condition
from methodologies.engine.quantity import Named
from methodologies.engine.scope import Scope
from methodologies.engine.tables import Frequency
from methodologies.engine.text import _
from methodologies.tools import electricity, fuel, warming

__all__ = ["SUPPLY", "TOOL", "Totals", "leakage_terms", "project_terms"]

_APPLICABILITY, _MONITORING = TOOL16.section("2.2"), TOOL16.section("8.2")
_ROUTE = Text("route", _("Route"), required=False, help=_("For the record only: this tool has no transport term."))

# A part of TOOL. A methodology names it first to have the deliveries lead its tables.
SUPPLY = Component(
    document=TOOL16,
    tables=(*supply.supply_tables(_MONITORING, [_ROUTE]), supply.categories_table(leakage.FATES)),
    options=(supply.QUANTITY_USED,),
)

# The tool counts the plantation's records in these logs. The caller counts all the others.
TOOL = Component(
    document=TOOL16,
    uses=(
        SUPPLY,
        diversion.DIVERTED,
        cultivation.CULTIVATED,
        leakage.LEAKED,
        electricity.MEASURED,
        fuel.INVOICED,
        warming.POTENTIALS,
    ),
    tables=(
        electricity.electricity_table(plant.ACTIVITIES, frequency=Frequency("year", _MONITORING, per=("activity",))),
        fuel.fuel_table(plant.ACTIVITIES, frequency=Frequency("year", _MONITORING, per=("activity",))),
    ),
    defaults=(Path(__file__).with_name("defaults.csv"),),
    conditions=(
        *shared_conditions(
            land=_APPLICABILITY,
            afforestation=TOOL16.section("5"),
            residues=_APPLICABILITY,
            fate=TOOL16.section("6.1"),
            displacement=TOOL16.section("7"),
        ),
        Condition("no_forest", _("Is the plantation's land free of forest?"), _APPLICABILITY, applies=has_plantation),
        Condition(
            "no_desalination",
            _("Does the host country get its water without substantial desalination?"),
            _APPLICABILITY,
            applies=has_plantation,
        ),
    ),
    checks=checks.OF_THE_TOOL,
)


def project_terms(scope: Scope) -> list[Named]:
    """Report the tool's project emissions, and return them for the caller to add to its own."""
    return [scope.term("PE_BC", lambda: cultivation.cultivation(scope))]


def leakage_terms(scope: Scope, totals: Totals) -> list[Named]:
    """Report the tool's leakage, and return it. Displacement costs a share of the caller's `totals`."""
    return [
        scope.term("LE_BC", lambda: leakage.displaced_activities(scope, totals), "displacement"),
        scope.term("LE_BR", lambda: leakage.DIVERSION.calculate(scope), "residue_diversion"),
    ]
