"""The gases of a tonne composted: by default, or from measured cycles (TVER-TOOL-02-02, 4.3.6.4 and 4.3.6.5)."""

from collections.abc import Sequence
from typing import NamedTuple

from methodologies.engine.citations import Ruling
from methodologies.engine.columns import Day, Key, Number, Reference
from methodologies.engine.declarations import Option
from methodologies.engine.equations import Equation, equation
from methodologies.engine.errors import Fix
from methodologies.engine.factors import Factor
from methodologies.engine.functions import sum_over
from methodologies.engine.logs import Log
from methodologies.engine.periods import ALL_TIME, Period
from methodologies.engine.quantity import Named, Quantity
from methodologies.engine.registers import Entry
from methodologies.engine.scope import Scope, refuse
from methodologies.engine.tables import log, register
from methodologies.engine.text import Message, _
from methodologies.tools.activities import ACTIVITY, activities_of
from methodologies.tools.documents import TVER
from methodologies.tools.gas_flow import gas_flow_table, gas_mass
from methodologies.tools.indices import BY_CYCLE
from methodologies.tools.statistics import margin, squared

FEWEST_CYCLES, FEWEST_SEASONS, FEWEST_SITES, FEWEST_EVENTS = 3, 2, 10, 5
CONFIDENCE = 80
HOURS_A_DAY, SHORTEST_YEAR = 24, 365

OPTION = Option(
    "compost_factors",
    _("Emission factors of composting"),
    "default",
    {
        "default": _("Both by default"),
        "measured": _("Both measured"),
        "measured_ch4": _("Methane measured"),
        "measured_n2o": _("Nitrous oxide measured"),
    },
    help=_("Measuring takes at least three cycles a year, with one in each season."),
    sources=("composting",),
)
_MEASURING = {OPTION.name: ("measured", "measured_ch4", "measured_n2o")}

FACTORS = (
    Factor("compost_ch4", _("Default methane from composting"), "tCH4/t", symbol="EF_CH4", maximum=1),
    Factor("compost_n2o", _("Default nitrous oxide from composting"), "tN2O/t", symbol="EF_N2O", maximum=1),
)

_CYCLE = Reference("cycle", _("Cycle"), "compost_cycles", help=_("The cycle during which this was measured."))
_STATED = _("For a closed plant, if the total is not worked out from the exhaust log.")
_WINDROW = _("For measurements by flux box.")
TABLES = (
    register(
        "compost_cycles",
        _("Measured composting cycles"),
        [
            Key("cycle", _("Cycle"), help=_("A short name that no other cycle has.")),
            ACTIVITY,
            Day("end", _("Last day"), help=_("The day on which the cycle ended.")),
            Key(
                "season",
                _("Season"),
                {"wet": _("Wet season"), "dry": _("Dry season")},
                help=_("The season in which most of the cycle ran."),
            ),
            Number("mass", _("Waste composted"), "t", symbol="Q_c", positive=True, help=_("The wet mass, as weighed.")),
            Number("methane", _("Methane emitted"), "tCH4", symbol="ECC_CH4", required=False, help=_STATED),
            Number("nitrous_oxide", _("Nitrous oxide emitted"), "tN2O", symbol="ECC_N2O", required=False, help=_STATED),
            Number("area", _("Surface of the windrow"), "m2", symbol="A", required=False, positive=True, help=_WINDROW),
            Number(
                "duration", _("Length of the cycle"), "h", symbol="t_c", required=False, positive=True, help=_WINDROW
            ),
        ],
        dated=False,
        options=_MEASURING,
        help=_("Each cycle whose emissions were measured. It counts in the slice that holds its last day."),
    ),
    log(
        "flux_box",
        _("Flux box measurements"),
        [
            _CYCLE,
            Key(
                "site",
                _("Place on the windrow"),
                help=_("At least ten places, each measured at least five times in a cycle."),
            ),
            Number(
                "methane",
                _("Methane flux"),
                "kgCH4/m2/h",
                symbol="J_CH4",
                required=False,
                help=_("From the rise of the concentration in the box."),
            ),
            Number(
                "nitrous_oxide",
                _("Nitrous oxide flux"),
                "kgN2O/m2/h",
                symbol="J_N2O",
                required=False,
                help=_("From the rise of the concentration in the box."),
            ),
        ],
        per_row=(squared("methane"), squared("nitrous_oxide")),
        options=_MEASURING,
        help=_("For open windrows: one record for each valid measurement."),
        planned="as_recorded",
    ),
    gas_flow_table(
        "compost_exhaust",
        _("Exhaust of a closed composting plant"),
        [_CYCLE],
        nitrous_oxide=True,
        options=_MEASURING,
        help=_("One record for each hour or less, over the whole of a measured cycle."),
        planned="as_recorded",
    ),
)

