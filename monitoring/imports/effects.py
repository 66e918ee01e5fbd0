"""What an import would do to the credits. The app that calculates adds its estimator in `AppConfig.ready()`."""

from collections import defaultdict
from collections.abc import Callable
from datetime import date
from typing import NamedTuple

import orjson

from methodologies.engine.periods import Period
from methodologies.engine.tables import Row, Table
from monitoring.imports.overlap import Held
from monitoring.selectors.records import records_of
from projects.models import Project
from projects.revisions.encoding import decode, encode
from projects.revisions.registers import registers_of


class Effect(NamedTuple):
    """The credits of a period; None where they cannot be calculated."""

    start: date
    end: date
    before: int | None
    after: int | None

    @property
    def change(self) -> int | None:
        return None if self.before is None or self.after is None else self.after - self.before


class Staged:
    """A table as it would be after an import. New records wait encoded, in a fifth of the memory."""

    def __init__(self, project: Project, table: Table) -> None:
        self.project, self.table = project, table
        self._entries: list[Row] = []
        self._records: dict[date, list[tuple[bytes, Row]]] = defaultdict(list)
        self._replaced: dict[date | None, list[int]] = defaultdict(list)
        self._pattern = Row({})

    def add(self, row: Row, replacing: Held | None = None) -> None:
        if replacing:
            self._replaced[replacing.day].append(replacing.pk)
        if not self.table.is_log:
            self._entries.append(row)
            return
        if (row.units, row.file) != (self._pattern.units, self._pattern.file):
            self._pattern = Row({}, row.units, row.file)
        # orjson's own buffers are a kilobyte each, however short their content.
        self._records[row.day].append((bytes(memoryview(encode(row.values))), self._pattern))

    @property
    def days(self) -> list[date]:
        """The days of a log that would change."""
        return sorted({*self._records, *(day for day in self._replaced if day)})

    def day_rows(self, day: date) -> list[Row]:
        held = records_of(self.project, self.table.name, Period(day, day)).exclude(id__in=self._replaced.get(day, ()))
        new = self._records.get(day, ())
        return [
            *held.rows(self.table),
            *(Row(decode(self.table, orjson.loads(values)), like.units, like.file) for values, like in new),
        ]

    def register_rows(self) -> list[Row]:
        held = registers_of(self.project, without=self._replaced.get(None, ()))
        return [*held.get(self.table.name, ()), *self._entries]


estimators: list[Callable[[Project, Staged], list[Effect]]] = []
