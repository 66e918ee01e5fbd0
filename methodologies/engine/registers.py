"""Register entries, each for the days on which it holds."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property
from itertools import zip_longest

from methodologies.engine.columns import Flag, Number, Value
from methodologies.engine.errors import Fix, Problem
from methodologies.engine.functions import missing
from methodologies.engine.periods import ONE_DAY, Period
from methodologies.engine.quantity import Named
from methodologies.engine.tables import Row, Table
from methodologies.engine.text import Message, Parameter
from methodologies.engine.units import conversion, unit


@dataclass(frozen=True)
class Entry:
    """One row of a register. `span` is the days on which it holds, within those that were asked for."""

    table: Table
    row: Row
    span: Period

    def __getitem__(self, column: str) -> str:
        """A text or choice cell, "" for a blank."""
        return str(self.row.values.get(self.table.by_name[column].name, ""))

    def has(self, column: str) -> bool:
        return self.table.by_name[column].name in self.row.values

    def flag(self, column: str) -> bool:
        """A blank reads as no, so only declare a Flag optional where "no" gives fewer credits."""
        return self.has(column) and bool(self.row.values[column])

    def day(self, column: str) -> date | None:
        value = self.row.values.get(column)
        return value if isinstance(value, date) else None

    @property
    def key(self) -> str:
        return self[self.table.key[0]]

    @cached_property
    def subject(self) -> tuple[Parameter, ...]:
        values = self.row.values
        parts = [self.table.by_name[name].describe(values[name]) for name in self.table.key if name in values]
        since = self.day("from")
        return (*parts, Message("from {day}", day=since)) if since else tuple(parts)

    @property
    def fix(self) -> Fix:
        return Fix(self.table.name, tuple(sorted((name, self[name]) for name in self.table.key if self.has(name))))

    def problem(self, column: str, cause: Message) -> Problem:
        return Problem(cause, self.row.file or self.table.name, self.row.line, column, self.fix)

    def quantity(self, column: str, *, symbol: str = "") -> Named:
        """A Number cell, or a Flag as 1 or 0, as a leaf of the trace."""
        declared = self.table.by_name[column]
        assert isinstance(declared, (Number, Flag))
        symbol = symbol or declared.symbol or column
        value, in_unit = self.row.values.get(column), declared.unit if isinstance(declared, Number) else ""
        if isinstance(declared, Flag):
            value = Decimal(self.flag(column))
        elif isinstance(value, Decimal):
            in_unit = declared.declared_unit(self.row.unit_of(declared))
            value = conversion(self.row.unit_of(declared), in_unit)(value)
        else:
            cause = Message("{label} is needed for {subject}.", label=Message(declared.label), subject=self.subject)
            return missing(symbol, declared.label, in_unit, self.problem(column, cause)).about(self)
        key = {name: self[name] for name in (*self.table.key, "from") if name in self.row.values}
        details = {"table": self.table.name, "key": key, "column": column}
        return Named("cell", symbol, declared.label, value, unit(in_unit), subject=self.subject, details=details)


def entries_of(table: Table, rows: Iterable[Row]) -> list[Entry]:
    """Each row holds from its `from` date until the next row with the same key."""
    versions: dict[tuple[Value | None, ...], list[Row]] = defaultdict(list)
    for row in rows:
        versions[table.key_of(row)[:-1]].append(row)
    entries = []
    for _key, same in sorted(versions.items(), key=lambda item: repr(item[0])):
        same.sort(key=_valid_from)
        for row, following in zip_longest(same, same[1:]):
            last = max(_valid_from(following), date.min + ONE_DAY) - ONE_DAY if following else date.max
            entries.append(Entry(table, row, Period(_valid_from(row), last)))
    return entries


def in_force(entries: Sequence[Entry], span: Period) -> list[Entry]:
    return [Entry(entry.table, entry.row, shared) for entry in entries if (shared := entry.span.overlap(span)).days]


def repeated_keys(table: Table, rows: Iterable[Row]) -> list[Problem]:
    seen: set[tuple[Value | None, ...]] = set()
    problems = []
    for row in rows:
        if (key := table.key_of(row)) in seen:
            cause = Message("{key} is in this table twice.", key=[str(part) for part in key if part is not None])
            problems.append(Problem(cause, row.file or table.name, row.line, table.key[0], Fix(table.name)))
        seen.add(key)
    return problems


def keys_of(table: Table, registers: Mapping[str, Iterable[Row]]) -> set[str]:
    """The values that a Reference to this register may take."""
    return {str(row.values[table.key[0]]) for row in registers.get(table.name, ())}


def _valid_from(row: Row) -> date:
    since = row.values.get("from")
    return since if isinstance(since, date) else date.min
