"""Sheets that are parsed once and held in memory. Repeated rows and cells are counted before they are spelt out."""

from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import dataclass

from methodologies.reading.formats.marks import marked
from methodologies.reading.formats.results import Results
from methodologies.reading.formats.sheet import Sheet, place_of
from methodologies.reading.formats.stored import Merge, clipped, fill_merged
from methodologies.reading.limits import MOST_CELLS, MOST_COLUMNS, MOST_ROWS, refusal, too_many_columns, too_many_rows


@dataclass
class Allowance:
    """Counts the cells of a whole file."""

    file: str
    cells: int = 0

    def spend(self, cells: int, height: int = 0) -> None:
        self.cells += cells
        if height > MOST_ROWS or self.cells > MOST_CELLS:
            raise refusal(too_many_rows(), self.file)


class Grid:
    """Filled row by row, from the left. Messages count `above` more rows before its first."""

    def __init__(self, allowance: Allowance, name: str = "", hidden: bool = False, above: int = 0) -> None:
        self.name, self.hidden, self.height = name, hidden, 0
        self.hidden_columns: set[int] = set()
        self.results = Results()
        self.uncalculated = False
        self._allowance, self._above = allowance, above
        self._runs: list[tuple[range, list[str]]] = []
        self._merges: list[Merge] = []
        self._row: list[str] = []
        self._struck: list[int] = []

    def put(self, column: int, text: str, struck: bool = False, *, repeats: int = 1, down: int = 1) -> None:
        if not text:
            return
        if column + repeats > MOST_COLUMNS:
            raise refusal(too_many_columns(), self._allowance.file, self._above + self.height + 1)
        self._row += [""] * (column - len(self._row)) + [clipped(text)] * repeats
        if struck:
            self._struck += range(column, column + repeats)
        if down > 1:
            self._merges.append(Merge(self.height, self.height + down - 1, column))

    def end_row(self, hidden: bool = False, repeats: int = 1) -> None:
        self.height += repeats
        if self._row:
            self._allowance.spend(repeats * len(self._row), self.height)
            self._runs.append((range(self.height - repeats, self.height), marked(self._row, hidden, self._struck)))
            self._row, self._struck = [], []

    def hide_columns(self, first: int, count: int) -> None:
        self.hidden_columns.update(range(first, min(first + count, MOST_COLUMNS)))

    @property
    def size(self) -> int:
        return self._runs[-1][0].stop if self._runs else 0

    def rows(self) -> Iterator[list[str]]:
        rows = self.stored_rows()
        return fill_merged(self.results.as_formulas(rows) if self.uncalculated else rows, self._merges)

    def stored_rows(self) -> Iterator[list[str]]:
        given = 0
        for lines, row in self._runs:
            yield from (copy(row) if line in lines else [] for line in range(given, lines.stop))
            given = lines.stop


def sheets_of(grids: Sequence[Grid], file: str, by_spreadsheet: bool) -> list[Sheet]:
    """`by_spreadsheet` says that the program which wrote the file can calculate."""
    stored = {grid.name: grid.stored_rows for grid in grids}
    vouched_for = by_spreadsheet or any(grid.results.has_others for grid in grids)
    for grid in grids:
        grid.uncalculated = grid.results.never_calculated(grid.stored_rows, stored, lambda: vouched_for)
    return [
        Sheet(
            place_of(file, grid.name, len(grids)),
            grid.name,
            grid.rows,
            grid.size,
            grid.hidden,
            hidden_columns=frozenset(grid.hidden_columns),
        )
        for grid in grids
    ]
