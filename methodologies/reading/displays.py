"""Spreadsheet cells that show another amount than the number which they store."""

import re
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple, Self

from methodologies.engine.text import Message
from methodologies.reading.numbers import StoredNumber
from methodologies.reading.stated_units import unit_conflict
from methodologies.reading.unit_names import is_unit

_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|[_*].|\[[^\]]*\]|([^0#?.,;])')
_FIRST_SECTION = re.compile(r'(?:"[^"]*"|\\.|[^;])*')
_DIVIDES = re.compile(r"[0#?],+(?![,0#?])")
_SHOWN = re.compile(r"[-(]?([0-9][0-9.,]*)\)?\s*([^0-9]*(?:[23]\s*)?)")


class Display(NamedTuple):
    """The unit written after the number, and whether the number is shown in thousands or millions."""

    unit: str = ""
    divided: bool = False


class DisplayedNumber(StoredNumber):
    display: Display

    @classmethod
    def of(cls, digits: str, display: Display) -> Self:
        number = cls(digits)
        number.display = display
        return number


def display_of_format(code: str) -> Display:
    """Of one of Excel's number formats, such as `#,##0 "kg"`. A comma after the last digit divides by 1,000."""
    found = _FIRST_SECTION.match(re.sub("general", "0", code, flags=re.IGNORECASE))
    section = found[0] if found else ""
    words = "".join("".join(parts) for parts in _LITERAL.findall(section))
    return Display(_unit_or_nothing(words), bool(_DIVIDES.search(_LITERAL.sub(" ", section))))


def display_of_text(shown: str, value: float) -> Display:
    """Of a cell whose text is stored beside its number."""
    found = _SHOWN.fullmatch(shown.strip())
    if not found:
        return Display()
    readings = []
    for grouping in ",.":
        with suppress(ValueError):
            readings.append(float(found[1].replace(grouping, "").replace(",", ".")))
    divided = bool(readings) and all(abs(each - abs(value)) > max(1, abs(value) / 2) for each in readings)
    return Display(_unit_or_nothing(found[2]), divided)


@lru_cache(maxsize=64)
def _unit_or_nothing(text: str) -> str:
    return text.strip(" ()") if is_unit(text.strip(" ()")) else ""


@lru_cache(maxsize=64)
def display_fault(display: Display, unit: str) -> Message | None:
    """Why a cell with this display cannot be read in `unit`."""
    if display.divided:
        return Message(
            "This cell's format shows its number in thousands or millions, so it is unclear which is meant. Give the "
            "column a plain number format."
        )
    return unit_conflict([display.unit], [unit])
