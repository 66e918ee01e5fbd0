"""Composting (TVER-TOOL-02-02, section 4.3.6)."""

from collections.abc import Sequence

from methodologies.engine.columns import Number, Text
from methodologies.engine.components import Component
from methodologies.engine.declarations import Option, Source, recorded
from methodologies.engine.equations import equation
from methodologies.engine.factors import Factor
from methodologies.engine.general_checks.sources import records_fit_the_options
from methodologies.engine.quantity import Named, Quantity
from methodologies.engine.scope import Scope
from methodologies.engine.tables import Frequency, log
from methodologies.engine.text import Message, _
from methodologies.tools import compost_cycles, compost_runoff, gas_flow, warming, wastewater
from methodologies.tools import electricity as electricity_tool
from methodologies.tools.activities import (
    ACTIVITY,
    COUNTED_ONCE,
    UNMETERED_SUPPLY,
    activities_of,
    by_activity,
    counted_elsewhere,
    is_metered,
    unrecorded,
)
from methodologies.tools.compost_cycles import emission_factor
from methodologies.tools.compost_runoff import runoff_emissions
from methodologies.tools.documents import DEFAULTS_FOLDER, TVER
from methodologies.tools.electricity import consumption_emissions, supply_of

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

_TABLES = (*TABLES, compost_runoff.TABLE, *compost_cycles.TABLES)
SOURCE = Source(
    "composting",
    _("Composting"),
    _("Do you compost anything?"),
    tuple(table.name for table in _TABLES),
    recorded(*(table.name for table in (*TABLES, compost_runoff.TABLE))),
)
COMPOSTED = Component(
    document=TVER,
    uses=(electricity_tool.EMISSION_FACTORS, gas_flow.MASS_FLOW, warming.POTENTIALS, wastewater.METHANE),
    tables=_TABLES,
    sources=(SOURCE,),
    factors=(*FACTORS, *compost_cycles.FACTORS, *compost_runoff.FACTORS),
    defaults=(DEFAULTS_FOLDER / "composting.csv",),
    options=(UNMETERED_SUPPLY, QUANTITY, compost_cycles.OPTION, compost_runoff.OPTION),
    checks=(records_fit_the_options(_TABLES), compost_cycles.cycles_are_well_measured),
    rulings=(COUNTED_ONCE, *compost_cycles.RULINGS, *compost_runoff.RULINGS),
)


def composting_emissions(scope: Scope, activity: str) -> Named:
    """Its fuel and any metered electricity are left to the caller, who counts them with the activity's records."""
    formula, about = COMPOSTING.get(activity, composting), activities_of(scope, "composting")[activity]
    waste = _waste(scope, activity)
    if waste is None and not scope.log("runoff").where(activity=activity):
        return unrecorded(formula.symbol, formula.label, about)
    electricity, methane, nitrous_oxide = _own_terms(scope, activity, about, waste)
    fuel = counted_elsewhere("PE_FC", _("Fuel for composting"), about)
    return formula(electricity, fuel, methane, nitrous_oxide, runoff_emissions(scope, activity)).about(about)


def _waste(scope: Scope, activity: str) -> Named | None:
    if scope.option(QUANTITY.name) == "trucks":
        trucks = scope.log("compost_trucks").where(activity=activity)
        return carried_by_trucks(trucks.sum("capacity")).about(trucks) if trucks else None
    weighed = scope.log("composting").where(activity=activity)
    return weighed.sum("mass") if weighed else None


def _own_terms(scope: Scope, activity: str, about: Message, waste: Named | None) -> Sequence[Named]:
    if waste is None:
        formulas = (electricity_emissions, methane_emissions, nitrous_oxide_emissions)
        return [unrecorded(formula.symbol, formula.label, about) for formula in formulas]
    if is_metered(scope, activity):
        electricity = counted_elsewhere(electricity_emissions.symbol, electricity_emissions.label, about)
    else:
        energy = default_consumption(waste, scope.factor("compost_electricity")).about(about)
        electricity = electricity_emissions([supply_of(scope, energy, str(scope.option(UNMETERED_SUPPLY.name)))])
    return [
        electricity.about(about),
        methane_emissions(waste, emission_factor(scope, activity, "CH4"), scope.factor("gwp_ch4")).about(about),
        nitrous_oxide_emissions(waste, emission_factor(scope, activity, "N2O"), scope.factor("gwp_n2o")).about(about),
    ]
