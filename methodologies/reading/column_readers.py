"""Reading a column a chunk at a time. Each distinct cell is parsed once, and plain cells are parsed in bulk."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import datetime, time, timedelta
from decimal import Decimal
from itertools import filterfalse

from methodologies.engine.columns import Moment, Number, Text, Value
from methodologies.engine.errors import InputError
from methodologies.engine.text import Message
from methodologies.reading.cells import CellParser
from methodologies.reading.questions import Clue, Place
from methodologies.reading.words import loose

# Text that begins with one of these is written with an apostrophe before it, so that no spreadsheet runs it and
# its row is not taken for a comment.
ESCAPED_STARTS = ("=", "+", "-", "@", "\t", "\r", "'", "# ")

_MOST_REMEMBERED = 100_000
_QUOTED_FORMULA = re.compile(r'="([^"]*)"')
_PLAIN_TEXT = re.compile(r"[\w./:#\u0e01-\u0e5b-]*")
_PLAIN_NUMBER = re.compile(r"[0-9]{1,14}(?:\.[0-9]{1,30})?")
_EXAMPLES = {
    Clue.UNCLEAR_POINT: re.compile(r"[1-9][0-9]{0,2}\.[0-9]{3}"),
    Clue.DECIMAL_POINT: re.compile(r"(?![1-9][0-9]{0,2}\.[0-9]{3}$)[0-9]+\.[0-9]+"),
}
_ISO_MOMENTS = re.compile(r"(?:20[0-9]{2}-[0-9]{2}-[0-9]{2}[ T](?!24)[0-9]{2}:[0-9]{2}(?::[0-9]{2})?\n)*+")
_CLOCK = re.compile(r"([01]?[0-9]|2[0-3]):([0-5][0-9])(?::([0-5][0-9]))?")


class ColumnReader(dict[str, Value | None]):
    """The values of the cells seen so far. A cell that cannot be read is None here, and has its cause in `faults`."""

    def __init__(self, parser: CellParser, file: str, header: str, meanings: Mapping[str, str] | None = None) -> None:
        self.parser, self.file, self.header = parser, file, header
        self.meanings = {loose(text): meaning for text, meaning in (meanings or {}).items()}
        self.faults: dict[str, Message] = {}
        self._clocks: dict[str, timedelta] = {}

    def __missing__(self, cell: str) -> Value | None:
        value = self[cell] = self._parse(cell)
        return value

    def _parse(self, cell: str) -> Value | None:
        self.parser.clues.place = Place(cell, self.file, 0, self.header)
        text = cell[1:] if cell.startswith("'") and cell[1:].startswith(ESCAPED_STARTS) else cell
        if quoted := _QUOTED_FORMULA.fullmatch(cell):
            text = quoted[1]
        try:
            return self.parser(self.meanings.get(loose(text), text) if self.meanings else text)
        except InputError as error:
            self.faults[cell] = error.problems[0].message
            return None

    def read(self, cells: Sequence[str], lines: Sequence[int]) -> list[Value | None]:
        if len(self) > _MOST_REMEMBERED:
            self.clear()
            self.faults.clear()
        values = self._read(cells)
        found = self.parser.clues.found
        for clue, place in found.items():
            if not place.line and place.column == self.header:
                exact = place.text in cells
                at = cells.index(place.text) if exact else next((i for i, c in enumerate(cells) if place.text in c), 0)
                found[clue] = place._replace(line=lines[at])
        return values

    def _read(self, cells: Sequence[str]) -> list[Value | None]:
        column = None if self.meanings else self.parser.column
        if type(column) is Text and _PLAIN_TEXT.fullmatch("".join(cells)):
            return [cell or None for cell in cells]
        if isinstance(column, Moment):
            return self._moments(cells)
        if isinstance(column, Number) and self.parser.clues.answers.get("decimal_mark") == "comma":
            # The text 1.234 and a stored 1.234 are then different numbers.
            return [self[cell] if type(cell) is str else self._parse(cell) for cell in cells]
        if isinstance(column, Number) and column.name != "year":
            self._learn_plain_numbers(column, cells)
        return list(map(self.__getitem__, cells))

    def _learn_plain_numbers(self, column: Number, cells: Sequence[str]) -> None:
        """Limits are a range, so if the least and the greatest are within them, all are."""
        plain = list(filter(_PLAIN_NUMBER.fullmatch, filterfalse(self.__contains__, cells)))
        numbers = list(map(Decimal, plain))
        if numbers and not any(column.fault(end(numbers), self.parser.unit or "") for end in (min, max)):
            self.update(zip(plain, numbers, strict=True))
            # One of each form still goes through the parser, for what it shows about the decimal mark.
            for clue, form in _EXAMPLES.items():
                if clue not in self.parser.clues.found:
                    self._parse(next((cell for cell in filter(form.fullmatch, plain) if type(cell) is str), ""))

    def _moments(self, cells: Sequence[str]) -> list[Value | None]:
        if _ISO_MOMENTS.fullmatch("\n".join(cells) + "\n"):
            with suppress(ValueError):
                return list(map(datetime.fromisoformat, cells))
        return list(map(self._moment, cells))

    def _moment(self, cell: str) -> Value | None:
        """Minute readings never repeat, but their days and their times of day do."""
        day, _space, clock = cell.rpartition(" ")
        if clock not in self._clocks and (found := _CLOCK.fullmatch(clock)):
            hours, minutes, seconds = (int(part or 0) for part in found.groups())
            self._clocks[clock] = timedelta(hours=hours, minutes=minutes, seconds=seconds)
        if clock in self._clocks and isinstance(start := self[day], datetime) and start.time() == time.min:
            return start + self._clocks[clock]
        return self[cell]
