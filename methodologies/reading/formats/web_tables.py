"""Laying out a web page's table as rows of cells."""

from dataclasses import dataclass, field
from typing import NamedTuple

from methodologies.engine.text import Message
from methodologies.reading.dates import is_date
from methodologies.reading.formats.grid import Allowance, Grid
from methodologies.reading.limits import MOST_COLUMNS, refusal

# As in browsers. A title often spans more columns than its table has.
_WIDEST, _TALLEST = 1_000, 65_534
SECTIONS = ("thead", "tbody", "tfoot")
_ROWS_JUDGED = 8


@dataclass
class Block:
    """A table, a stretch of one, or a line of text."""

    rows: list[list[str]]
    hidden_columns: set[int] = field(default_factory=set)


class Cell(NamedTuple):
    text: str
    struck: bool
    hidden: bool
    across: int
    down: int


def span(attribute: str | None, zero: int = 1) -> int:
    digits = (attribute or "").strip()
    digits = digits[: len(digits) - len(digits.lstrip("0123456789"))]
    return (int(digits[:12]) or zero) if digits else 1


def row_span(attribute: str | None) -> int:
    return span(attribute, zero=_TALLEST)


def date_in(row: list[str]) -> str | None:
    """The date that makes a row look like a record."""
    filled = [cell for cell in row if cell]
    dates = (cell for cell in filled[:4] if not cell.isalpha() and is_date(cell, months=True))
    return next(dates, None) if len(filled) > 1 else None


class Table:
    """Its head comes first and its foot last, wherever they are written."""

    def __init__(self, allowance: Allowance, hidden: bool, above: int) -> None:
        self.hidden, self.line = hidden, above
        self.titles: list[Block] = []
        self.cells: list[Cell] = []
        self.nested: list[Block] = []
        self.hidden_columns: set[int] = set()
        self._allowance = allowance
        self._sections: dict[str, list[Block]] = {name: [] for name in SECTIONS}
        self._section, self._grid = "tbody", Grid(allowance, above=above)
        self._taken_until: dict[int, int] = {}
        self._declared = self._plain_width = self._judged = self._dated = 0

    @property
    def has_records(self) -> bool:
        """If not, a table inside this one is taken for a part of the page, and not of a cell."""
        return self._dated > 1 or bool(self._plain_width and date_in([cell.text for cell in self.cells]))

    def add_columns(self, count: int, hidden: bool) -> None:
        if hidden and not self.hidden:
            self.hidden_columns.update(range(self._declared, min(self._declared + count, MOST_COLUMNS)))
        self._declared += count

    def add_cell(self, cell: Cell) -> None:
        if cell.across > _WIDEST or cell.down > _TALLEST:
            cause = Message("A cell here spans more rows or columns than a table can have.")
            raise refusal(cause, self._allowance.file, self.line + 1)
        if cell.text or len(self.cells) < MOST_COLUMNS:
            self.cells.append(cell)
        if len(self.cells) > MOST_COLUMNS:
            self._grid.put(MOST_COLUMNS, cell.text)

    def end_row(self, hidden: bool) -> None:
        cells, self.cells, column, height = self.cells, [], 0, self._grid.height
        hidden = hidden or all(cell.hidden for cell in cells)
        if not hidden and sum(cell.across for cell in cells if not cell.hidden) == self._plain_width:
            # These hidden cells have no header. A browser closes the gaps, which puts the others under theirs.
            cells = [cell for cell in cells if not cell.hidden]
        for cell in cells:
            while self._taken_until.get(column, 0) > height:
                column += 1
            self._grid.put(column, cell.text, cell.struck, down=cell.down)
            if cell.down > 1 or (cell.hidden and not hidden):
                self._cover(range(column, min(column + cell.across, MOST_COLUMNS)), cell, hidden)
            column += cell.across
        self._grid.end_row(hidden)
        self.line += 1
        if self._taken_until:
            self._allowance.spend(min(column, MOST_COLUMNS))
        self._judge(cells)
        if self.nested:
            self._end_stretch()
            self._sections[self._section] += self.nested
            self.nested = []

    def start_section(self, name: str) -> None:
        """Only the first head and the first foot are moved."""
        self._end_stretch()
        self._section = "tbody" if self._sections[name] else name

    def _end_stretch(self) -> None:
        """No cell spans from one into the next."""
        if rows := list(self._grid.rows()):
            self._sections[self._section].append(Block(rows, self.hidden_columns))
        self._grid, self._taken_until = Grid(self._allowance, above=self.line), {}

    def blocks(self) -> list[Block]:
        self._end_stretch()
        blocks = list(self.titles)
        for block in (block for name in SECTIONS for block in self._sections[name]):
            if blocks and blocks[-1].hidden_columns is block.hidden_columns:
                blocks[-1].rows += block.rows
            else:
                blocks.append(block)
        return blocks

    def _cover(self, columns: range, cell: Cell, row_hidden: bool) -> None:
        self._allowance.spend(len(columns))
        if cell.down > 1:
            self._taken_until.update(dict.fromkeys(columns, self._grid.height + cell.down))
        if cell.hidden and not row_hidden:
            self.hidden_columns.update(columns)

    def _judge(self, cells: list[Cell]) -> None:
        if self._judged < _ROWS_JUDGED and sum(bool(cell.text) for cell in cells) > 1:
            if not self._judged and not any(cell.hidden for cell in cells):
                self._plain_width = sum(cell.across for cell in cells)
            self._dated += bool(self._judged and date_in([cell.text for cell in cells]))
            self._judged += 1
