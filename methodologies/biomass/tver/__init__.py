"""TGO's biomass tool as a component. It gives its project emissions and leakage to the methodology that calls it."""

from pathlib import Path

from methodologies.biomass import checks, diversion, plant, supply
from methodologies.biomass.displacement import Totals
from methodologies.biomass.documents import TVER
from methodologies.biomass.tver import cultivation, leakage, processing, transport
from methodologies.biomass.tver.applicability import CONDITIONS
from methodologies.engine.components import Component
from methodologies.engine.declarations import Term
from methodologies.engine.quantity import Named, Quantity
from methodologies.engine.scope import Scope
from methodologies.engine.tables import Frequency
from methodologies.engine.text import _
from methodologies.tools import electricity, fuel
from methodologies.tools.documents import FUEL_TOOL

__all__ = ["SUPPLY", "TOOL", "Totals", "emission_reductions", "leakage_terms", "project_terms"]

_ACTIVITIES = plant.ACTIVITIES | dict(processing.ACTIVITIES)
_HIGHEST_EARLIER = {"previous_highest": _("The highest value of earlier years")}
_MASS_SUBSTITUTES = {
    "mass_balance": _("A yearly mass balance"),
    "truck_capacity": _("The trucks' capacity"),
} | _HIGHEST_EARLIER
_NCV_SUBSTITUTES = {"ipcc_upper": _("The IPCC default at its upper bound")} | _HIGHEST_EARLIER

TERMS = (
    Term("PE_BT", _("Transport of biomass"), "PE"),
    Term("PE_BRT", _("Transport of residues"), "PE"),
    Term("PE_BP", _("Processing of biomass"), "PE"),
    Term("PE_BRP", _("Processing of residues"), "PE"),
)

# A part of TOOL. A methodology names it first to have the deliveries lead its tables.
SUPPLY = Component(
    document=TVER,
    tables=(
        *supply.supply_tables(TVER.section("6.2.1"), [transport.ROUTE], _MASS_SUBSTITUTES, _NCV_SUBSTITUTES),
        supply.categories_table(leakage.FATES),
        *transport.TABLES,
    ),
    options=(transport.OPTION, supply.QUANTITY_USED),
)

# The activity "plant" is in these logs for the caller, who counts its records.
_ENERGY = Component(
    document=TVER,
    tables=(
        electricity.electricity_table(
            _ACTIVITIES, frequency=Frequency("month", TVER.section("6.2.2"), per=("activity",), continuous=True)
        ),
        fuel.fuel_table(
            _ACTIVITIES,
            frequency=Frequency("month", FUEL_TOOL.part(_("monitored parameters")), per=("activity",), continuous=True),
        ),
    ),
)

TOOL = Component(
    document=TVER,
    uses=(
        SUPPLY,
        _ENERGY,
        diversion.DIVERTED,
        cultivation.CULTIVATED,
        leakage.LEAKED,
        transport.TRANSPORTED,
        processing.PROCESSED,
        electricity.MEASURED,
        fuel.INVOICED,
    ),
    terms=(*cultivation.TERMS, *TERMS),
    defaults=(Path(__file__).with_name("defaults.csv"),),
    conditions=CONDITIONS,
    checks=checks.OF_THE_TOOL,
)

gross_reductions = plant.emission_reductions.cited(
    plant.REFERRING, "ER_gross", _("Emission reductions before transport")
)


def project_terms(scope: Scope) -> list[Named]:
    """Report the tool's project emissions, and return them for the caller to add to its own."""
    transport.refuse_loads_on_additive_routes(scope)
    return [
        scope.term("PE_BC", lambda: cultivation.cultivation(scope)),
        scope.term("PE_BT", lambda: transport.transport(scope, "biomass"), "biomass_transport"),
        scope.term("PE_BRT", lambda: transport.transport(scope, "residue"), "residue_transport"),
        _processing(scope, "PE_BP", "biomass_processing"),
        _processing(scope, "PE_BRP", "residue_processing"),
    ]


def leakage_terms(scope: Scope, totals: Totals) -> list[Named]:
    """Report the tool's leakage, and return it. Displacement costs a share of the caller's `totals`."""
    return [
        scope.term("LE_BC", lambda: leakage.displaced_activities(scope, totals), "displacement"),
        scope.term("LE_BR_Div", lambda: leakage.DIVERSION.calculate(scope), "residue_diversion"),
        scope.term("LE_BRT", lambda: transport.transport(scope, "residue_outside"), "outside_transport"),
        _processing(scope, "LE_BRP", "outside_processing"),
    ]


def emission_reductions(scope: Scope, totals: Totals, leaked: Quantity) -> Named:
    """The caller's ER, less a tenth where the project gives that up in place of counting its transport."""
    if scope.option(transport.OPTION.name) == "net_to_gross":
        return transport.net_of_transport(gross_reductions(totals.baseline, totals.project, leaked))
    return plant.emission_reductions(totals.baseline, totals.project, leaked)


def _processing(scope: Scope, term: str, activity: str) -> Named:
    return scope.term(term, lambda: processing.processing_emissions(scope, activity), activity)
