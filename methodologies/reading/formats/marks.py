"""Hidden rows and struck-through text."""

from collections.abc import Collection, Sequence

from methodologies.reading.formats.sheet import MarkedRow
from methodologies.reading.limits import DEEPEST_NESTING, LONGEST_CELL

_STROKE = "\u0336"


def marked(cells: list[str], hidden: bool, struck: Collection[int]) -> list[str]:
    """The same list, unless a mark bears on something that it holds."""
    if not (hidden or struck):
        return cells
    struck = [column for column in struck if cells[column].strip()]
    return MarkedRow(cells, hidden=hidden, struck=struck) if struck or (hidden and "".join(cells).strip()) else cells


def joined_runs(runs: Sequence[tuple[str, bool]]) -> tuple[str, bool]:
    """The text of a cell whose pieces may each be struck through, and whether all are.

    Where only some are, their strokes stay in the text. A corrected 80 beside 90 is then no number, and not 8090.
    """
    states = {struck for text, struck in runs if text.strip()}
    if len(states) < 2:
        return "".join(text for text, _struck in runs), True in states
    return "".join(_STROKE.join(text) + _STROKE if struck and text.strip() else text for text, struck in runs), False


class Runs:
    """Gathers a cell's text from nested elements, each of which may turn striking on or off."""

    def __init__(self, struck: bool = False) -> None:
        self.struck, self.entered = struck, False
        self.length = self.depth = 0
        self._outer: list[bool] = []
        self._runs: list[tuple[str, bool]] = []

    def enter(self, struck: bool) -> None:
        if self.depth > DEEPEST_NESTING:
            raise ValueError("nested too deeply")
        self._outer.append(self.struck)
        self.struck, self.entered, self.depth = struck, True, self.depth + 1

    def leave(self) -> None:
        self.struck, self.depth = self._outer.pop(), self.depth - 1

    def add(self, text: str) -> None:
        if text and self.length <= LONGEST_CELL:
            self._runs.append((text, self.struck))
            self.length += len(text)

    def joined(self) -> tuple[str, bool]:
        if len(self._runs) < 2:
            return self._runs[0] if self._runs else ("", self.struck)
        return joined_runs(self._runs)
