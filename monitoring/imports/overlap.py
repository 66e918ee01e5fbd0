"""Which rows of a file are among some stored ones, with the same values or with others."""

import hashlib
from collections import defaultdict
from collections.abc import Callable, Collection, Hashable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cache, cached_property, lru_cache
from typing import Any

import orjson
from django.db.models import TextField
from django.db.models.functions import Cast

from methodologies.engine.numbers import ARITHMETIC
from methodologies.engine.tables import Row, Table
from methodologies.engine.units import conversion
from monitoring.cells import series_columns
from monitoring.imports.absent_columns import as_the_file_has_it
from projects.models.registers import RevisionQuerySet
from projects.revisions.encoding import decode, encode


@dataclass(slots=True)
class Held:
    """A stored revision. It is `taken` once a row of the file has been paired with it."""

    pk: int
    original_id: int
    day: date | None
    identity: object
    taken: bool = False


class HeldRows:
    """Revisions of one table, such as a register or one month of a log.

    A record is known by its identity, such as a ticket. Where either side lacks one, it is known by its place: its
    date and series. A register's entry is known by its key. The columns that the file is `lacking` are not compared.
    """

    def __init__(self, table: Table, revisions: RevisionQuerySet[Any], lacking: Collection[str] = ()) -> None:
        self._table, self._lacking = table, frozenset(lacking)
        # A choice that a blank stands for, such as power to the grid, still says where the file's rows belong.
        self._placing = [
            name
            for name in ("date", "time", *series_columns(table))
            if name not in lacking or getattr(table.by_name[name], "blank", None)
        ]
        self._by_content: dict[bytes, list[Held]] = defaultdict(list)
        self._by_place: dict[Hashable, list[Held]] = defaultdict(list)
        as_text, read_units = [Cast(name, TextField()) for name in ("values", "units")], cache(orjson.loads)
        stored = revisions.order_by("-id").values_list("id", "original", *as_text)
        further_series = self._lacking.intersection(("time", *series_columns(table)))
        self._all: list[Held] = []
        likelier = []
        for pk, original, values, units in stored.iterator(chunk_size=10_000):
            row = Row(decode(table, orjson.loads(values)), read_units(units))
            held = Held(pk, original or pk, row.day if table.is_log else None, row.values.get(table.identity))
            content = self._content(as_the_file_has_it(table, row, self._lacking))
            self._all.append(held)
            for candidates in (self._by_content[content], self._by_place[self._place(row)]):
                if further_series and further_series.isdisjoint(row.values):
                    likelier.append((candidates, held))
                else:
                    candidates.append(held)
        # The last is taken first. One of a series that the file cannot name is the less likely match.
        for candidates, held in likelier:
            candidates.append(held)

    @cached_property
    def by_original(self) -> dict[int, Held]:
        return {held.original_id: held for held in self._all}

    def take_equal(self, row: Row) -> bool:
        return self.take_alike(row) is not None

    def take_alike(self, row: Row) -> Held | None:
        return _take(self._alike(row)) if self._all else None

    def has_rivals(self, row: Row) -> bool:
        identity = row.values.get(self._table.identity)
        return bool(self._by_identity.get(identity) or self._in_its_place(row))

    def resembles(self, row: Row) -> bool:
        return self.has_rivals(row) or bool(self._alike(row))

    def take_rival(self, row: Row) -> Held | None:
        """Ask only when every equal row has been taken."""
        return self.take_namesake(row) or self.take_in_its_place(row)

    def take_namesake(self, row: Row, on: Callable[[date], bool] = lambda day: True) -> Held | None:
        """One with the row's identity, `on` a day that will do."""
        namesakes = self._by_identity.get(row.values.get(self._table.identity), ())
        return _take([held for held in namesakes if held.day and on(held.day)])

    def take_in_its_place(self, row: Row) -> Held | None:
        return _take(self._in_its_place(row))

    def _alike(self, row: Row) -> list[Held]:
        identity = row.values.get(self._table.identity)
        alike = [held for held in self._by_content.get(self._content(row), ()) if not held.taken]
        fitting = [held for held in alike if held.identity == identity]
        return fitting or [held for held in alike if None in (held.identity, identity)]

    def _in_its_place(self, row: Row) -> list[Held]:
        return (self._nameless if self._table.identity in row.values else self._by_place).get(self._place(row), [])

    @cached_property
    def _by_identity(self) -> dict[object, list[Held]]:
        found = defaultdict(list)
        for held in self._all:
            if held.identity is not None:
                found[held.identity].append(held)
        return found

    @cached_property
    def _nameless(self) -> dict[Hashable, list[Held]]:
        return {place: [held for held in rows if held.identity is None] for place, rows in self._by_place.items()}

    def _place(self, row: Row) -> Hashable:
        table = self._table
        return tuple(map(table.meant(row).get, self._placing)) if table.is_log else table.key_of(row)

    def _content(self, row: Row) -> bytes:
        """The same for 1,000 kg and 1.0 t."""
        values = dict(self._table.meant(row))
        values.pop(self._table.identity, None)
        for column in self._table.numbers:
            if (name := column.name) in values:
                units = ("", "") if column.unit_column else (row.units.get(name, ""), column.unit)
                values[name] = _comparable(values[name], *units)
        return hashlib.blake2b(encode(values), digest_size=16).digest()


@lru_cache(maxsize=20_000)
def _comparable(value: Decimal, entered: str, declared: str) -> str:
    return str(conversion(entered, declared)(value).normalize(ARITHMETIC))


def _take(candidates: list[Held]) -> Held | None:
    """The oldest that is still free."""
    while candidates:
        held = candidates.pop()
        if not held.taken:
            held.taken = True
            return held
    return None
