"""How much degradable carbon decays in a slice: the double sum of the model, by year or by month.

Earlier waste reaches a slice only through what earlier slices carried, so a submitted period stays as it was.
"""

import calendar
from collections.abc import Callable, Mapping, Sequence
from datetime import date
from typing import TypeAlias

from methodologies.engine.citations import Ruling
from methodologies.engine.equations import equation
from methodologies.engine.errors import Fix, InputError, Problem
from methodologies.engine.functions import exp, total
from methodologies.engine.logs import Log
from methodologies.engine.periods import ONE_DAY, Period
from methodologies.engine.quantity import Named, Quantity, constant, ratio
from methodologies.engine.scope import Scope, refuse
from methodologies.engine.text import Message, Parameter, _
from methodologies.tools.decay.factors import CLIMATE, STEP, WASTE_TYPES
from methodologies.tools.documents import DECAY_TOOL

# The wet mass of each waste type that was disposed of (or kept from disposal) within a span of days.
Deposits: TypeAlias = Callable[[Period], Mapping[str, Quantity]]

SPLIT_YEAR = Ruling(
    "decay-split-year",
    DECAY_TOOL.equation(1),
    _(
        "A slice has the first-year term of its own waste, plus its share by days of what waste from earlier "
        "calendar years yields that year. The slices of a year then add up to the yearly model."
    ),
)
SPLIT_MONTH = Ruling(
    "decay-split-month",
    DECAY_TOOL.equation(2),
    _(
        "Where a period splits a month, each part has the first-month term of its own waste, "
        "plus its share by days of what earlier waste yields that month."
    ),
)
RATE_CHANGED = Ruling(
    "decay-rate-changed",
    DECAY_TOOL.equation(1),
    _("A changed decay rate applies to the waste that is still left. Earlier years keep the rate that they had."),
)
RULINGS = (SPLIT_YEAR, SPLIT_MONTH, RATE_CHANGED)

_YEAR = constant(1, "yr")
_MONTHS = 12


@equation("W_x", unit="t", source=DECAY_TOOL.equation(1))
def waste_to_date(parts: Sequence[Quantity]) -> Quantity:
    """Waste of the year or month so far."""
    return total(parts)


@equation("W_left", unit="t", source=DECAY_TOOL.equation(1))
def left_from_earlier_years(rate: Quantity, aged: Sequence[tuple[Quantity, int]]) -> Quantity:
    """Waste of earlier years that has not decayed."""
    return total(waste * exp(-rate * constant(age, "yr")) for waste, age in aged)


@equation("W_left", unit="t", source=DECAY_TOOL.equation(1), rulings=(RATE_CHANGED,))
def left_at_changing_rates(aged: Sequence[tuple[Quantity, Sequence[Quantity]]]) -> Quantity:
    """Waste of earlier years that has not decayed."""
    return total(waste * exp(-total(rates) * _YEAR) for waste, rates in aged)


@equation("C_decayed", unit="tC", source=DECAY_TOOL.equation(1))
def decayed_in_year(waste: Quantity, left: Quantity, share: Quantity, carbon: Quantity, rate: Quantity) -> Quantity:
    """Degradable carbon that decays."""
    return (waste + left * share / _YEAR) * carbon * (1 - exp(-rate * _YEAR))


@equation("W_left", unit="t", source=DECAY_TOOL.equation(2))
def left_from_earlier_months(stock: Sequence[Quantity], rate: Quantity, months: int) -> Quantity:
    """Waste of earlier months that has not decayed."""
    return total(stock) * exp(-rate * ratio(months, _MONTHS, "yr"))


@equation("C_decayed", unit="tC", source=DECAY_TOOL.equation(2))
def decayed_in_months(exposed: Sequence[Quantity], carbon: Quantity, rate: Quantity) -> Quantity:
    """Degradable carbon that decays."""
    return total(exposed) * carbon * (1 - exp(-rate * ratio(1, _MONTHS, "yr")))


def decaying_carbon(scope: Scope, stream: str, deposits: Deposits) -> dict[str, Named]:
    """Tonnes of carbon by waste type. Call it once in every slice, with or without new waste.

    `stream` is a name of the caller's that keeps this heap apart from the project's others.
    """
    step = str(scope.option(STEP.name))
    _require_one_step(scope, stream, step)
    prefix = f"{stream}/{step}/"
    spans = list(scope.span.months()) if step == "monthly" else [scope.span]
    fresh = {span: deposits(span) for span in spans}
    carried = scope.earlier[-1].carried if scope.earlier else {}
    old = {name.removeprefix(f"{prefix}waste/") for name in carried if name.startswith(f"{prefix}waste/")}
    decay = _by_month if step == "monthly" else _by_year
    return {
        kind: decay(scope, prefix, kind, {span: masses.get(kind) for span, masses in fresh.items()})
        for kind in sorted(old.union(*fresh.values()))
    }


