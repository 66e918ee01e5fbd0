"""Months whose total stands twice, under two dates."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from decimal import Decimal
from operator import attrgetter
from statistics import median

from methodologies.engine.errors import Fix
from methodologies.engine.general_checks.monthly_totals import (
    MOST_NEIGHBOURS,
    REACH,
    SHORTEST_MONTH,
    Total,
    are_month_ends,
    doubles,
    is_last_day,
    takes_totals,
    total_of,
)
from methodologies.engine.meters.bills import Bill
from methodologies.engine.meters.series import Series, described, series_of
from methodologies.engine.periods import Period
from methodologies.engine.rollups import Cell
from methodologies.engine.scope import Scope
from methodologies.engine.tables import Table
from methodologies.engine.text import Message, verbatim

_LAST_DAY = 0


def months_have_one_total(scope: Scope) -> None:
    for table in filter(takes_totals, scope.methodology.own_tables):
        for flow, records in _records_by_flow(scope, table).items():
            if pairs := sorted({days for days in _doubled_days(table, records) if _concerns(scope, days)}):
                cause = Message(
                    "{what}: a month's total seems to stand twice, as on {first} and {second}. Both are counted. "
                    "Such pairs: {count}.",
                    what=verbatim(Message(table.label), *described(table, flow)),
                    first=pairs[0].start,
                    second=pairs[0].end,
                    count=len(pairs),
                )
                fix = Fix(table.name, (), pairs[0].start, pairs[-1].end)
                scope.flag("warning", "month-counted-twice", cause, fix, subject=repr(flow.flow))


def _concerns(scope: Scope, days: Period) -> bool:
    counts = any(period.start <= days.start <= period.end for period in scope.setup.periods)
    return counts and scope.span.start <= days.end <= scope.span.end


def _records_by_flow(scope: Scope, table: Table) -> dict[Series, list[Cell | Bill]]:
    """Those near the period. A roll-up does not say which records have tickets, so a month with any is left out."""
    rollups = scope.inputs.rollups(table.name)
    ticketed = {rollup.month for rollup in rollups if rollup.identities}
    if len(ticketed) == len(rollups):
        return {}
    records, near = scope.inputs.metered(table.name), Period(scope.span.start - REACH, scope.span.end + REACH)
    start, end = (
        find(records.plain, day, key=attrgetter("day"))
        for find, day in zip((bisect_left, bisect_right), near, strict=True)
    )
    # Where a bill's days are known, the check on overlaps looks at them.
    bills = [
        bill for bill in records.bills if near.overlap(bill.span).days and bill.metered and not bill.names_its_days
    ]
    found: dict[Series, list[Cell | Bill]] = defaultdict(list)
    nearby: list[Cell | Bill] = [*records.plain[start:end], *bills]
    for record in nearby:
        series = series_of(table, record.group)
        if series.instrument not in records.check_meters and not (
            ticketed and _day_of(record).replace(day=1) in ticketed
        ):
            found[Series(series.flow, "", "")].append(record)
    return found


def _day_of(record: Cell | Bill) -> date:
    return record.row.day if isinstance(record, Bill) else record.day


def _total(table: Table, record: Cell | Bill) -> Total:
    if isinstance(record, Bill):
        return total_of(table, record.values)
    named = {name: value for name, value in zip(table.grouping, record.group, strict=True) if value is not None}
    amounts = {name: figures.total for name, figures in record.measures.items() if name in table.amounts}
    return total_of(table, {"date": record.day, **named, **amounts, **({"time": ""} if record.timed else {})})


def _doubled_days(table: Table, records: Sequence[Cell | Bill]) -> Iterator[Period]:
    """The records of each day of the month in turn are held against all the others, as if they were new."""
    days: dict[str, set[date]] = defaultdict(set)
    for record in records:
        days[series_of(table, record.group).instrument].add(_day_of(record))
    kinds = {_kind(day) for own in days.values() for day in _quiet(sorted(own))}
    totals = [_total(table, record) for record in records] if kinds and len(records) > 1 else []
    for kind in kinds:
        new, held = ([total for total in totals if (_kind(total.day) == kind) is wanted] for wanted in (True, False))
        for total, old in doubles(table, held, new).items():
            if are_month_ends(old.day, total.day) or _swells_its_month(total, old, totals):
                yield Period(*sorted((old.day, total.day)))


def _kind(day: date) -> int:
    return _LAST_DAY if is_last_day(day) else day.day


def _quiet(days: Sequence[date]) -> Iterator[date]:
    reach = timedelta(SHORTEST_MONTH - 1)
    for day in days:
        if bisect_right(days, day + reach) - bisect_left(days, day - reach) <= MOST_NEIGHBOURS + 1:
            yield day


def _swells_its_month(total: Total, old: Total, totals: Sequence[Total]) -> bool:
    """A meter may be read twice a month, or a month be split at a period's end. Then the two add up to the usual."""
    months: dict[date, list[Total]] = defaultdict(list)
    for other in totals:
        if other.instrument == old.instrument:
            months[other.day.replace(day=1)].append(other)
    usual = median(sum((other.size for other in month), Decimal(0)) for month in months.values())
    is_copy = total.has_the_figures_of(old) and len({other.size for other in totals}) > 1
    return is_copy or 2 * (total.size + old.size) >= 3 * usual
