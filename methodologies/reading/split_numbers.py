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
        self._suspect: Place | None = None

    def look_at(self, lines: Sequence[int], rows: Sequence[list[str]], short: bool) -> None:
        """`short` says whether a record so far had fewer cells than the header."""
        for index in self._watched if Clue.SPLIT_NUMBER not in self._clues.found else ():
            remarks = fold(self._headers[index + 1]) in _REMARKS
            if self._suspect and not remarks:
                continue
            for line, row in zip(lines, rows, strict=True):
                pair = f"{row[index]},{row[index + 1]}" if row[index + 1][:1].isdigit() else ""
                if pair and _THOUSANDS_OR_DECIMALS.fullmatch(pair):
                    place = Place(pair, self._file, line, self._headers[index])
                    self._suspect = self._suspect or place
                    if not remarks:
                        break
                    if _THOUSANDS.fullmatch(pair):
                        self._clues.found.setdefault(Clue.SPLIT_NUMBER, place)
        if self._suspect and short:
            self._clues.found.setdefault(Clue.SPLIT_NUMBER, self._suspect)
