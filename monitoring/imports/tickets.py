"""The tickets of a whole log, and those that a file has shown so far."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from datetime import date
from functools import cache
from itertools import compress, repeat
from typing import Any

from django.contrib.postgres.aggregates import ArrayAgg
from django.db import models
from django.db.models.fields.json import KT
from django.utils.translation import gettext_lazy as _

from methodologies.engine.tables import Row, Table
from methodologies.reading.mapping import FileMapping
from monitoring.models import Record
from projects.models.registers import RevisionQuerySet

#: The key among a mapping's answers, so that the next file like it is not asked again.
RESTART = "tickets_restart"


class Restart(models.TextChoices):
    NEVER = "", _("Never: each number is used once")
    YEAR = "year", _("Each year")
    MONTH = "month", _("Each month")
    DAY = "day", _("Each day")


_FORMATS = {"year": "%Y ", "month": "%Y%m ", "day": "%Y%m%d "}


def restart_of(mapping: FileMapping) -> str:
    answer = mapping.answers.get(RESTART, "")
    return answer if answer in _FORMATS else ""


class Tickets:
    """A ticket's name is its number and, where numbers `restart`, its day, month or year."""

    def __init__(self, table: Table, restart: str) -> None:
        self._column, self._restarts = table.identity, bool(restart)
        self.run_of = cache(lambda day: day.strftime(_FORMATS[restart]) if restart else "")
        #: By name: the last day on which the log has it, and the first line of the file that has it.
        self.held: dict[Hashable, date] = {}
        self.lines: dict[Hashable, int] = {}

    def load(self, records: RevisionQuerySet[Record]) -> None:
        days = records.values_list("day").annotate(tickets=ArrayAgg(KT(f"values__{self._column}"))).order_by("day")
        for day, tickets in days.iterator(chunk_size=10):
            self.held.update(zip(self._names(repeat(day), tickets), repeat(day)))

    def name_of(self, row: Row) -> str | None:
        ticket = row.values.get(self._column)
        return None if ticket is None else self.name(row.day, ticket)

    def name(self, day: date, ticket: object) -> str:
        return f"{self.run_of(day)}{ticket}" if self._restarts else str(ticket)

    def names_in(self, columns: Mapping[str, Sequence[Any]]) -> list[str]:
        return self._names(columns["date"], columns.get(self._column, ()))

    def are_new(self, names: Sequence[str]) -> bool:
        known = (self.held.keys(), self.lines.keys())
        return len(set(names)) == len(names) and all(not keys or keys.isdisjoint(names) for keys in known)

    def _names(self, days: Iterable[date], tickets: Sequence[Any]) -> list[str]:
        filled = filter(None, tickets)
        return list(map(self.name, compress(days, tickets), filled) if self._restarts else filled)
