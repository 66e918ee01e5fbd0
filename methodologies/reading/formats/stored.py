"""A spreadsheet's stored values as the text that means the same."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from functools import lru_cache, partial
from typing import NamedTuple

from methodologies.engine.text import Message
from methodologies.reading.cells import split_unit
from methodologies.reading.dates import EXCEL_EPOCH
from methodologies.reading.displays import Display, DisplayedNumber, display_of_format
from methodologies.reading.formats.marks import marked
from methodologies.reading.formats.sheet import MarkedRow
from methodologies.reading.formats.times import ElapsedTime, TimeFormat, time_format
from methodologies.reading.limits import LONGEST_CELL, MOST_SHEETS, refusal
from methodologies.reading.numbers import StoredNumber

MAC_EPOCH = datetime(1904, 1, 1)
_PERCENT_FORMATS = {9, 10, 67, 68}
_LITERALS = re.compile(r'"[^"]*"|\\.|[_*].|\[[^\]]*\]|general', re.IGNORECASE)
_AMOUNT = re.compile(r"[-+(']?[\d.,\s]*(?:(?<=\d)[eE][-+]\d+)?\)?")
_NAMED_FORMATS = {
    **dict.fromkeys(("general date", "long date", "medium date", "short date"), "yyyy-mm-dd"),
    **dict.fromkeys(("long time", "medium time", "short time"), "h:mm"),
    **dict.fromkeys(("general number", "currency", "euro currency", "fixed", "standard", "scientific"), "0"),
    **dict.fromkeys(("yes/no", "true/false", "on/off"), "0"),
    "percent": "0%",
}


def number_text(value: float) -> str:
    """To the 15 digits that a spreadsheet shows, so that 0.1 + 0.2 is 0.3."""
    digits = f"{value + 0.0:.15g}"
    if "n" in digits:
        return "#NUM!"
    return StoredNumber(format(Decimal(digits), "f") if "e" in digits else digits)


def displayed_text(value: float, display: Display) -> str:
    digits = number_text(value)
    return DisplayedNumber.of(digits, display) if any(display) and isinstance(digits, StoredNumber) else digits


def percent_text(value: float) -> str:
    digits = number_text(value * 100)
    # A fourth decimal place keeps 1.234% from looking like a thousands mark.
    return digits + ("0%" if digits[-4:-3] == "." else "%")


@dataclass(frozen=True)
class _TimeWriter:
    shown: TimeFormat

    def __call__(self, serial: float) -> str:
        return self.shown.text(serial) or number_text(serial)


def writer_for(number: int, code: str | None, epoch: datetime = EXCEL_EPOCH) -> Callable[[float], str]:
    """How to write the cells that have one of Excel's number formats."""
    code = (code or "")[:255]
    shown = _LITERALS.sub("", code)
    if "%" in shown or (not shown and number in _PERCENT_FORMATS):
        return percent_text
    if of_time := time_format(number, code, epoch):
        return _TimeWriter(of_time)
    display = display_of_format(code)
    return partial(displayed_text, display=display) if any(display) else number_text


@lru_cache(maxsize=256)
def writer_named(code: str, epoch: datetime = EXCEL_EPOCH) -> Callable[[float], str]:
    """In Excel's XML and web pages, a number format is a code or a name."""
    return writer_for(0, _NAMED_FORMATS.get(code.lower(), code), epoch)


def moment_text(stored: str, writer: Callable[[float], str]) -> str:
    """For a date or a time that is stored in ISO 8601, in a cell that has this writer."""
    return (writer.shown if isinstance(writer, _TimeWriter) else TimeFormat()).text_of_iso(stored.strip())


class Merge(NamedTuple):
    """Cells merged down a column, counted from 0."""

    top: int
    bottom: int
    column: int


def fill_merged(rows: Iterable[list[str]], merges: Iterable[Merge]) -> Iterator[list[str]]:
    """A date or a name merged down several rows holds for each. An amount does not: it would count twice."""
    starting: dict[int, list[Merge]] = {}
    for merge in merges:
        starting.setdefault(merge.top, []).append(merge)
    held: dict[int, tuple[int, str, bool]] = {}
    for index, row in enumerate(rows):
        held = {column: each for column, each in held.items() if each[0] >= index} if held else held
        if held and any(row):
            row = _filled(row, held)
        for merge in starting.get(index, ()):
            if merge.column < len(row) and not _is_amount(row[merge.column]):
                struck = isinstance(row, MarkedRow) and merge.column in row.struck
                held[merge.column] = (merge.bottom, row[merge.column], struck)
        yield row


def _filled(row: list[str], held: dict[int, tuple[int, str, bool]]) -> list[str]:
    cells = row + [""] * (max(held) + 1 - len(row))
    hidden, struck = (row.hidden, set(row.struck - set(held))) if isinstance(row, MarkedRow) else (False, set())
    for column, (_bottom, text, is_struck) in held.items():
        cells[column] = text
        if is_struck:
            struck.add(column)
    return marked(cells, hidden, struck)


def _is_amount(text: str) -> bool:
    if isinstance(text, (StoredNumber, ElapsedTime)):
        return True
    digits, unit = split_unit(text)
    return bool(_AMOUNT.fullmatch(text if unit == "%" else digits))


def clipped(text: str) -> str:
    """Still too long, so still refused, but cheap however many cells share it."""
    return text if len(text) <= LONGEST_CELL else text[: LONGEST_CELL + 1]


def check_sheet_count(count: int, file: str) -> None:
    if count > MOST_SHEETS:
        raise refusal(Message("This workbook has more than {most} sheets.", most=MOST_SHEETS), file)
