"""The rows of one sheet, turned into checked values a chunk at a time."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import compress, groupby, repeat
from operator import is_
from typing import TypeAlias, cast

from methodologies.engine.columns import Choice, Column, Key, Number, Reference, UnitName, Value
from methodologies.engine.errors import InputError, Problem
from methodologies.engine.meters.columns import MULTIPLIER
from methodologies.engine.numbers import ARITHMETIC
from methodologies.engine.tables import Row, Table
from methodologies.engine.text import Message
from methodologies.engine.units import conversion
from methodologies.reading.cells import CellParser, nearest_name
from methodologies.reading.column_readers import ColumnReader
from methodologies.reading.context import Context
from methodologies.reading.displays import DisplayedNumber, display_fault
from methodologies.reading.feed import Feed
from methodologies.reading.limits import excerpt
from methodologies.reading.outcome import Outcome, Skipped
from methodologies.reading.questions import Clue, Clues, Place
from methodologies.reading.sums import Amounts, added, checked, in_units, multiplied, reduced
from methodologies.reading.terms import Term
from methodologies.reading.unit_names import hourly_amount, parse_unit, settled_unit
from methodologies.reading.words import trim

Values: TypeAlias = list[Value | None]
# One unit for a whole column, or one for each row.
Units: TypeAlias = str | list[str]

_ANY_UNIT = UnitName("unit", "", required=False)
# Each is held against every key of its register.
_MOST_NEAR_MISSES = 30


@dataclass(frozen=True)
class Batch:
    """Valid rows that share their units, held by column. A blank is None, and a column that nothing feeds is absent."""

    file: str
    lines: Sequence[int]
    columns: Mapping[str, Sequence[Value | None]]
    units: Mapping[str, str]

    def __len__(self) -> int:
        return len(self.lines)

    def rows(self) -> list[Row]:
        names = tuple(self.columns)
        records = list(map(dict, map(zip, repeat(names), zip(*self.columns.values(), strict=True))))
        for name, values in self.columns.items():
            for record in compress(records, map(is_, values, repeat(None))):
                del record[name]
        return list(map(Row._make, zip(records, repeat(self.units), repeat(self.file), self.lines)))


class BatchMaker:
    def __init__(self, feed: Feed, table: Table, context: Context, clues: Clues, outcome: Outcome) -> None:
        self.feed, self.table, self.context, self.clues, self.outcome = feed, table, context, clues, outcome
        self.file = feed.layout.sheet.place
        self._readers: dict[tuple[str, str | None], ColumnReader] = {}
        self._units: dict[str, str] = {}
        self._cells: Mapping[str, Sequence[str]] = {}
        self._lines: Sequence[int] = ()
        self._failed: dict[int, set[str]] = {}
        self._nearest: dict[tuple[Column, str], str | None] = {}
        self._has_flows, self._past_the_hour = False, ""

    def check_units(self) -> bool:
        """A unit that is wrong for a whole column is one problem, not one for each row."""
        before = self.outcome.problem_count
        for column in self.table.numbers:
            terms = self.feed.terms(column, Term.PLUS, Term.LESS, Term.CHECK)
            for target in (*self.feed.amounts(column), *filter(self.feed.unit_text, terms)):
                header, by_row = self.feed.label(target), self.feed.unit_target(column)
                self.clues.place = Place(text := self.feed.unit_text(target), self.file, self.feed.layout.row, header)
                try:
                    self._units[target] = self._column_unit(column, text)
                    if self._units[target] or not by_row:
                        column.declared_unit(self._units[target])
                except InputError as error:
                    self.outcome.add_problem(error.problems[0].message, self.file, self.feed.layout.row, header)
        return self.outcome.problem_count == before

    def _column_unit(self, column: Number, text: str) -> str:
        written = settled_unit(parse_unit(text, self.clues), column.unit, self.clues)
        if not (column.amount and "time" in self.table.by_name and "time" in self.feed.mapping.columns):
            return written
        amount = hourly_amount(written, column.unit, self.clues)
        self._has_flows |= amount != written
        return amount

    def _require_whole_hours(self, times: Values) -> None:
        """A flow that was logged every half hour would count twice."""
        for index, time in enumerate(times):
            past_the_hour = str(time or "")[2:]
            self._past_the_hour = self._past_the_hour or past_the_hour
            if not time or past_the_hour != self._past_the_hour:
                self._fail(index, "time", Message("With a flow, each row needs a time, in steps of whole hours."))

    def make(self, lines: Sequence[int], rows: list[list[str]]) -> Iterator[Batch]:
        self._lines, self._cells = self.feed.cells(lines, rows)
        self._failed = {}
        if not self._lines:
            return
        columns: dict[str, Values] = {}
        units: dict[str, Units] = {}
        for column in self.table.columns:
            if isinstance(column, Number) and self.feed.amounts(column):
                columns[column.name], own = self._with_terms(column, *self._number(column))
                units |= {column.name: own} if own and not column.unit_column else {}
            elif column.name in self._cells:
                columns[column.name] = self._read(column, column.name)
        for column in self.table.columns:
            if column.required:
                self._require(column.name, columns)
        if self._has_flows:
            self._require_whole_hours(columns["time"])
        has_rules = self.table.rules or not self.table.billing.isdisjoint(columns)
        for batch in self._batches(columns, units):
            yield from self._obeying_rules(batch) if has_rules else (batch,)

    def _require(self, name: str, columns: Mapping[str, Values]) -> None:
        """A meter's reading may take the place of its amount."""
        present = self.table.reading_of.get(name, "")
        blanks = map(is_, columns.get(name) or [None] * len(self._lines), repeat(None))
        for index in compress(range(len(self._lines)), blanks):
            if present not in columns or columns[present][index] is None:
                lacking = name if name in columns and present not in self._failed.get(index, ()) else present
                self._fail(index, lacking, Message("A value is needed here."))

    def _reader(self, column: Column, target: str, unit: str | None = None) -> ColumnReader:
        if (target, unit) not in self._readers:
            parser = CellParser(column, self.context, self.clues, unit, self.feed.year)
            meanings = self.feed.mapping.values.get(target)
            reader = self._readers[target, unit] = ColumnReader(parser, self.file, self.feed.label(target), meanings)
            if target == "date" and (months := self.feed.bare_months):
                reader.read(months, [self.feed.layout.row] * len(months))
        return self._readers[target, unit]

    def _read(self, column: Column, target: str, unit: str | None = None, at: Sequence[int] | None = None) -> Values:
        """The values of one target, in every row or only in those `at` some positions."""
        reader, cells, lines = self._reader(column, target, unit), self._cells[target], self._lines
        if at is not None:
            cells, lines = [cells[index] for index in at], [lines[index] for index in at]
        values = reader.read(cells, lines)
        if isinstance(column, Key) and target == column.name:
            self._note_near_misses(column, values, lines)
        if isinstance(column, Number) and DisplayedNumber in set(map(type, cells)):
            for index, cell in zip(at or range(len(cells)), cells, strict=True):
                if isinstance(cell, DisplayedNumber) and (fault := display_fault(cell.display, unit or "")):
                    self._fail(index, target, fault)
        for index, cell in zip(at or range(len(cells)), cells, strict=True) if reader.faults else ():
            if cell in reader.faults:
                if isinstance(column, (Choice, Key, Reference)):
                    self._fail_as_unknown(index, column, trim(cell), reader.faults[cell])
                else:
                    self._fail(index, target, reader.faults[cell])
        return values

    def _fail_as_unknown(self, index: int, column: Column, text: str, cause: Message) -> None:
        """Each unknown text is a cause of its own, as far as the outcome lists them."""
        self.outcome.add_unknown(column.name, text)
        listed = text in self.outcome.unknown[column.name]
        if (column, text) not in self._nearest and len(self._nearest) < _MOST_NEAR_MISSES:
            self._nearest[column, text] = nearest_name(column, text, self.context)
        if near := self._nearest.get((column, text)):
            cause = Message("{cause} Did you mean {near}?", cause=cause, near=near)
        self._fail(index, column.name, cause, text if listed else "")

    def _note_near_misses(self, column: Key, values: Values, lines: Sequence[int]) -> None:
        """A project may coin a fuel's name, so a misspelt one is no fault of the file."""
        for name in map(str, dict.fromkeys(filter(None, values))) if column.synonyms else ():
            if (column, name) not in self._nearest and len(self._nearest) < _MOST_NEAR_MISSES:
                near = self._nearest[column, name] = None if name in self.context.coined else column.nearest(name)
                if near:
                    said = Message("Husk does not know '{name}'. Did you mean {near}?", name=excerpt(name), near=near)
                    self.outcome.notes.append(Problem(said, self.file, lines[values.index(name)], column.name))

    def _fail(self, index: int, target: str, cause: Message | None, unknown: str = "") -> None:
        """A value has one problem at most, whichever of its parts shows it. With no cause, the row is only dropped."""
        failed = self._failed.setdefault(index, set())
        if cause and not failed & {target.partition(".")[0], ""}:
            self.outcome.add_problem(cause, self.file, self._lines[index], self.feed.label(target), unknown)
        failed.add(target.partition(".")[0] if cause else "")

    def _number(self, column: Number) -> tuple[Values, Units]:
        targets = self.feed.amounts(column)
        gross, tare = f"{column.name}.gross", f"{column.name}.tare"
        entered = [self._amounts(column, target) for target in targets if target not in (gross, tare)]
        if gross in targets and tare in targets:
            return self._net(column, entered[0] if entered else None, gross, tare)
        values, units = entered[0]
        for others, own in entered[1:]:
            values, units = self._merged(column, (values, self._each(units)), (others, self._each(own)))
        return values, units

    def _unit_of(self, target: str) -> str:
        """A further column with no unit of its own has that of its number."""
        return self._units[target if target in self._units else target.partition(".")[0]]

    def _with_terms(self, column: Number, values: Values, units: Units) -> tuple[Values, Units]:
        if not self.feed.terms(column, *Term):
            return values, units
        own, part = self._each(units), replace(column, positive=False)

        def read(*kinds: Term) -> list[Amounts]:
            found = (self._amounts(part, target) for target in self.feed.terms(column, *kinds))
            return [in_units(others, self._each(their), own) for others, their in found]

        amounts = added([cast("Amounts", values), *read(Term.PLUS)])
        # A total that is only checked may be a formula with no result.
        if checks := [self._checked(part, target, own) for target in self.feed.terms(column, Term.CHECK)]:
            amounts, differing = checked(amounts, checks, self.clues.answers.get("rate_totals", ""))
            for index, total in list(differing.items())[:1]:
                self.clues.found.setdefault(Clue.RATES_DIFFER, Place(str(total), self.file, self._lines[index]))
        amounts = reduced(amounts, read(Term.LESS))
        for target in self.feed.terms(column, Term.TIMES):
            factors = cast("Amounts", self._read(MULTIPLIER, target, ""))
            for index in (index for index, factor in enumerate(factors) if factor is None and amounts[index]):
                self._fail(index, target, Message("A value is needed here."))
            amounts = multiplied(amounts, factors)
        for index, amount in enumerate(amounts):
            if amount is not None and amount <= 0 and (fault := column.fault(amount, own[index])):
                self._fail(index, column.name, fault)
        return list(amounts), units

    def _checked(self, column: Number, target: str, units: list[str]) -> Amounts:
        unit = self._unit_of(target)
        values = self._reader(column, target, unit or None).read(self._cells[target], self._lines)
        return in_units(values, [unit or own for own in units], units)

    def _each(self, units: Units) -> list[str]:
        return [units] * len(self._lines) if isinstance(units, str) else units

    def _amounts(self, column: Number, target: str) -> tuple[Values, Units]:
        usual, by_row = self._unit_of(target), self.feed.unit_target(column)
        if not by_row:
            return self._read(column, target, usual), usual
        units = [str(own or usual) for own in self._read(_ANY_UNIT, by_row)]
        for written in dict.fromkeys(units):
            self.clues.place = Place(written, self.file, self._lines[units.index(written)], self.feed.label(by_row))
            if (settled := settled_unit(written, column.unit, self.clues)) != written:
                units = [settled if own == written else own for own in units]
        positions: dict[str, list[int]] = {}
        values: Values = [None] * len(units)
        for index, own in enumerate(units):
            if by_row.partition(".")[0] in self._failed.get(index, ()):
                self._fail(index, target, None)
            elif usual and own != usual:
                self._fail(
                    index, target, Message("This row is in {own}, but the header says {unit}.", own=own, unit=usual)
                )
            else:
                positions.setdefault(own, []).append(index)
        for own, at in positions.items():
            for index, value in zip(at, self._read(column, target, own, at), strict=True):
                values[index] = value
        return values, units

    def _merged(
        self, column: Number, first: tuple[Values, list[str]], second: tuple[Values, list[str]]
    ) -> tuple[Values, Units]:
        """Two columns in different units. Where both are filled they must agree, as far as the coarser one goes."""
        values, units = first
        for index, (value, other, own) in enumerate(zip(values, *second, strict=True)):
            if value is None:
                values[index], units[index] = other, own
            elif isinstance(value, Decimal) and isinstance(other, Decimal):
                (low, high), (least, most) = _range(column, value, units[index]), _range(column, other, own)
                if low > most or least > high:
                    self._fail(index, column.name, Message("The columns for this value in different units disagree."))
                elif most - least < high - low:
                    values[index], units[index] = other, own
        return values, units

    def _net(self, column: Number, net: tuple[Values, Units] | None, gross: str, tare: str) -> tuple[Values, Units]:
        """The net mass where the file gives it, and otherwise gross less tare."""
        (full, full_units), (empty, empty_units) = self._amounts(column, gross), self._amounts(column, tare)
        values: Values = net[0] if net else [None] * len(full)
        units = list(self._each(net[1] if net else full_units))
        weighings = zip(full, self._each(full_units), empty, self._each(empty_units), strict=True)
        for index, (heavy, own, light, other) in enumerate(weighings):
            if not isinstance(heavy, Decimal) or not isinstance(light, Decimal):
                continue
            difference = ARITHMETIC.subtract(heavy, light if own == other else conversion(other, own)(light))
            if difference < 0:
                self._outgoing(index)
            if values[index] is None:
                values[index], units[index] = difference.copy_abs(), own
                if difference <= 0 and (fault := column.fault(difference.copy_abs(), own)):
                    self._fail(index, column.name, fault)
            elif isinstance(given := values[index], Decimal) and (units[index] != own or given != difference):
                (least, most), (low, high) = _range(column, heavy, own), _range(column, light, other)
                stated = _range(column, given, units[index])
                # A deduction can make the net mass less, but nothing makes it more.
                if difference >= 0 and stated[0] > most - low:
                    self._fail(index, column.name, Message("This is more than the gross weight less the tare."))
                elif stated[1] < least - high:
                    self.clues.found.setdefault(Clue.DEDUCTED, Place(str(given), self.file, self._lines[index]))
                    if self.clues.answers.get("net_weight") == "weighed":
                        values[index], units[index] = difference, own
        return values, units

    def _outgoing(self, index: int) -> None:
        self.clues.found.setdefault(Clue.LEFT_HEAVIER, Place("", self.file, self._lines[index]))
        if self.clues.answers.get("outgoing_loads") != "keep":
            self._fail(index, "", None)
            self.outcome.leave_out(Skipped(self.file, self._lines[index], Message("It is an outgoing load."), ""))

    def _batches(self, columns: Mapping[str, Values], units: Mapping[str, Units]) -> Iterator[Batch]:
        if not self._failed and all(isinstance(own, str) for own in units.values()):
            yield Batch(self.file, self._lines, columns, cast("dict[str, str]", units))
            return
        by_row = list(zip(*map(self._each, units.values()), strict=True)) or [()] * len(self._lines)
        valid = (index for index in range(len(self._lines)) if index not in self._failed)
        for own, run in groupby(valid, by_row.__getitem__):
            named = {name: each for name, each in zip(units, own, strict=True) if each}
            yield _part(Batch(self.file, self._lines, columns, named), list(run))

    def _obeying_rules(self, batch: Batch) -> Iterator[Batch]:
        valid = []
        for index, row in enumerate(batch.rows()):
            problems = self.table.rule_problems(row)
            for problem in problems:
                self.outcome.add_problem(problem.message, self.file, row.line, self.feed.label(problem.column))
            valid += [] if problems else [index]
        if valid:
            yield batch if len(valid) == len(batch) else _part(batch, valid)


def _part(batch: Batch, at: Sequence[int]) -> Batch:
    columns = {name: [values[index] for index in at] for name, values in batch.columns.items()}
    return Batch(batch.file, [batch.lines[index] for index in at], columns, batch.units)


def _range(column: Number, value: Decimal, unit: str) -> tuple[Decimal, Decimal]:
    """What a rounded value may stand for, in the column's own unit."""
    half = Decimal(5).scaleb(int(value.as_tuple().exponent) - 1)
    convert = conversion(unit, column.unit)
    return convert(value - half), convert(value + half)
