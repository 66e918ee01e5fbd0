"""The held records of which new ones may be a second monthly total."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from datetime import date

from django.db.models import Sum
from django.db.models.functions import TruncMonth

from methodologies.engine.general_checks.monthly_totals import (
    REACH,
    Total,
    doubles,
    may_be_a_total,
    takes_totals,
    total_of,
)
from methodologies.engine.meters.columns import FROM
from methodologies.engine.periods import month_of
from methodologies.engine.tables import Row, Table
from monitoring.models import LogDay, Record
from monitoring.selectors.records import records_of
from projects.models import Project

# A month with more is not kept as totals, and would take long to read for one new record.
_MOST_RECORDS = 5000


def second_totals(project: Project, table: Table, rows: Sequence[Row]) -> Iterator[tuple[Row, Record, bool]]:
    """Each row that looks like a second total, the held one, and whether it has that one's figures on another date."""
    plain = [row for row in rows if takes_totals(table) and may_double(table, row)]
    if new := {total_of(table, table.converted(row)): row for row in plain}:
        held = totals_near(project, table, {total.day for total in new}, quiet_months(records_by_month(project, table)))
        found = doubles(table, list(held), list(new))
        for total in filter(found.__contains__, new):
            old = found[total]
            yield new[total], held[old], total.day != old.day and total.has_the_figures_of(old)


def may_double(table: Table, row: Row) -> bool:
    """A bill says which days it covers, so an overlap shows in the checks."""
    return may_be_a_total(table, row.values) and FROM.name not in row.values


def records_by_month(project: Project, table: Table) -> dict[date, int]:
    days = LogDay.objects.filter(project=project, table=table.name, rows__gt=0).order_by()
    return dict(days.values_list(TruncMonth("day")).annotate(Sum("rows")))


def quiet_months(records: dict[date, int]) -> set[date]:
    return {month for month, count in records.items() if count <= _MOST_RECORDS}


def totals_near(
    project: Project, table: Table, days: Collection[date], months: Iterable[date], as_of: int | None = None
) -> dict[Total, Record]:
    first, last = (min(days) - REACH).replace(day=1), max(days) + REACH
    spans = [month_of(month) for month in months if first <= month <= last]
    near = [date.fromordinal(day) for start, end in spans for day in range(start.toordinal(), end.toordinal() + 1)]
    return totals_of(table, records_of(project, table.name, as_of=as_of).filter(day__in=near).order_by("id"))


def totals_of(table: Table, records: Iterable[Record]) -> dict[Total, Record]:
    return {total_of(table, table.converted(record.as_row(table))): record for record in records}
