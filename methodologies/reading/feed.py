"""The cells that feed each target: picked from a sheet's rows, joined from several columns, or the same throughout."""

from collections.abc import Sequence
from functools import cached_property

from methodologies.engine.columns import Number, Text
from methodologies.engine.tables import Table
from methodologies.reading.body import Roles
from methodologies.reading.context import Context
from methodologies.reading.headers import unit_in
from methodologies.reading.layout import Layout
from methodologies.reading.mapping import FileMapping
from methodologies.reading.months import has_year, month_columns, year_in
from methodologies.reading.multipliers import as_factor
from methodologies.reading.terms import Term, term_of
from methodologies.reading.words import fold, loose, tidy

_AMOUNT_PARTS = ("", "gross", "tare")


class Feed:
    def __init__(self, layout: Layout, table: Table, mapping: FileMapping) -> None:
        self.layout, self.table, self.mapping = layout, table, mapping
        found = {target: layout.position(header) for target, header in mapping.columns.items()}
        self.positions = {target: index for target, index in found.items() if index is not None}
        self.months = month_columns(layout.headers) if mapping.months else {}
        self.year = year_in([*layout.titles, layout.sheet.name])
        self.constants = {target: text for target, text in mapping.constants.items() if target not in self.positions}
        for column in table.numbers:
            if column.unit_column and column.unit_column not in self.positions and mapping.units.get(column.name):
                self.constants.setdefault(column.unit_column, mapping.units[column.name])
        self.targets = [*self.positions, *self.constants, *([mapping.months] if self.months else [])]
        self._terms: dict[tuple[str, Term], list[str]] = {}
        for target in self.targets:
            if term := term_of(target):
                self._terms.setdefault((target.partition(".")[0], term), []).append(target)

    @property
    def bare_months(self) -> list[str]:
        """The month headers that need a year from elsewhere. Their order shows where a new year begins."""
        return [] if "date.year" in self.positions else [text for text in self.months.values() if not has_year(text)]

    def label(self, target: str) -> str:
        """How a message names the column: by its header, and by its own name if the header hides that."""
        name, header = target.partition(".")[0], self.mapping.columns.get(target, "")
        return header if header and fold(name) in fold(header) else f"{header} ({name})" if header else name

    def amounts(self, column: Number) -> list[str]:
        """The targets that hold a number's amounts."""
        parts = {target: target.partition(".")[2] for target in self.targets if target.partition(".")[0] == column.name}
        weighed = {"gross", "tare"} <= set(parts.values())
        wanted = _AMOUNT_PARTS if weighed else ("",)
        return sorted(target for target, part in parts.items() if part in wanted or part.isdigit())

    def terms(self, column: Number, *kinds: Term) -> list[str]:
        """The targets of the further columns that go into a number."""
        return [target for kind in kinds for target in self._terms.get((column.name, kind), ())]

    @cached_property
    def summed(self) -> dict[str, int]:
        """The positions of the columns that a total row would add up, by header."""
        amounts = [column for column in self.table.numbers if column.amount]
        targets = [
            each for column in amounts for each in (*self.amounts(column), *self.terms(column, Term.PLUS, Term.CHECK))
        ]
        months = self.months if self.mapping.months in self.table.amounts else {}
        positions = [*(self.positions[target] for target in targets if target in self.positions), *months]
        return {self.layout.headers[index]: index for index in positions}

    def unit_target(self, column: Number) -> str:
        """The target that gives a number's unit row by row, if there is one."""
        target = column.unit_column or f"{column.name}.unit"
        return target if target in self.targets else ""

    def unit_text(self, target: str) -> str:
        name, _dot, part = target.partition(".")
        shared = (name, f"{name}.gross", f"{name}.tare") if part in _AMOUNT_PARTS else ()
        own = (self.mapping.units.get(each, "") for each in (target, *shared) if part or each not in self.positions)
        return self.mapping.units.get(target) or next(filter(None, own), "")

    def units_not_in_headers(self) -> list[str]:
        """Those that came from a title, the months' headers or the user, so that another sheet may differ."""
        targets = (
            target
            for each in self.table.numbers
            if self.unit_target(each) not in self.positions
            for target in self.amounts(each)
        )
        return [self.unit_text(target) for target in targets if not unit_in(self.mapping.columns.get(target, ""))]

    def roles(self, context: Context) -> Roles:
        table, mapping = self.table, self.mapping
        targets = (each for column in table.numbers for each in (*self.amounts(column), *self.terms(column, Term.PLUS)))
        amounts = [self.positions.get(target) for target in targets]
        names = [*mapping.values.values(), *context.keys.values()]
        skip = {self.layout.position(header): set(map(loose, texts)) for header, texts in mapping.skip.items() if texts}
        return Roles(
            date=self.positions.get("date") if table.is_log else None,
            identity=self.positions.get(table.identity),
            numbers=[index for index in (*amounts, *self.months) if index is not None],
            free_text=[
                index
                for target, index in self.positions.items()
                if isinstance(table.by_name.get(target), Text) and target != table.identity
            ],
            names={loose(name) for each in names for name in each},
            units=list(mapping.units.values()),
            skip={index: texts for index, texts in skip.items() if index is not None},
        )

    def cells(self, lines: Sequence[int], rows: list[list[str]]) -> tuple[Sequence[int], dict[str, Sequence[str]]]:
        """By target. A row of a sheet with months across becomes one record for each month that is filled."""
        cells: dict[str, Sequence[str]] = {}
        if self.months:
            spread = [
                (line, row, month, row[index])
                for line, row in zip(lines, rows, strict=True)
                for index, month in self.months.items()
                if tidy(row[index]) not in ("", "-")
            ]
            lines, rows = [each[0] for each in spread], [each[1] for each in spread]
            cells = {"date": [each[2] for each in spread], self.mapping.months: [each[3] for each in spread]}
        columns = list(zip(*rows, strict=True)) or [()] * len(self.layout.headers)
        picked = {target: columns[index] for target, index in self.positions.items()}
        cells = {**picked, **{target: [text] * len(rows) for target, text in self.constants.items()}, **cells}
        for target in list(cells):
            if "." not in target:
                cells[target] = _joined(target, cells)
            elif term_of(target) == Term.TIMES:
                cells[target] = list(map(as_factor, cells[target]))
        return lines, cells


def _joined(name: str, cells: dict[str, Sequence[str]]) -> Sequence[str]:
    own = cells[name]
    if (rest := cells.get(f"{name}.time") or cells.get(f"{name}.year")) is not None:
        # A blank part is made to fail, since midnight or this year would be a guess.
        return [
            f"{first} {second.strip() or '?'}" if first.strip() else "" for first, second in zip(own, rest, strict=True)
        ]
    if f"{name}.ngan" in cells or f"{name}.wa" in cells:
        parts = zip(own, *(cells.get(f"{name}.{part}", [""] * len(own)) for part in ("ngan", "wa")), strict=True)
        return [_area(*("" if text == "-" else text for text in map(tidy, each))) for each in parts]
    if f"{name}.gross" in cells and f"{name}.tare" in cells:
        return ["" if cell.startswith("=") else cell for cell in own]
    return own


def _area(rai: str, ngan: str, wa: str) -> str:
    return f"{rai or 0}-{ngan or 0}-{wa or 0}" if ngan or wa else rai
