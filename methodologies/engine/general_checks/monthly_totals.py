"""Tells when two records are the same month's total. Imports, forms and the check on stored records all ask here.

No log declares that a plant keeps it by the month, so that is read from the dates. The limits are Husk's own.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from typing import Any

from methodologies.engine.columns import Moment, UnitName
from methodologies.engine.meters.columns import FROM, TARIFF, agree
from methodologies.engine.periods import ONE_DAY
from methodologies.engine.tables import Table
from methodologies.engine.units import conversion

# Days between two monthly readings, as a meter is not read on the very same day of each month.
SHORTEST_MONTH, _LONGEST_MONTH = 24, 38
#: Records further than this from a total have no bearing on it.
REACH = timedelta(31 + _LONGEST_MONTH)
#: More records than this within a month of a day, and the series is weekly or daily there.
MOST_NEIGHBOURS = 2
# A week's amount is a quarter of a month's, and so falls short of this.
_ALIKE_WITHIN = 3
_NO_TOTAL = ("ticket", "time")


@dataclass(eq=False, slots=True)
class Total:
    """A record, as far as it matters here. One that `may_be_a_total` has neither ticket nor time of day.

    `amounts` are by column and unit. A record that `names_its_span`, by readings or a first day, is the double only
    of one with the same figures.
    """

    day: date
    series: Hashable
    instrument: object
    amounts: Mapping[tuple[str, str], Decimal]
    readings: tuple[Decimal, ...]
    rates: tuple[object, ...]
    may_be_a_total: bool
    names_its_span: bool

    @property
    def size(self) -> Decimal:
        return next(iter(self.amounts.values()), Decimal(0))

    def has_the_figures_of(self, other: "Total") -> bool:
        if self.readings and other.readings:
            return self.readings == other.readings
        shared = self.amounts.keys() & other.amounts.keys()
        return bool(shared) and all(agree(self.amounts[key], other.amounts[key]) for key in shared)

    def is_about(self, other: "Total") -> bool:
        return max(self.size, other.size) <= _ALIKE_WITHIN * min(self.size, other.size)


def takes_totals(table: Table) -> bool:
    return table.is_log and bool(table.amounts) and not isinstance(table.by_name["date"], Moment)


def may_be_a_total(table: Table, values: Mapping[str, Any]) -> bool:
    return not any(name in values for name in (table.identity, *_NO_TOTAL))


def total_of(table: Table, values: Mapping[str, Any]) -> Total:
    """`values` are a record's, in their declared units."""
    worked_out = {meter.amount.name: meter.worked_out(values) for meter in table.meters}
    amounts = {}
    for column in (column for column in table.numbers if column.amount):
        if amount := worked_out.get(column.name) or values.get(column.name):
            entered = values.get(column.unit_column, "") if column.unit_column else column.unit
            declared = column.declared_unit(entered)
            amounts[column.name, declared] = conversion(entered, declared)(amount)
    series = [
        values.get(name, getattr(table.by_name[name], "blank", "") or None)
        for name in table.grouping
        if name not in ("instrument", "substitution") and not isinstance(table.by_name[name], UnitName)
    ]
    readings = tuple(values[meter.present] for meter in table.meters if meter.present in values)
    return Total(
        values["date"],
        (*series, values.get(TARIFF.name, "").casefold()),
        values.get("instrument"),
        amounts,
        readings,
        tuple(values.get(column.name) for column in table.quantities if not column.amount),
        may_be_a_total(table, values) and bool(amounts or readings),
        bool(readings) or FROM.name in values,
    )


class _Run:
    """The records of one series, by date."""

    def __init__(self, totals: Iterable[Total]) -> None:
        self._by_day: dict[date, list[Total]] = defaultdict(list)
        for total in totals:
            self._by_day[total.day].append(total)
        self._days = sorted(self._by_day)

    def around(self, day: date, within: int) -> Iterator[Total]:
        return (total for near in self._days_around(day, within) for total in self._by_day[near])

    def is_alone(self, total: Total) -> bool:
        return len(self._days_around(total.day, SHORTEST_MONTH - 1)) == 1

    def stands_out(self, total: Total) -> bool:
        """A monthly total may have a small purchase beside it."""
        return len(self._days_around(total.day, SHORTEST_MONTH - 1)) <= MOST_NEIGHBOURS + 1 and not any(
            other.day != total.day and other.is_about(total) for other in self.around(total.day, SHORTEST_MONTH - 1)
        )

    def is_only_one_of_its_day(self, total: Total) -> bool:
        return len(self._by_day[total.day]) == 1

    def is_monthly_at(self, total: Total) -> bool:
        return self.is_alone(total) and any(
            other.day != total.day and total.size * _ALIKE_WITHIN >= other.size
            for other in self.around(total.day, _LONGEST_MONTH)
        )

    def _days_around(self, day: date, within: int) -> list[date]:
        reach = timedelta(within)
        return self._days[bisect_left(self._days, day - reach) : bisect_right(self._days, day + reach)]


