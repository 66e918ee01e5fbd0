"""Collecting the strings and the rows of an Excel workbook from the XML parser's events."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache

from methodologies.engine.text import Message
from methodologies.reading.formats.archives import is_true, is_zero, local_name
from methodologies.reading.formats.arithmetic import column_index, column_letters
from methodologies.reading.formats.marks import joined_runs, marked
from methodologies.reading.formats.results import Results
from methodologies.reading.formats.stored import clipped, moment_text, number_text
from methodologies.reading.formats.xlsx_styles import Styles
from methodologies.reading.limits import (
    LONGEST_CELL,
    MEGABYTE,
    MOST_CELLS,
    MOST_COLUMNS,
    MOST_ROWS,
    refusal,
    too_many_columns,
    too_many_rows,
)
from methodologies.reading.numbers import Uncalculated

_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")
_DIGITS = "0123456789"


class _RichText(str):
    """Each run is struck through or not; None where it has the cell's font."""

    runs: list[tuple[str, bool | None]]


class Strings:
    """Collects shared strings. A cell's own string is written in the same way."""

    def __init__(self) -> None:
        self.shared: list[str] = []
        self.inside = self.string = ""
        self.runs: list[tuple[int, bool | None]] = []
        self.phonetic = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.inside = tag = local_name(tag) if ":" in tag else tag
        if tag == "r" and len(self.runs) <= LONGEST_CELL:
            self.runs.append((len(self.string), None))
        elif tag in ("rPr", "strike") and self.runs:
            self.runs[-1] = (self.runs[-1][0], tag == "strike" and is_true(attributes.get("val", "1")))
        elif tag == "rPh":
            self.phonetic = True

    def text(self, text: str) -> None:
        if self.inside == "t" and not self.phonetic and len(self.string) <= MEGABYTE:
            self.string += text

    def end(self, tag: str) -> None:
        self.inside, tag = "", local_name(tag) if ":" in tag else tag
        if tag == "si":
            if len(self.shared) > 4 * MOST_ROWS:
                raise ValueError("too many strings")
            self.shared.append(self.take())
        elif tag == "rPh":
            self.phonetic = False

    def take(self) -> str:
        string, self.string = self.string, ""
        text = clipped(_unescaped(string))
        if not self.runs:
            return text
        runs, self.runs = [(0, None), *self.runs], []
        if len(text) > LONGEST_CELL:
            return text
        rich, ends = _RichText(text), [*(start for start, _struck in runs[1:]), len(string)]
        rich.runs = [(_unescaped(string[start:end]), struck) for (start, struck), end in zip(runs, ends, strict=True)]
        return rich