CYCLES_OF_THE_PERIOD = Ruling(
    "compost-cycles",
    TVER.equation(21),
    _("Methane needs three cycles, as nitrous oxide does. A slice with fewer uses all those of its monitoring period."),
)
UPPER_BOUND = Ruling(
    "flux-bound",
    TVER.section("6.2.4"),
    _("The 80% confidence interval is two-sided, by Student's t, around the mean flux."),
)
RULINGS = (CYCLES_OF_THE_PERIOD, UPPER_BOUND)


@equation("EF_CH4", unit="tCH4/t", source=TVER.equation(21))
def measured_methane(cycles: Sequence[tuple[Quantity, Quantity]]) -> Quantity:
    """Methane per tonne composted."""
    return sum_over(BY_CYCLE, (emitted / waste for emitted, waste in cycles)) / len(cycles)


@equation("EF_N2O", unit="tN2O/t", source=TVER.equation(23))
def measured_nitrous_oxide(cycles: Sequence[tuple[Quantity, Quantity]]) -> Quantity:
    """Nitrous oxide per tonne composted."""
    return sum_over(BY_CYCLE, (emitted / waste for emitted, waste in cycles)) / len(cycles)


@equation("ECC", unit=None, source=TVER.section("6.2.4"), rulings=(UPPER_BOUND,))
def emitted_by_windrow(mean_flux: Quantity, error: Quantity, area: Quantity, duration: Quantity) -> Quantity:
    """Gas emitted in a cycle."""
    return (mean_flux + error) * area * duration


class _Gas(NamedTuple):
    column: str
    default: str
    choice: str
    formula: Equation[[Sequence[tuple[Quantity, Quantity]]]]


_GASES = {
    "CH4": _Gas("methane", "compost_ch4", "measured_ch4", measured_methane),
    "N2O": _Gas("nitrous_oxide", "compost_n2o", "measured_n2o", measured_nitrous_oxide),
}


def emission_factor(scope: Scope, activity: str, gas: str) -> Named:
    if gas not in _measured_gases(scope):
        return scope.factor(_GASES[gas].default)
    own, about = _cycles(scope, activity, scope.span), activities_of(scope, "compost_cycles")[activity]
    cycles = own if len(own) >= FEWEST_CYCLES else _cycles(scope, activity, scope.period)
    if len(cycles) < FEWEST_CYCLES:
        cause = Message(
            "{activity}: measured factors need at least three cycles, but {count} ended from {start} to {end}.",
            activity=about,
            count=len(cycles),
            start=scope.period.start,
            end=scope.period.end,
        )
        raise refuse(cause, Fix("compost_cycles"))
    factor = _GASES[gas].formula([(_emitted(scope, cycle, gas), cycle.quantity("mass")) for cycle in cycles])
    return (factor if cycles is own else factor.under(CYCLES_OF_THE_PERIOD)).about(about)


def _measured_gases(scope: Scope) -> list[str]:
    return [name for name, gas in _GASES.items() if scope.option(OPTION.name) in ("measured", gas.choice)]