def doubles(table: Table, held: Sequence[Total], new: Sequence[Total]) -> dict[Total, Total]:
    """Each new record that looks like a second total of a month, with the held one that it would double."""
    found: dict[Total, Total] = {}
    held_by_series = _grouped(held, "series")
    for series, arriving in _grouped(new, "series").items():
        standing = held_by_series.get(series, [])
        by_instrument = _grouped(standing, "instrument")
        for instrument, own in _grouped(arriving, "instrument").items() if standing else ():
            pairs = list(_pairs(table, by_instrument.get(instrument, []), own))
            # A record that names no meter may be of any. On the same day it is rather a check meter's partner.
            for other in (other for other in by_instrument if other and not instrument):
                pairs += [
                    (total, old)
                    for total, old in _pairs(table, by_instrument[other], own)
                    if total.day != old.day and total.has_the_figures_of(old)
                ]
            found |= max((_matched(pairs, closing) for closing in (False, True)), key=_fit)
    return found


def are_month_ends(one: date, other: date) -> bool:
    """The last day of a month, and the first of that month or of the next."""
    first, last = sorted((one, other))
    return (is_last_day(last) and first == last.replace(day=1)) or (is_last_day(first) and last == first + ONE_DAY)


def is_last_day(day: date) -> bool:
    return (day + ONE_DAY).day == 1


def _grouped(totals: Iterable[Total], by: str) -> dict[Hashable, list[Total]]:
    groups = defaultdict(list)
    for total in totals:
        groups[getattr(total, by)].append(total)
    return groups


def _pairs(table: Table, held: Sequence[Total], new: Sequence[Total]) -> Iterator[tuple[Total, Total]]:
    standing, arriving, is_metered = _Run(held), _Run(new), _is_metered(table)
    for total in new:
        if total.may_be_a_total and arriving.stands_out(total):
            for old in standing.around(total.day, 30):
                if old.may_be_a_total and _is_double(old, total, standing, arriving, is_metered=is_metered):
                    yield total, old


def _is_metered(table: Table) -> bool:
    """A meter has one total a month. Loads and purchases may be several, so there only the month's ends count."""
    monthly = table.frequency is not None and table.frequency.every == "month"
    is_bought = any(column.unit_column for column in table.numbers)
    return (monthly or TARIFF.name in table.billing) and not table.identity and not is_bought


def _is_double(old: Total, new: Total, held: _Run, arriving: _Run, *, is_metered: bool) -> bool:
    first, last = sorted((old.day, new.day))
    is_near, in_one_month = (last - first).days < SHORTEST_MONTH, first.month == last.month
    at_the_ends, is_same = are_month_ends(first, last), new.has_the_figures_of(old)
    if not (in_one_month or (is_near and last.day == 1)):
        return False
    if not (is_metered or (at_the_ends and held.is_only_one_of_its_day(old) and arriving.is_only_one_of_its_day(new))):
        return False
    if is_same and at_the_ends:
        return held.stands_out(old)
    if not (held.is_alone(old) and arriving.is_alone(new)):
        return False
    is_monthly = held.is_monthly_at(old)
    if is_same:
        return is_monthly or (first == last and is_last_day(last))
    if old.names_its_span or new.names_its_span:
        return False
    if first == last:
        # Two blends, or steam at two pressures, are two streams.
        return old.rates == new.rates and (is_monthly or is_last_day(last))
    if not at_the_ends:
        return is_monthly and is_near and in_one_month
    if in_one_month and _is_read_late(first, held, arriving):
        return False
    return (is_metered and in_one_month) or (is_monthly and new.is_about(old))


def _is_read_late(first: date, *runs: _Run) -> bool:
    """Whether a reading on the first of a month is that of the month before, which has none."""
    earlier = [total.day for run in runs for total in run.around(first, _LONGEST_MONTH) if total.day < first]
    return bool(earlier) and max(earlier) < (first - ONE_DAY).replace(day=1)


def _matched(pairs: Sequence[tuple[Total, Total]], closing: bool) -> dict[Total, Total]:
    """One to one. A month's first day is taken as `closing` the month before, or else as naming its own."""

    def rank(pair: tuple[Total, Total]) -> tuple[object, ...]:
        new, old = pair
        return not new.has_the_figures_of(old), new.day != old.day, (new.day.month == old.day.month) == closing, new.day

    matched: dict[Total, Total] = {}
    taken = set()
    for new, old in sorted(pairs, key=rank):
        if new not in matched and old not in taken:
            matched[new] = old
            taken.add(old)
    return matched


def _fit(matched: Mapping[Total, Total]) -> tuple[int, int, Decimal]:
    same = sum(new.has_the_figures_of(old) for new, old in matched.items())
    return same, len(matched), -sum((abs(new.size - old.size) for new, old in matched.items()), Decimal(0))
