"""Whether a sheet's formulas were ever calculated. Programs that write formulas and cannot calculate them store 0."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from copy import copy
from dataclasses import dataclass, field
from itertools import islice

from methodologies.reading.formats.arithmetic import Area, areas_in, worked_out
from methodologies.reading.numbers import StoredNumber, Uncalculated

_MOST_CHECKED = 2_000
_LONGEST_CHECKED = 300
_ROWS_KEPT = 20_000
_MOST_LOOKED_UP = 2_000_000
_NEARLY_ZERO = 1e-6

Rows = Callable[[], Iterator[list[str]]]


@dataclass
class Results:
    """A sheet's formulas that hold 0, by row and column, kept until one is found that holds something else."""

    zeros: dict[int, dict[int, str]] = field(default_factory=dict)
    has_others: bool = False

    def note(self, row: int, column: int, formula: str, is_zero: bool) -> None:
        if not is_zero:
            self.zeros, self.has_others = {}, True
        elif not self.has_others:
            self.zeros.setdefault(row, {})[column] = formula

    def forget_unchecked(self) -> None:
        """Drops what `never_calculated` would not look at."""
        while len(self.zeros) > _MOST_CHECKED + 1:
            self.zeros.popitem()

    def never_calculated(self, own: Rows, sheets: Mapping[str, Rows], vouched_for: Callable[[], bool]) -> bool:
        """Each 0 is held against the cells that it refers to. Where that settles nothing, `vouched_for` decides:
        whether anything else shows that the workbook was calculated.
        """
        formulas = [formula for row in self.zeros.values() for formula in row.values()]
        cells, settled = _Cells({**sheets, "": own}), len(formulas) <= _MOST_CHECKED
        for formula in formulas[:_MOST_CHECKED]:
            if len(formula) > _LONGEST_CHECKED:
                settled = False
                continue
            numbers = [cells.numbers(area) for area in areas_in(formula)]
            result = worked_out(formula, numbers)
            if result is not None and abs(result) > _NEARLY_ZERO:
                return True
            of_nothing = bool(numbers) and all(area is not None and not any(area) for area in numbers)
            settled &= result is not None or of_nothing
        return not settled and not vouched_for()

    def as_formulas(self, rows: Iterable[list[str]]) -> Iterator[list[str]]:
        """The rows with each formula in place of its 0, so that it is refused."""
        for index, stored in enumerate(rows):
            row = copy(stored) if index in self.zeros else stored
            for column, formula in self.zeros.get(index, {}).items():
                row += [""] * (column + 1 - len(row))
                row[column] = Uncalculated(formula)
            yield row


class _Cells:
    def __init__(self, sheets: Mapping[str, Rows]) -> None:
        self.sheets = sheets
        self.kept: dict[str, list[list[str]]] = {}
        self.looked_up = 0

    def numbers(self, area: Area) -> list[float] | None:
        """None if the area holds anything but numbers and blanks, or is too much to look at."""
        self.looked_up += len(area.rows) * len(area.columns)
        if area.sheet not in self.sheets or area.rows.stop > _ROWS_KEPT or self.looked_up > _MOST_LOOKED_UP:
            return None
        if area.sheet not in self.kept:
            self.kept[area.sheet] = list(islice(self.sheets[area.sheet](), _ROWS_KEPT))
        rows = self.kept[area.sheet][area.rows.start : area.rows.stop]
        cells = [cell for row in rows for cell in row[area.columns.start : area.columns.stop] if cell]
        return list(map(float, cells)) if all(isinstance(cell, StoredNumber) for cell in cells) else None
