"""Clearing the land before planting, and fires in the field afterwards."""

from dataclasses import replace

from methodologies.cdm_am0047.cultivation.nitrous_oxide import STRATUM
from methodologies.cdm_am0047.cultivation.soil import CO2_PER_CARBON
from methodologies.cdm_am0047.document import AM0047
from methodologies.cdm_am0047.factors import VEGETATION
from methodologies.cdm_am0047.rulings import FIRST_SLICE, NO_BIOMASS_GAIN
from methodologies.engine.columns import Choice, Number
from methodologies.engine.equations import equation
from methodologies.engine.functions import given, maximum, nothing, sum_over, total
from methodologies.engine.numbers import settle
from methodologies.engine.quantity import Named, Quantity
from methodologies.engine.registers import Entry
from methodologies.engine.scope import Scope
from methodologies.engine.tables import PerRow, log, register
from methodologies.engine.text import Message, _
from methodologies.tools.indices import BY_STRATUM

_CHARGED = "clearance"


@equation("M_burnt", unit="t", source=AM0047.equation(19))
def biomass_burnt(area: Quantity, fuel_mass: Quantity, combustion: Quantity) -> Quantity:
    """Dry biomass burnt."""
    return area * fuel_mass * combustion


@equation("EF_burn", unit="tCO2e/t", source=AM0047.equation(19))
def smoke_per_tonne(n2o: Quantity, gwp_n2o: Quantity, ch4: Quantity, gwp_ch4: Quantity) -> Quantity:
    """N2O and methane from a tonne burnt."""
    return n2o * gwp_n2o + ch4 * gwp_ch4


@equation("PE_FB", unit="tCO2e", source=AM0047.equation(19))
def field_burning_emissions(fires: list[tuple[Named, Named]]) -> Quantity:
    """Burning in the field."""
    return sum_over(BY_STRATUM, (burnt * smoke for burnt, smoke in fires))


@equation("PE_CL", unit="tCO2e", source=AM0047.equation(22), rulings=(FIRST_SLICE,))
def clearance_emissions(biomass_lost: Quantity, burning: Quantity) -> Quantity:
    """Clearing the land."""
    return biomass_lost + burning


@equation("PE_CL", unit="tCO2e", source=AM0047.equation(22), rulings=(FIRST_SLICE,))
def clearance_not_yet_charged(all_clearance: Quantity, charged: list[Named]) -> Quantity:
    """Clearance that submitted periods left out."""
    return maximum(all_clearance - total(charged), 0)


@equation("PE_CL,CO2", unit="tCO2e", source=AM0047.equation(23))
def biomass_loss_emissions(strata: list[tuple[Named, Named, Named]], carbon: Quantity) -> Quantity:
    """Carbon in the vegetation that was cleared."""
    return sum_over(
        BY_STRATUM, (maximum(before - after, 0) * area * carbon * CO2_PER_CARBON for before, after, area in strata)
    )


@equation("B_BEFORE", unit="t/ha", source=AM0047.equation(24))
def biomass_before(above_ground: Quantity, root_shoot: Quantity) -> Quantity:
    """Biomass before clearing, with its roots."""
    return above_ground * (1 + root_shoot)


clearance_burning_emissions = field_burning_emissions.cited(
    AM0047.equation(25), "PE_CL,non-CO2", _("Burning to clear the land")
)
_burnt_to_clear = biomass_burnt.cited(AM0047.equation(25))
_smoke_of_clearing = smoke_per_tonne.cited(AM0047.equation(25))

_VEGETATION = Choice(
    "vegetation", _("Vegetation"), VEGETATION, help=_("The nearest kind. It sets the smoke's factors.")
)

LAND_CLEARANCE = register(
    "land_clearance",
    _("Land cleared for planting"),
    [
        STRATUM,
        Number(
            "area", _("Area cleared"), "rai", symbol="A", positive=True, help=_("From the planting plan or a survey.")
        ),
        _VEGETATION,
        Number(
            "above_ground_before",
            _("Biomass above ground before"),
            "t/ha",
            symbol="B_AG",
            usual=(0, 700),
            help=_("Dry matter, from sample plots, or the top of the range in IPCC 2006, volume 4, Table 4.7 or 4.8."),
        ),
        Number(
            "root_shoot",
            _("Root-to-shoot ratio"),
            symbol="R_BEFORE",
            usual=(0, 5),
            help=_("Tonnes of roots per tonne above ground, from IPCC 2006, volume 4, Table 4.4."),
        ),
        Number(
            "biomass_after",
            _("Biomass just after planting"),
            "t/ha",
            symbol="B_PJ",
            required=False,
            help=_("Dry matter with its roots, from sample plots. Left empty, it is 0."),
        ),
        Number(
            "fuel_mass",
            _("Biomass there to burn"),
            "t/ha",
            symbol="M_B",
            help=_(
                "Dry matter, from samples, or IPCC 2006, volume 4, Table 2.4 plus one standard error. "
                "Enter 0 if no fire was used."
            ),
        ),
        Number(
            "combustion_factor",
            _("Combustion factor"),
            symbol="C_f",
            maximum=1,
            required=False,
            help=_("The share that burnt, from 0 to 1, from samples. Left empty, it is 1, as IPCC's Table 2.4 needs."),
        ),
    ],
    dated=False,
    key=("stratum", "vegetation"),
    help=_("The vegetation removed to make way for the plantations. It is charged once, at the project's start."),
)

