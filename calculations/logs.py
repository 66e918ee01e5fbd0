"""The engine's `LogStore` over the database, with each day's roll-up cached, so that an edit re-reads one day."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from datetime import date
from functools import cache, cached_property, lru_cache
from itertools import groupby
from typing import NamedTuple

import orjson
from django.db import connection
from django.db.models import Exists, OuterRef, Sum

from calculations.models import DayRollup
from methodologies.engine.rollups import Correction, Rollup, join_days, recipe, roll_up_day
from methodologies.engine.tables import Row, Table
from monitoring.models import LogDay
from monitoring.selectors.records import log_rows, records_of
from projects.models import Project

_ROWS_AT_ONCE = 20_000


class _Key(NamedTuple):
    table: str
    day: date
    marker: int
    recipe: str


class CachedLogs:
    """The logs as of a record watermark. Reading writes nothing; only `keep` adds to the cache."""

    def __init__(self, project: Project, as_of: int) -> None:
        self._project, self._as_of = project, as_of
        self._rolled: dict[_Key, Rollup | None] = {}

    def rows(self, table: Table) -> Iterator[Row]:
        return log_rows(self._project, table, self._as_of)

    def rollups(self, table: Table, corrections: Sequence[Correction] = ()) -> list[Rollup]:
        return _by_month(self.days(table, corrections))

    def days(self, table: Table, corrections: Sequence[Correction]) -> dict[date, Rollup]:
        recipe_of = cache(lambda applied: recipe(table, applied))
        keys = {
            day: _Key(table.name, day, marker, recipe_of(_corrections_on(table, day, corrections)))
            for day, (marker, _rows) in self._markers[table.name].items()
        }
        for key in keys.values():
            if key not in self._rolled and key in self._cached:
                self._rolled[key] = _parsed(self._cached[key][1])
        for day, rows in self._read(table, [day for day, key in keys.items() if key not in self._rolled]):
            self._rolled[keys[day]] = _roll_up(table, day, rows, corrections)
        return {day: rollup for day, key in keys.items() if (rollup := self._rolled[key])}

    def keep(self) -> None:
        """Make the cache hold just what was read. The caller holds the project's calculation lock."""
        unused = [row_id for key, (row_id, _text) in self._cached.items() if key not in self._rolled]
        DayRollup.objects.filter(id__in=unused).delete()
        # A day that was touched after the watermark has been read as it was, not as its marker says.
        new = {
            key: rollup
            for key, rollup in self._rolled.items()
            if rollup and key not in self._cached and key.marker <= self._as_of
        }
        # With COPY, as quoting JSON for an INSERT costs more than making it.
        statement = f'COPY {DayRollup._meta.db_table} (project_id, "table", day, marker, recipe, rollup) FROM STDIN'
        with connection.wrap_database_errors, connection.cursor() as cursor, cursor.copy(statement) as copy:
            for key, rollup in new.items():
                copy.write_row((self._project.pk, *key, orjson.dumps(rollup.to_json()).decode()))

    @cached_property
    def _markers(self) -> dict[str, dict[date, tuple[int, int]]]:
        markers: dict[str, dict[date, tuple[int, int]]] = defaultdict(dict)
        days = LogDay.objects.filter(project=self._project).exclude(rows=0, marker__lte=self._as_of)
        for table, day, marker, rows in days.values_list("table", "day", "marker", "rows"):
            markers[table][day] = (marker, rows)
        return markers

    @cached_property
    def _cached(self) -> dict[_Key, tuple[int, str]]:
        held = DayRollup.objects.filter(project=self._project, marker__lte=self._as_of)
        return {_Key(*key): (row_id, text) for row_id, text, *key in held.values_list("id", "rollup", *_Key._fields)}

    def _read(self, table: Table, days: Sequence[date]) -> Iterator[tuple[date, list[Row]]]:
        batch: dict[date, list[Row]] = {}
        size = 0
        for day in days:
            batch[day] = []
            size += self._markers[table.name][day][1]
            if size >= _ROWS_AT_ONCE or day == days[-1]:
                for row in records_of(self._project, table.name, as_of=self._as_of).filter(day__in=batch).rows(table):
                    batch[row.day].append(row)
                yield from batch.items()
                batch, size = {}, 0


def rows_to_read(project_id: int) -> int:
    """How many records lie in days that have changed since they were last rolled up."""
    same_day = {name: OuterRef(name) for name in ("project", "table", "day", "marker")}
    changed = LogDay.objects.filter(~Exists(DayRollup.objects.filter(**same_day)), project_id=project_id)
    return int(changed.aggregate(total=Sum("rows"))["total"] or 0)


class TrialLogs:
    """Logs in which some days of one table have other rows."""

    def __init__(
        self, logs: CachedLogs, table: Table, days: Collection[date], rows_on: Callable[[date], list[Row]]
    ) -> None:
        self._logs, self._table, self._days, self._rows_on = logs, table, days, rows_on
        self._rolled: dict[tuple[date, tuple[Correction, ...]], Rollup | None] = {}

    def rows(self, table: Table) -> Iterator[Row]:
        changed = self._days if table is self._table else ()
        yield from (row for row in self._logs.rows(table) if row.day not in changed)
        for day in changed:
            yield from self._rows_on(day)

    def rollups(self, table: Table, corrections: Sequence[Correction] = ()) -> list[Rollup]:
        days = self._logs.days(table, corrections)
        for day in self._days if table is self._table else ():
            key = (day, _corrections_on(table, day, corrections))
            if key not in self._rolled:
                self._rolled[key] = _roll_up(table, day, self._rows_on(day), corrections)
            days.pop(day, None)
            if rollup := self._rolled[key]:
                days[day] = rollup
        return _by_month(days)


@lru_cache(maxsize=2000)
def _parsed(text: str) -> Rollup:
    """Saves come in bursts, and each finds nearly every day as the last one did."""
    return Rollup.from_json(orjson.loads(text))


def _corrections_on(table: Table, day: date, corrections: Iterable[Correction]) -> tuple[Correction, ...]:
    return tuple(each for each in corrections if each.table == table.name and each.start <= day <= each.end)


def _roll_up(table: Table, day: date, rows: Sequence[Row], corrections: Sequence[Correction]) -> Rollup | None:
    return roll_up_day(table, day.replace(day=1), rows, _corrections_on(table, day, corrections)) if rows else None


def _by_month(days: dict[date, Rollup]) -> list[Rollup]:
    in_order = (days[day] for day in sorted(days))
    return [join_days(month, list(parts)) for month, parts in groupby(in_order, lambda part: part.month)]
