"""Numbers that an unquoted comma may have cut in two, in rows that still have as many cells as the header."""

import re
from collections.abc import Collection, Sequence

from methodologies.reading.questions import Clue, Clues, Place
from methodologies.reading.words import fold, folded

_REMARKS = folded("note|notes|remark|remarks|comment|comments|หมายเหตุ")
_THOUSANDS = re.compile(r"[1-9][0-9]{0,2},[0-9]{3}(?:\.[0-9]+)?")
_THOUSANDS_OR_DECIMALS = re.compile(rf"{_THOUSANDS.pattern}|[0-9]+,[0-9]+")


class SplitNumbers:
    """A cut number fills a row only if the row leaves out its last cell.

    So digits after a number are suspect where other rows are short, or where they stand in a column for remarks.
    """

    def __init__(self, file: str, headers: Sequence[str], numbers: Collection[int], clues: Clues) -> None:
        self._file, self._headers, self._clues = file, headers, clues
        self._watched = [index for index in numbers if index + 1 < len(headers) and index + 1 not in numbers]
        self._before_remarks = [index for index in self._watched if fold(headers[index + 1]) in _REMARKS]
        self._suspect: Place | None = None

    def look_at(self, lines: Sequence[int], rows: Sequence[list[str]], short: bool) -> None:
        """`short` says whether a record so far had fewer cells than the header."""
        if Clue.SPLIT_NUMBER in self._clues.found:
            return
        self._suspect = self._suspect or self._first(_THOUSANDS_OR_DECIMALS, self._watched, lines, rows)
        in_remarks = self._first(_THOUSANDS, self._before_remarks, lines, rows)
        if place := in_remarks or (self._suspect if short else None):
            self._clues.found[Clue.SPLIT_NUMBER] = place

    def _first(
        self, form: re.Pattern[str], columns: Sequence[int], lines: Sequence[int], rows: Sequence[list[str]]
    ) -> Place | None:
        """Where a cell of these columns and the cell after it have this form together."""
        for index in columns:
            for line, row in zip(lines, rows, strict=True):
                if row[index + 1][:1].isdigit() and form.fullmatch(pair := f"{row[index]},{row[index + 1]}"):
                    return Place(pair, self._file, line, self._headers[index])
        return None
