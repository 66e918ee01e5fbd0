"""A spreadsheet's stored values as the text that means the same."""

import re
from collections.abc import Callable, Iterable, Iterator
from datetime import datetime, timedelta
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from methodologies.engine.text import Message
from methodologies.reading.cells import split_unit
from methodologies.reading.dates import EXCEL_EPOCH
from methodologies.reading.displays import Display, DisplayedNumber, display_of_format
from methodologies.reading.limits import LONGEST_CELL, MOST_SHEETS, refusal
from methodologies.reading.numbers import StoredNumber

MAC_EPOCH = datetime(1904, 1, 1)
_PERCENT_FORMATS = {9, 10, 67, 68}
_DATE_FORMATS = {*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59), *range(71, 82)}
_LITERALS = re.compile(r'"[^"]*"|\\.|[_*].|\[[^\]]*\]|general', re.IGNORECASE)
_LAST_SERIAL = 2_900_000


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


def writer_for(number: int, code: str | None, epoch: datetime = EXCEL_EPOCH) -> Callable[[float], str]:
    """How to write the cells that have one of Excel's number formats."""

    def date_text(serial: float) -> str:
        if not 0 <= serial < _LAST_SERIAL:
            return number_text(serial)
        moment = epoch + timedelta(seconds=round(serial * 86400))
        return moment.time().isoformat() if serial < 1 else moment.isoformat(" ").removesuffix(" 00:00:00")

    shown = _LITERALS.sub("", (code or "")[:255])
    if "%" in shown or (not shown and number in _PERCENT_FORMATS):
        return percent_text
    if re.search("[dmyhsวดปชน]|bb", shown, re.IGNORECASE) or (not shown and number in _DATE_FORMATS):
        return date_text
    display = display_of_format((code or "")[:255])
    return partial(displayed_text, display=display) if any(display) else number_text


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
    held: dict[int, tuple[int, str]] = {}
    for index, row in enumerate(rows):
        held = {column: each for column, each in held.items() if each[0] >= index} if held else held
        for column, (_bottom, text) in held.items() if any(row) else ():
            row = row + [""] * (column + 1 - len(row))
            row[column] = text
        for merge in starting.get(index, ()):
            if merge.column < len(row) and not isinstance(row[merge.column], StoredNumber):
                text = row[merge.column]
                digits, unit = split_unit(text)
                if not re.fullmatch(r"[\d.,\s]*", text if unit == "%" else digits):
                    held[merge.column] = (merge.bottom, text)
        yield row


def clipped(text: str) -> str:
    """Still too long, so still refused, but cheap however many cells share it."""
    return text if len(text) <= LONGEST_CELL else text[: LONGEST_CELL + 1]


def check_sheet_count(count: int, file: str) -> None:
    if count > MOST_SHEETS:
        raise refusal(Message("This workbook has more than {most} sheets.", most=MOST_SHEETS), file)
