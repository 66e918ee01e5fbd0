"""A plan written out as the records of the whole crediting period, so that the usual calculation can read it."""

import calendar
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, time
from decimal import Context, Decimal, localcontext
from itertools import accumulate, pairwise

from methodologies.engine.applicability import included_sources
from methodologies.engine.columns import Moment, Reference, Value
from methodologies.engine.dataset import Dataset, LogStore, MemoryLogs
from methodologies.engine.errors import InputError, Problem
from methodologies.engine.inputs import Inputs
from methodologies.engine.numbers import ARITHMETIC
from methodologies.engine.periods import Period
from methodologies.engine.plan_lines import PlanLine
from methodologies.engine.rollups import Correction, Rollup
from methodologies.engine.tables import Row, Table
from methodologies.engine.text import Message
from methodologies.planning.lines import is_planned, sample_column

MOST_RECORDS = 100_000

_TYPICAL_SAMPLE = "typical"
# A plan has no readings that a late calibration could touch.
_METERING = ("instruments", "calibrations")
# Few enough digits for a spreadsheet's cell to hold a month's share exactly.
_SHARES = Context(prec=13)


@dataclass(frozen=True)
class _PlanLogs:
    expected: LogStore
    recorded: LogStore

    def rows(self, table: Table) -> Iterable[Row]:
        return self._store(table).rows(table)

    def rollups(self, table: Table, corrections: Sequence[Correction] = ()) -> Sequence[Rollup]:
        return self._store(table).rollups(table, corrections)

    def _store(self, table: Table) -> LogStore:
        return self.expected if is_planned(table) else self.recorded


def days_in(year: int) -> int:
    return 365 + calendar.isleap(year)


def planned_dataset(project: Dataset) -> Dataset:
    """The project's registers and factors, with its plan for records and a period for each credited calendar year."""
    setup, inputs = project.setup, Inputs(project)
    years = tuple(setup.crediting_period().slices())
    rows: dict[str, list[Row]] = defaultdict(list)
    for line in project.plan:
        for span in (each for each in years if line.holds_in(each.start.year)):
            rows[line.table] += _records(inputs, line, span)
        if sum(map(len, rows.values())) > MOST_RECORDS:
            raise InputError(Problem(Message("The plan is too large to calculate. Use fewer lines or fewer samples.")))
    registers = {name: entries for name, entries in project.registers.items() if name not in _METERING}
    logs = _PlanLogs(MemoryLogs(rows), project.logs)
    planned = Dataset(replace(setup, periods=years, estimate={}), registers, logs, project.library)
    # A source that the project is known to have stays included, so that a plan which forgets it is told so.
    sources = included_sources(inputs) | included_sources(Inputs(planned))
    return replace(planned, setup=replace(planned.setup, sources=tuple(sorted(sources))))


def _records(inputs: Inputs, line: PlanLine, span: Period) -> Iterator[Row]:
    table = inputs.dataset.setup.methodology.table(line.table)
    since = _first_day(inputs, table, line)
    open_span = span.overlap(Period(since, date.max)) if since <= span.end else span
    if line.once or not table.amounts:
        yield from [_dated(table, line.row, open_span.start, {})] * line.samples
        return
    # Month by month, as waste decays from the month in which it arrives and a register row may change mid-year.
    months = list(open_span.months())
    with localcontext(ARITHMETIC):
        credited = Decimal(span.days) / days_in(span.start.year)
        elapsed = [credited * days / open_span.days for days in accumulate((each.days for each in months), initial=0)]
    amounts = {name: value for name in table.amounts if isinstance(value := line.row.values.get(name), Decimal)}
    for month, (before, after) in zip(months, pairwise(elapsed), strict=True):
        shares = {
            name: ARITHMETIC.subtract(_SHARES.multiply(value, after), _SHARES.multiply(value, before))
            for name, value in amounts.items()
        }
        yield _dated(table, line.row, month.end, shares)


def _first_day(inputs: Inputs, table: Table, line: PlanLine) -> date:
    """The day from which every register row that the line names holds."""
    starts = [date.min]
    for column in table.columns:
        if isinstance(column, Reference) and (key := line.row.values.get(column.name)):
            named = (entry.span.start for entry in inputs.entries(column.register) if entry.key == key)
            starts.append(min(named, default=date.min))
    return max(starts)


def _dated(table: Table, row: Row, day: date, amounts: dict[str, Decimal]) -> Row:
    when = datetime.combine(day, time()) if isinstance(table.by_name["date"], Moment) else day
    values: dict[str, Value] = {**row.values, **amounts, "date": when}
    if sample := sample_column(table):
        values[sample] = _TYPICAL_SAMPLE
    return Row(values, row.units)
