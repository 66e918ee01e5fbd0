"""A dataset opened for one run: roll-ups loaded once, registers dated, factors shelved."""

from __future__ import annotations

import hashlib
import json
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal

from methodologies.engine.columns import Key
from methodologies.engine.dataset import Dataset
from methodologies.engine.errors import Fix, Problem
from methodologies.engine.factors import Factor, FactorShelf, FactorValue
from methodologies.engine.functions import missing
from methodologies.engine.logs import Log
from methodologies.engine.meters.instruments import instruments_of
from methodologies.engine.meters.records import MeteredRecords
from methodologies.engine.numbers import plain, settle
from methodologies.engine.periods import Period
from methodologies.engine.quantity import Named
from methodologies.engine.registers import Entry, entries_of, in_force
from methodologies.engine.rollups import Cell, Correction, Rollup
from methodologies.engine.rulings import FACTOR_YEAR
from methodologies.engine.text import Message, Parameter
from methodologies.engine.units import unit as read_unit


class Inputs:
    def __init__(self, dataset: Dataset, corrections: Sequence[Correction] = ()) -> None:
        self.dataset = dataset
        self.corrections = (*dataset.corrections, *corrections)
        self.included: frozenset[str] = frozenset()
        self._methodology = methodology = dataset.setup.methodology
        self._library = FactorShelf([*methodology.default_values, *dataset.published()])
        self._own = FactorShelf(map(FactorValue.from_row, dataset.registers.get("factors", ())))
        self._rollups: dict[str, Sequence[Rollup]] = {}
        self._logs: dict[tuple[str, Period, Period], Log] = {}
        self._whole_logs: dict[str, Log] = {}
        self._metered: dict[str, MeteredRecords] = {}
        self._entries: dict[str, list[Entry]] = {}
        self._entries_by_key: dict[str, Mapping[str, Sequence[Entry]]] = {}
        self._in_force: dict[tuple[str, Period], list[Entry]] = {}

    def corrected(self, corrections: Sequence[Correction]) -> Inputs:
        """The same inputs with other calibration corrections. Tables that neither touches are not loaded again."""
        other = Inputs(self.dataset, corrections)
        touched = {each.table for each in (*self.corrections, *corrections) if not each.invoice}
        other._rollups = {name: rollups for name, rollups in self._rollups.items() if name not in touched}
        other._metered = {name: records for name, records in self._metered.items() if name not in touched}
        other.included = self.included
        return other

    def rollups(self, name: str) -> Sequence[Rollup]:
        if name not in self._rollups:
            scaling = [each for each in self.corrections if not each.invoice]
            self._rollups[name] = self.dataset.logs.rollups(self._methodology.table(name), scaling)
        return self._rollups[name]

    def uncorrected(self, name: str) -> list[Cell]:
        """The cells of a log's records that are no bills, as they were entered."""
        return [cell for rollup in self.dataset.logs.rollups(self._methodology.table(name)) for cell in rollup.cells]

    def metered(self, name: str) -> MeteredRecords:
        if name not in self._metered:
            register = self.entries("instruments") if "instruments" in self._methodology.tables else ()
            table = self._methodology.table(name)
            self._metered[name] = MeteredRecords(table, self.rollups(name), instruments_of(name, register))
        return self._metered[name]

    def log(self, name: str, span: Period, period: Period) -> Log:
        if (name, span, period) not in self._logs:
            self._logs[name, span, period] = replace(self._whole_log(name), period=period).within(span)
        return self._logs[name, span, period]

    def _whole_log(self, name: str) -> Log:
        if name not in self._whole_logs:
            corrections = [correction for correction in self.corrections if correction.table == name]
            cells = self.metered(name).cells(corrections)
            self._whole_logs[name] = Log(self._methodology.table(name), cells, cells, corrections=corrections)
        return self._whole_logs[name]

    def entries(self, name: str) -> list[Entry]:
        if name not in self._entries:
            self._entries[name] = entries_of(self._methodology.table(name), self.dataset.registers.get(name, ()))
        return self._entries[name]

    def entries_in_force(self, name: str, span: Period) -> list[Entry]:
        if (name, span) not in self._in_force:
            self._in_force[name, span] = in_force(self.entries(name), span)
        return list(self._in_force[name, span])

    def entries_named(self, name: str, key: str) -> Sequence[Entry]:
        """The entries of a register whose first key column holds `key`."""
        if name not in self._entries_by_key:
            self._entries_by_key[name] = by_key = defaultdict(list)
            for entry in self.entries(name):
                by_key[entry.key].append(entry)
        return self._entries_by_key[name].get(key, ())

    def find_factor(self, name: str, key: str, year: int, unit: str | None) -> FactorValue | None:
        own, library = self._candidates(self._methodology.factor(name), key, year, unit)
        return own or library

    def factor(self, name: str, key: str, year: int, unit: str | None, symbol: str) -> Named:
        factor = self._methodology.factor(name)
        symbol = symbol or factor.symbol or name
        subject: tuple[Parameter, ...] = ((Message(factor.keys[key]) if key in factor.keys else key),) if key else ()
        own, library = self._candidates(factor, key, year, unit)
        found = own or library
        if found is None:
            wanted = factor.unit if unit is None else unit
            problem = _absent(factor, key, year, wanted, self._name_nearest_to(key, factor))
            return missing(symbol, factor.label, wanted, problem).about(*subject)
        declared = factor.declared_unit(found.unit) if unit is None else unit
        value = found.in_unit(declared)
        differs = (
            own
            and library
            and not (library.converts_to(declared) and settle(library.in_unit(declared)) == settle(value))
        )
        earlier = factor.yearly and found.year is not None and found.year < year
        details = {"used": found.to_json(), "overrides": library.to_json() if library and differs else None}
        return Named(
            "factor",
            symbol,
            factor.label,
            value,
            read_unit(declared),
            subject=subject,
            rulings=(FACTOR_YEAR,) if earlier else (),
            details=details,
        )

    def _name_nearest_to(self, key: str, factor: Factor) -> str | None:
        columns = (column for table in self._methodology.own_tables for column in table.columns)
        kinds = (column for column in columns if isinstance(column, Key) and column.suggestions == factor.keys)
        return next(filter(None, (column.nearest(key) for column in kinds if key)), None)

    def _candidates(
        self, factor: Factor, key: str, year: int, unit: str | None
    ) -> tuple[FactorValue | None, FactorValue | None]:
        units = (factor.unit, *factor.other_units) if unit is None else (unit,)
        own, library = (shelf.find(factor.name, key, year, units) for shelf in (self._own, self._library))
        # An exported project holds copies of the library's values, and a copy is no override.
        copied = own and library and own.to_row() == library.to_row()
        return None if copied else own, library

    def digest(self) -> str:
        """Of the set-up, the registers and the logs, whatever the order of their rows or their units."""
        setup = self.dataset.setup
        described: list[object] = [
            [self._methodology.name, self._methodology.version, setup.scale, setup.crediting_start],
            [
                setup.crediting_years,
                sorted(setup.periods),
                dict(setup.options),
                setup.sources and sorted(setup.sources),
            ],
        ]
        for name, table in sorted(self._methodology.tables.items()):
            if table.is_log:
                digests = [rollup.digest for rollup in self.rollups(name)]
            else:
                digests = sorted(_written(table.converted(row)) for row in self.dataset.rows(table))
            if digests:
                described.append([name, digests])
        return hashlib.sha256(_written(described).encode()).hexdigest()


def _written(data: object) -> str:
    return json.dumps(
        data, sort_keys=True, default=lambda value: plain(value) if isinstance(value, Decimal) else str(value)
    )


def _absent(factor: Factor, key: str, year: int, unit: str, near: str | None) -> Problem:
    cause = Message(
        "There is no value of {name} ({label}) for {year}. Add one with its source, in a unit like {unit}.",
        name=f"{factor.name} '{key}'" if key else factor.name,
        label=Message(factor.label),
        year=year,
        unit=unit or "%",
    )
    if near:
        cause = Message("{cause} Did you mean {near}?", cause=cause, near=near)
    where = (("factor", factor.name), ("key", key)) if key else (("factor", factor.name),)
    return Problem(cause, "factors", fix=Fix("factors", where))
