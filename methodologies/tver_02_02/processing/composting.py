"""Composting (section 4.3.6)."""

from collections.abc import Sequence

from methodologies.biomass.documents import TVER
from methodologies.engine.columns import Number, Text
from methodologies.engine.equations import equation
from methodologies.engine.factors import Factor
from methodologies.engine.methodology import Option
from methodologies.engine.quantity import Named, Quantity
from methodologies.engine.scope import Scope
from methodologies.engine.tables import Frequency, log
from methodologies.engine.text import _
from methodologies.tools.electricity import consumption_emissions, supply_of
from methodologies.tver_02_02.processing.activities import (
    ACTIVITY,
    by_activity,
    counted_elsewhere,
    is_metered,
    subject,
    unrecorded,
)
from methodologies.tver_02_02.processing.cycles import emission_factor
from methodologies.tver_02_02.processing.runoff import runoff_emissions

QUANTITY = Option(
    "compost_quantity",
    _("Quantity composted"),
    "weighed",
    {"weighed": _("Weighed"), "trucks": _("From the capacity of each truck")},
    help=_("Truck capacities are allowed only where the site has no calibrated scale."),
    sources=("composting",),
)

TABLES = (
    log(
        "composting",
        _("Waste composted"),
        [
            ACTIVITY,
            Number(
                "mass",
                _("Waste composted"),
                "t",
                symbol="Q",
                metered=True,
                aliases=("น้ำหนักสุทธิ",),
                help=_("The wet mass, without any wastewater that is added."),
                amount=True,
            ),
        ],
        frequency=Frequency("month", TVER.section("6.2.4"), per=("activity",), continuous=True),
        substitutes={
            "truck_capacity": _("The capacity of the trucks"),
            "previous_highest": _("The highest value of the same calendar period in earlier years"),
        },
        options={QUANTITY.name: ("weighed",)},
        help=_("Waste weighed on its way into the composting plant."),
    ),
    log(
        "compost_trucks",
        _("Trucks to the composting plant"),
        [
            ACTIVITY,
            Text("truck", _("Truck"), required=False, aliases=("ทะเบียนรถ",), help=_("Its number plate.")),
            Number(
                "capacity",
                _("Carrying capacity"),
                "t",
                symbol="CT",
                positive=True,
                usual=(0, 60),
                help=_("The maximum on the truck's nameplate."),
                amount=True,
            ),
        ],
        options={QUANTITY.name: ("trucks",)},
        help=_("One record for each delivery, noted at the gate."),
    ),
)

FACTORS = (Factor("compost_electricity", _("Default electricity of composting"), "MWh/t", symbol="SEC_comp"),)


@equation("PE_COMP", unit="tCO2e", source=TVER.section("4.3.6"))
def composting(
    electricity: Quantity, fuel: Quantity, methane: Quantity, nitrous_oxide: Quantity, runoff: Quantity
) -> Quantity:
    """Composting."""
    return electricity + fuel + methane + nitrous_oxide + runoff


@equation("Q", unit="t", source=TVER.equation(18))
def carried_by_trucks(capacities: Quantity) -> Quantity:
    """Waste composted."""
    return capacities


@equation("EC_PJ", unit="MWh", source=TVER.section("6.3.4"))
def default_consumption(waste: Quantity, per_tonne: Quantity) -> Quantity:
    """Electricity consumed, by default."""
    return waste * per_tonne


@equation("PE_CH4", unit="tCO2e", source=TVER.equation(20))
def methane_emissions(waste: Quantity, factor: Quantity, warming_potential: Quantity) -> Quantity:
    """Methane from composting."""
    return waste * factor * warming_potential


nitrous_oxide_emissions = methane_emissions.cited(TVER.equation(22), "PE_N2O", _("Nitrous oxide from composting"))
electricity_emissions = consumption_emissions.cited(TVER.equation(19), "PE_EC", _("Electricity for composting"))
COMPOSTING = by_activity(composting, "_comp", 16, 17)


def composting_emissions(scope: Scope, activity: str) -> Named:
    formula, about = COMPOSTING[activity], subject(activity)
    waste = _waste(scope, activity)
    if waste is None and not scope.log("runoff").where(activity=activity):
        return unrecorded(formula.symbol, formula.label, activity)
    electricity, methane, nitrous_oxide = _own_terms(scope, activity, waste)
    fuel = counted_elsewhere("PE_FC", _("Fuel for composting"), activity)
    return formula(electricity, fuel, methane, nitrous_oxide, runoff_emissions(scope, activity)).about(about)


def _waste(scope: Scope, activity: str) -> Named | None:
    if scope.option(QUANTITY.name) == "trucks":
        trucks = scope.log("compost_trucks").where(activity=activity)
        return carried_by_trucks(trucks.sum("capacity")).about(trucks) if trucks else None
    weighed = scope.log("composting").where(activity=activity)
    return weighed.sum("mass") if weighed else None


def _own_terms(scope: Scope, activity: str, waste: Named | None) -> Sequence[Named]:
    if waste is None:
        formulas = (electricity_emissions, methane_emissions, nitrous_oxide_emissions)
        return [unrecorded(each.symbol, each.label, activity) for each in formulas]
    about = subject(activity)
    if is_metered(scope, activity):
        electricity = counted_elsewhere(electricity_emissions.symbol, electricity_emissions.label, activity)
    else:
        energy = default_consumption(waste, scope.factor("compost_electricity")).about(about)
        electricity = electricity_emissions([supply_of(scope, energy, str(scope.option("unmetered_supply")))])
    return [
        electricity.about(about),
        methane_emissions(waste, emission_factor(scope, activity, "CH4"), scope.factor("gwp_ch4")).about(about),
        nitrous_oxide_emissions(waste, emission_factor(scope, activity, "N2O"), scope.factor("gwp_n2o")).about(about),
    ]