class Cells:
    """Collects a sheet's rows. `doubts_zeros` is asked when a formula holds 0."""

    def __init__(self, place: str, styles: Styles, shared: Sequence[str], doubts_zeros: Callable[[], bool]) -> None:
        self.place, self.styles, self.shared, self.doubts_zeros = place, styles, shared, doubts_zeros
        self.results: Results | None = None
        self.line = self.given = self.padding = 0
        self.rows: dict[int, list[str]] = {}
        self.hidden: set[int] = set()
        self.struck: dict[int, list[int]] = {}
        self.row: list[str] = []
        self.unnumbered: dict[str, str] | None = None
        self.cell: dict[str, str] = {}
        self.column = -1
        self.value = self.formula = self.inside = self.string = ""
        self.has_value = self.in_string = False
        self.strings = Strings()

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.inside = tag = local_name(tag) if ":" in tag else tag
        if tag == "c":
            self.cell, self.has_value = attributes, False
            self.value = self.formula = self.string = ""
            reference = attributes.get("r", "")
            letters = reference.rstrip(_DIGITS)
            # One program gives only the column's number.
            self.column = _column(letters) if letters else int(reference or self.column + 1)
            if self.unnumbered is not None:
                self._start_row(int((letters and reference[len(letters) :]) or self.line + 1), self.unnumbered)
        elif tag == "v":
            self.has_value, self.value = True, ""
        elif tag == "row":
            self.column, self.unnumbered = -1, attributes
            if "r" in attributes:
                self._start_row(int(attributes["r"]), attributes)
        elif tag == "f":
            self.formula = "="
        elif tag == "is":
            self.has_value = self.in_string = True
        elif self.in_string:
            self.strings.start(tag, attributes)

    def text(self, text: str) -> None:
        if self.in_string:
            self.strings.text(text)
        elif self.inside == "v" and len(self.value) <= MEGABYTE:
            self.value += text
        elif self.inside == "f" and len(self.formula) <= LONGEST_CELL:
            self.formula += text

    def end(self, tag: str) -> None:
        self.inside, tag = "", local_name(tag) if ":" in tag else tag
        if tag == "c":
            if text := self._content():
                self._put(text)
        elif tag == "is":
            self.string, self.in_string = self.strings.take(), False
        elif self.in_string:
            self.strings.end(tag)
        elif tag == "row" and self.unnumbered is not None:
            self._start_row(self.line + 1, self.unnumbered)

    def finished(self, before: int) -> Iterator[list[str]]:
        """Hands over the rows above a line, with the blank ones between them."""
        for line in sorted(self.rows):
            if line < before and (row := self.rows.pop(line)):
                if line > self.given + 1:
                    yield from ([] for _gap in range(line - self.given - 1))
                self.given, self.padding = line, 0
                yield marked(row, line in self.hidden, self.struck.pop(line, ())) if self.hidden or self.struck else row

    def _start_row(self, line: int, attributes: dict[str, str]) -> None:
        """A row may come in several elements."""
        if line > MOST_ROWS or self.padding > MOST_CELLS:
            raise refusal(too_many_rows(), self.place)
        if line <= self.given:
            raise ValueError("rows out of order")
        self.line, self.row, self.unnumbered = line, self.rows.setdefault(line, []), None
        if ("hidden" in attributes and is_true(attributes["hidden"])) or is_zero(attributes.get("ht")):
            self.hidden.add(line)

    def _put(self, text: str) -> None:
        row, column = self.row, self.column
        if column >= MOST_COLUMNS:
            raise refusal(too_many_columns(), self.place, self.line)
        struck = self.cell.get("s", "0") in self.styles.struck
        if type(text) is _RichText:
            text, struck = joined_runs([(piece, struck if own is None else own) for piece, own in text.runs])
        if struck:
            self.struck.setdefault(self.line, []).append(column)
        if column == len(row):
            row.append(text)
        elif column > len(row):
            self.padding += column - len(row)
            row += [*[""] * (column - len(row)), text]
        elif row[column] in ("", text):
            row[column] = text
        else:
            cause = Message("The file holds two different values for this cell.")
            raise refusal(cause, self.place, self.line, column_letters(column))

    def _content(self) -> str:
        kind, value = self.cell.get("t", "n"), self.value
        if self.formula and self._lacks_result(kind):
            return Uncalculated(clipped(self.formula))
        if not value or (kind == "inlineStr" and self.string):
            return self.string
        if kind == "n":
            return self.styles.writers.get(self.cell.get("s", "0"), number_text)(float(value))
        if kind == "s":
            if (index := int(value)) < 0:
                raise ValueError("no such string")
            return self.shared[index]
        if kind == "b":
            return "TRUE" if is_true(value) else "FALSE"
        if kind == "d":
            return moment_text(clipped(value), self.styles.writers.get(self.cell.get("s", "0"), number_text))
        return clipped(_unescaped(value))

    def _lacks_result(self, kind: str) -> bool:
        if not (self.value or self.string):
            # Only text can be an empty result.
            return not (self.has_value and kind in ("str", "inlineStr"))
        zero = kind in ("n", "str") and is_zero(self.value)
        if self.results:
            self.results.note(self.line - 1, self.column, clipped(self.formula), zero)
        return zero and self.doubts_zeros()


@lru_cache(maxsize=1024)
def _column(letters: str) -> int:
    if not re.fullmatch(r"\$?[A-Za-z]{1,3}\$?", letters):
        raise ValueError(letters)
    return column_index(letters.strip("$"))


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text) if "_x" in text else text