def _cycles(scope: Scope, activity: str, span: Period) -> list[Entry]:
    return [
        cycle
        for cycle in scope.register("compost_cycles")
        if cycle["activity"] == activity and span.start <= (cycle.day("end") or ALL_TIME.start) <= span.end
    ]


def _records(scope: Scope, table: str, cycle: Entry) -> Log:
    return scope.log(table).over(ALL_TIME).where(cycle=cycle.key)


def _emitted(scope: Scope, cycle: Entry, gas: str) -> Named:
    column = _GASES[gas].column
    exhaust, fluxes = _records(scope, "compost_exhaust", cycle), _records(scope, "flux_box", cycle)
    if sum(map(bool, (cycle.has(column), exhaust, fluxes.filled(column)))) > 1:
        cause = Message(
            "Cycle {cycle} is measured in more than one way. Keep one: its total, its exhaust or its fluxes.",
            cycle=cycle.key,
        )
        raise refuse(cause, cycle.fix)
    if exhaust:
        return gas_mass(exhaust, gas)
    if not fluxes.filled(column):
        return cycle.quantity(column)
    error = margin(fluxes, column, CONFIDENCE)
    return emitted_by_windrow(fluxes.mean(column), error, cycle.quantity("area"), cycle.quantity("duration")).about(
        cycle, gas
    )


def cycles_are_well_measured(scope: Scope) -> None:
    gases = _measured_gases(scope)
    for activity, about in activities_of(scope, "compost_cycles").items():
        cycles = _cycles(scope, activity, scope.period) if gases else []
        if 0 < len({cycle["season"] for cycle in cycles}) < FEWEST_SEASONS:
            cause = Message(
                "{activity}: every measured cycle is from one season. Each season needs one.",
                activity=about,
            )
            scope.flag("warning", "compost-seasons", cause, Fix("compost_cycles"), subject=activity)
        if FEWEST_CYCLES <= len(cycles) < (needed := FEWEST_CYCLES * _whole_years(scope.period)):
            cause = Message(
                "{activity}: three measured cycles a year make {needed} for this period, but it has {count}.",
                activity=about,
                needed=needed,
                count=len(cycles),
            )
            scope.flag("warning", "compost-cycles-too-few", cause, Fix("compost_cycles"), subject=activity)
        for cycle in cycles:
            _exhaust_covers_the_cycle(scope, cycle)
            for gas in gases:
                _enough_fluxes(scope, cycle, _GASES[gas].column)


def _whole_years(period: Period) -> int:
    return period.days // SHORTEST_YEAR


def _enough_fluxes(scope: Scope, cycle: Entry, column: str) -> None:
    fluxes = _records(scope, "flux_box", cycle)
    complete = sum(
        site.filled(column) >= FEWEST_EVENTS and len(site.days()) >= FEWEST_EVENTS for site in fluxes.by("site")
    )
    if fluxes.filled(column) and complete < FEWEST_SITES:
        cause = Message(
            "Cycle {cycle}: ten places must each be measured on five days, but only {count} were.",
            cycle=cycle.key,
            count=complete,
        )
        scope.flag("error", "flux-too-few", cause, fluxes.fix)


def _exhaust_covers_the_cycle(scope: Scope, cycle: Entry) -> None:
    exhaust = _records(scope, "compost_exhaust", cycle)
    if not exhaust:
        return
    # The first and the last day may be partial.
    days = exhaust.days()
    span = Period(days[0], max(days[-1], cycle.day("end") or days[-1]))
    inner = (cell for cell in exhaust.cells if span.start < cell.day < span.end)
    readings = sum(min(cell.moments, HOURS_A_DAY) for cell in inner)
    if readings < (span.days - 2) * HOURS_A_DAY:
        cause = Message("Cycle {cycle}: the exhaust log needs a record every hour, but has gaps.", cycle=cycle.key)
        scope.flag("error", "exhaust-gap", cause, exhaust.fix)