FIELD_BURNING = log(
    "field_burning",
    _("Field burning"),
    [
        STRATUM,
        Number(
            "area", _("Area burnt"), "rai", symbol="A", positive=True, help=_("Measured after the fire."), amount=True
        ),
        _VEGETATION,
        Number(
            "fuel_mass",
            _("Biomass there to burn"),
            "t/ha",
            symbol="M_B",
            usual=(0, 100),
            help=_("Dry matter, from samples taken before the fire."),
        ),
        Number(
            "combustion_factor",
            _("Combustion factor"),
            symbol="C_f",
            maximum=1,
            help=_("The share that burnt, from 0 to 1, by weighing what is left. Enter 1 if it was not measured."),
        ),
    ],
    per_row=(PerRow("burnt", biomass_burnt, ("area", "fuel_mass", "combustion_factor")),),
    help=_("A row for every fire on the plantations, such as the burning of residues after a harvest."),
)


def field_burning(scope: Scope) -> Named:
    fires = scope.log("field_burning").by("vegetation")
    return field_burning_emissions(
        [(part.sum("burnt"), smoke_per_tonne(*_smoke(scope, part["vegetation"])).about(part)) for part in fires]
    )


def clearance(scope: Scope) -> Named:
    charged = [each.carried[_CHARGED] for each in scope.earlier if _CHARGED in each.carried]
    # With the first slice's factors, so that a later change of warming potential does not reopen it.
    due = _all_clearance(replace(scope, span=scope.earlier[0].span) if scope.earlier else scope)
    if scope.earlier:
        due = clearance_not_yet_charged(due, charged)
        if due.number is not None and not settle(due.number):
            reason = Message("Clearance was charged at the project's start.")
            return nothing("PE_CL", clearance_emissions.label, reason).under(FIRST_SLICE)
    scope.carry(_CHARGED, due)
    return due


def _all_clearance(scope: Scope) -> Named:
    cleared = scope.register("land_clearance")
    stocks = [(_before(entry), _after(entry), entry.quantity("area")) for entry in cleared]
    lost = biomass_loss_emissions(stocks, scope.factor("biomass_carbon"))
    fires = [
        (
            _burnt_to_clear(entry.quantity("area"), entry.quantity("fuel_mass"), _combustion(entry)).about(entry),
            _smoke_of_clearing(*_smoke(scope, entry["vegetation"])).about(entry),
        )
        for entry in cleared
    ]
    gained = any(after > before for before, after, _area in stocks)
    return clearance_emissions(lost.under(NO_BIOMASS_GAIN) if gained else lost, clearance_burning_emissions(fires))


def _before(entry: Entry) -> Named:
    return biomass_before(entry.quantity("above_ground_before"), entry.quantity("root_shoot")).about(entry)


def _after(entry: Entry) -> Named:
    if entry.has("biomass_after"):
        return entry.quantity("biomass_after")
    return given("B_PJ", _("Biomass just after planting"), 0, "t/ha", AM0047.equation(23))


def _combustion(entry: Entry) -> Named:
    if entry.has("combustion_factor"):
        return entry.quantity("combustion_factor")
    return given("C_f", _("Combustion factor"), 1, source=AM0047.equation(25))


def _smoke(scope: Scope, vegetation: str) -> tuple[Named, Named, Named, Named]:
    return (
        scope.factor("burning_n2o_ef", vegetation),
        scope.factor("gwp_n2o"),
        scope.factor("burning_ch4_ef", vegetation),
        scope.factor("gwp_ch4"),
    )


def fires_are_recorded(scope: Scope) -> None:
    fires = scope.log("field_burning")
    for harvests in scope.log("harvests").by("stratum"):
        if harvests.maximum("burnt") and not (recorded := fires.where(stratum=harvests["stratum"])):
            cause = Message(
                "Residues were burnt on {stratum}, but no fire is recorded there, so its smoke is not counted.",
                stratum=harvests["stratum"],
            )
            scope.flag("error", "field-burning-missing", cause, recorded.fix)


def clearance_burns_no_more_than_was_lost(scope: Scope) -> None:
    for entry in () if scope.earlier else scope.register("land_clearance"):
        if entry.quantity("fuel_mass") * _combustion(entry) > maximum(_before(entry) - _after(entry), 0):
            cause = Message("More biomass was burnt on {stratum} than was cleared from it.", stratum=entry.key)
            scope.flag("warning", "burnt-over-cleared", cause, entry.fix)