def require_periods_for(scope: Scope, records: Log) -> None:
    """For waste whose decay is an emission: what no earlier slice held would never decay in this one."""
    for gap in Period(scope.setup.crediting_start, scope.span.start - ONE_DAY).without(scope.setup.periods):
        for day in records.over(gap).days():
            cause = Message(
                "The waste of {day} goes on decaying, but that day lies outside every monitoring period. Correct the "
                "date, or add a period that holds it.",
                day=day,
            )
            raise InputError(Problem(cause, records.table.name, column="date", fix=records.over(Period(day, day)).fix))


def _require_one_step(scope: Scope, stream: str, step: str) -> None:
    others = tuple(f"{stream}/{other}/" for other in STEP.choices if other != step)
    if any(name.startswith(others) for earlier in scope.earlier if earlier.submitted for name in earlier.carried):
        cause = Message("A submitted period used the other step of the decay model. A project keeps one throughout.")
        raise refuse(cause, Fix(option=STEP.name))


def _by_year(scope: Scope, prefix: str, kind: str, fresh: Mapping[Period, Quantity | None]) -> Named:
    name, rate_name = f"{prefix}waste/{kind}", f"{prefix}rate/{kind}"
    subject, rate = _name(kind), _rate(scope, kind)
    own = _present(fresh[scope.span])
    # The last slice of each year carries that year's whole waste.
    years = _carried_by_year(scope, name)
    scope.carry(name, waste_to_date([*_present(years.pop(scope.year, None)), *own]).about(subject, str(scope.year)))
    scope.carry(rate_name, rate)
    left = _left(scope.year, years, rate, _carried_by_year(scope, rate_name)).about(subject)
    share = scope.share_of_year()
    decayed = decayed_in_year(total(own).to("t"), left, share, scope.factor("doc", kind), rate).about(subject)
    return decayed.under(SPLIT_YEAR) if share.value < 1 else decayed


def _carried_by_year(scope: Scope, name: str) -> dict[int, Named]:
    return {each.span.start.year: each.carried[name] for each in scope.earlier if name in each.carried}


def _left(year: int, waste: Mapping[int, Named], rate: Named, earlier_rates: Mapping[int, Named]) -> Named:
    """Ageing old waste at a new rate would let carbon decay twice, or not at all."""
    rates = [earlier_rates.get(each, rate) for each in range(min(waste, default=year), year)]
    if any(_differ(each, rate) for each in rates):
        return left_at_changing_rates([(mass, rates[since - year :]) for since, mass in waste.items()])
    return left_from_earlier_years(rate, [(mass, year - since) for since, mass in waste.items()])


def _differ(earlier: Named, rate: Named) -> bool:
    return earlier.number is not None and rate.number is not None and bool(abs(earlier - rate) > 0)


def _by_month(scope: Scope, prefix: str, kind: str, fresh: Mapping[Period, Quantity | None]) -> Named:
    waste_name, left_name, rate_name = (f"{prefix}{part}/{kind}" for part in ("waste", "left", "rate"))
    subject, rate = _name(kind), _rate(scope, kind)
    previous = scope.earlier[-1] if scope.earlier else None
    # `left` is what earlier months had left when the month of `day` began, and `waste` is that month's own.
    day = previous.span.end if previous else scope.span.start
    left = previous.carried.get(left_name) if previous else None
    waste = _present(previous.carried.get(waste_name) if previous else None)
    earlier_rate = previous.carried.get(rate_name, rate) if previous else rate
    exposed: list[Quantity] = []
    for month, mass in fresh.items():
        if (elapsed := _month_number(month.start) - _month_number(day)) and (stock := [*_present(left), *waste]):
            # The last month of the slice before decayed at that slice's rate.
            changed = day < scope.span.start and _differ(earlier_rate, rate)
            aged = left_from_earlier_months(stock, earlier_rate if changed else rate, elapsed)
            left, waste = (aged.under(RATE_CHANGED) if changed else aged).about(subject, month.start.replace(day=1)), []
        if left is not None:
            exposed.append(left if _is_whole(month) else left * ratio(month.days, _length(month)))
        exposed += _present(mass)
        waste, day = [*waste, *_present(mass)], month.start
    scope.carry(waste_name, waste_to_date(waste).about(subject, day.replace(day=1)))
    scope.carry(rate_name, rate)
    if left is not None:
        scope.carry(left_name, left)
    decayed = decayed_in_months([total(exposed).to("t")], scope.factor("doc", kind), rate).about(subject)
    return decayed if all(map(_is_whole, fresh)) else decayed.under(SPLIT_MONTH)


def _rate(scope: Scope, kind: str) -> Named:
    default = f"decay_rate_{scope.option(CLIMATE.name)}"
    use_default = not scope.find_factor("decay_rate", kind) and scope.find_factor(default, kind)
    return scope.factor(default if use_default else "decay_rate", kind)


def _present(quantity: Quantity | None) -> list[Quantity]:
    return [] if quantity is None else [quantity]


def _month_number(day: date) -> int:
    return day.year * _MONTHS + day.month


def _length(month: Period) -> int:
    return calendar.monthrange(month.start.year, month.start.month)[1]


def _is_whole(month: Period) -> bool:
    return month.days == _length(month)


def _name(kind: str) -> Parameter:
    return Message(WASTE_TYPES[kind]) if kind in WASTE_TYPES else kind
