"""Everything that a calculation reads, whether it comes from a folder or from the database."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from typing import Protocol

from methodologies.engine.checks import Check
from methodologies.engine.factors import FactorValue
from methodologies.engine.methodology import Methodology
from methodologies.engine.periods import ONE_DAY, Period, years_after
from methodologies.engine.plan_lines import PlanLine
from methodologies.engine.result import SliceResult
from methodologies.engine.rollups import Correction, Rollup, corrections_in, roll_up
from methodologies.engine.tables import Row, Table
from methodologies.engine.text import _

SCALES = {"micro": _("Micro scale"), "small": _("Small scale"), "large": _("Large scale")}


@dataclass(frozen=True)
class Setup:
    """What project.toml says. `sources` is None where the records decide; `details` is text for the report.

    `estimate` gives the registered emission reductions, in tCO2e, for the credited days of each calendar year.
    """

    name: str
    methodology: Methodology
    scale: str
    crediting_start: date
    crediting_years: int
    periods: tuple[Period, ...] = ()
    options: Mapping[str, str | bool] = field(default_factory=dict)
    sources: tuple[str, ...] | None = None
    details: Mapping[str, str] = field(default_factory=dict)
    estimate: Mapping[int, Decimal] = field(default_factory=dict)

    def option(self, name: str) -> str | bool:
        return self.options.get(name, self.methodology.option(name).default)

    def crediting_period(self, index: int = 0) -> Period:
        """The first crediting period, or the one that follows `index` renewals of the same length."""
        start, following = (years_after(self.crediting_start, self.crediting_years * n) for n in (index, index + 1))
        return Period(start, following - ONE_DAY)

    def renewals_by(self, day: date) -> int:
        renewals = 0
        while self.crediting_period(renewals).end < day:
            renewals += 1
        return renewals


class LogStore(Protocol):
    def rollups(self, table: Table, corrections: Sequence[Correction] = ()) -> Sequence[Rollup]:
        """One roll-up for each month that has rows, in order. See `rollups.corrections_in` and `rollups.recipe`."""

    def rows(self, table: Table) -> Iterable[Row]:
        """The rows themselves, for exports. No calculation reads them."""


class MemoryLogs:
    """Logs held as lists of rows."""

    def __init__(self, rows: Mapping[str, Sequence[Row]] | None = None) -> None:
        self._rows = rows or {}
        self._months: dict[str, dict[date, list[Row]]] = {}
        self._rolled: dict[tuple[str, date, tuple[Correction, ...]], Rollup] = {}

    def rows(self, table: Table) -> Sequence[Row]:
        return self._rows.get(table.name, ())

    def rollups(self, table: Table, corrections: Sequence[Correction] = ()) -> list[Rollup]:
        if table.name not in self._months:
            months = self._months[table.name] = defaultdict(list)
            for row in self.rows(table):
                months[row.day.replace(day=1)].append(row)
        found = []
        for month, rows in sorted(self._months[table.name].items()):
            key = (table.name, month, corrections_in(table, month, corrections))
            if key not in self._rolled:
                self._rolled[key] = roll_up(table, month, rows, key[2])
            found.append(self._rolled[key])
        return found


@dataclass(frozen=True)
class Dataset:
    """Rows must be valid in themselves (`Table.problems`).

    `library` holds the factors that administrators published, oldest first; the defaults that ship with the
    methodology need not be in it. `settled` slices were submitted: their figures are taken as they stand.
    `corrections` change readings on trial, beside those that late calibrations bring. `plan` travels with a
    project folder; `calculate` does not read it.

    `library_by_name` lets a value reach any factor of its name, as engine 1 did. It is for repeating what was frozen.
    `file_checks` are what reading a folder's files found. They join the result's.
    """

    setup: Setup
    registers: Mapping[str, Sequence[Row]] = field(default_factory=dict)
    logs: LogStore = field(default_factory=MemoryLogs)
    library: Sequence[FactorValue] = ()
    settled: Sequence[SliceResult] = ()
    corrections: Sequence[Correction] = ()
    plan: Sequence[PlanLine] = ()
    library_by_name: bool = False
    file_checks: Sequence[Check] = ()

    def published(self) -> list[FactorValue]:
        """The values in `library` that are for this project's factors."""
        takes = self.setup.methodology.takes
        return [value for value in self.library if takes(value, name_suffices=self.library_by_name)]

    def rows(self, table: Table) -> Iterable[Row]:
        return self.logs.rows(table) if table.is_log else self.registers.get(table.name, ())

    def with_option(self, name: str, value: str | bool) -> Dataset:
        return replace(self, setup=replace(self.setup, options={**self.setup.options, name: value}))
