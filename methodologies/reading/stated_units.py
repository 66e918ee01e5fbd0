"""Units that a title or a heading states for the rows below it."""

import re
from collections.abc import Collection, Iterable

from methodologies.engine.text import Message
from methodologies.engine.units import unit
from methodologies.reading.questions import Clues
from methodologies.reading.unit_names import is_unit, parse_unit
from methodologies.reading.words import tidy

_STATED = re.compile(r"(?:หน่วย|units?) ?[:=] ?([^ ()\[\]]+)|[\[(]([^()\[\]:=]+)[\])]", re.IGNORECASE)
_ELECTRICITY = re.compile(r"(?<![0-9/A-Za-z])(?<![0-9] )(?<!ต่อ)(?:[kKM]W[hH]|(?:กิโล|เมกะ)วัตต์-?ชั่วโมง)")
_MULTIPLIER = re.compile(r"[x×*] ?1[0,]{2}|'000|thousand|million|พัน(?!ธ)|ล้าน(?!นา)", re.IGNORECASE)


def stated_units(texts: Iterable[str]) -> set[str]:
    """As written after `Unit:` or in brackets."""
    return {text for found in _STATED.findall(tidy(" ".join(texts))) for text in found if is_unit(text)}


def units_of_electricity(texts: Iterable[str]) -> set[str]:
    """Wherever they stand, but not in a price or after a number."""
    return set(_ELECTRICITY.findall(tidy(" ".join(texts))))


def has_multiplier(texts: Iterable[str]) -> bool:
    """Whether the values may be in thousands or millions of the unit that is stated."""
    return bool(_MULTIPLIER.search(tidy(" ".join(texts))))


def unit_conflict(stated: Iterable[str], in_use: Collection[str]) -> Message | None:
    """Why rows under a heading that states some units cannot be read in those that are in use."""
    used = _spelt(in_use)
    for other in _spelt(stated):
        alike = [each for each in used if unit(each).fits(unit(other))]
        if alike and all(unit(each).scale_to(unit(other)) != 1 for each in alike):
            return Message(
                "This says {other}, but the values are read in {unit}. Keep to one unit, or put each row's unit in "
                "a column.",
                other=other,
                unit=alike[0],
            )
    return None


def _spelt(texts: Iterable[str]) -> list[str]:
    return sorted({parse_unit(text, Clues()) for text in texts if is_unit(text)})
