"""Numbers as people write them."""

import re
from decimal import Decimal

from methodologies.engine.numbers import ARITHMETIC
from methodologies.engine.text import Message
from methodologies.reading.limits import excerpt, refusal
from methodologies.reading.questions import Clue, Clues
from methodologies.reading.words import tidy

_LONGEST = 150
_NUMBER = re.compile(r"(?P<sign>[+-]?) ?(?P<digits>[0-9.,](?:[0-9.,' ]*[0-9.,])?)(?P<exponent>[eE][+-]?[0-9]{1,3})?")
_UNCLEAR = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_WITH_POINT = re.compile(r"(?:[0-9]*|[1-9][0-9]{0,2}([,' ])[0-9]{3}(?:\1[0-9]{3})*)(?:\.[0-9]*)?")
_SWAP_MARKS = str.maketrans(".,", ",.")
_GROUPING = str.maketrans("", "", ",' ")
_WA = r"([0-9]{1,3}(?:\.[0-9]+)?)"
_AREA = re.compile(rf"([0-9]+|[0-9]{{1,3}},[0-9]{{3}}) ?- ?([0-9]) ?- ?{_WA}")
_AREA_IN_WORDS = re.compile(
    rf"(?:([0-9]+) ?(?:ไร่|rai) ?)?(?:([0-9]) ?(?:งาน|ngan) ?)?(?:{_WA} ?(?:ตารางวา|ตร\.? ?ว\.?|วา|(?:sq\.? ?)?wa2?))?"
)
_NGAN_IN_RAI, _WA_IN_NGAN = 4, 100


class StoredNumber(str):
    """The digits of a spreadsheet's numeric cell. Its point is a decimal point, whatever the text cells use."""


class Uncalculated(str):
    """A spreadsheet's formula that has no result, as against a text that only begins with an equals sign."""


def parse_number(text: str, clues: Clues | None = None) -> Decimal:
    """`1,234` and `1.234` are read the Thai way unless `clues` holds another answer."""
    clues = clues or Clues()
    if isinstance(text, StoredNumber):
        return Decimal(text)
    spelt = tidy(text[:_LONGEST]).removeprefix("'")
    found = _NUMBER.fullmatch(f"-{spelt[1:-1]}" if spelt[:1] + spelt[-1:] == "()" else spelt)
    digits = found and len(text) <= _LONGEST and _with_point(found["digits"], bool(found["exponent"]), clues)
    if not found or not digits or digits == ".":
        raise refusal(Message("'{text}' is not a number.", text=excerpt(text)))
    value = Decimal(found["sign"] + digits + (found["exponent"] or ""))
    return value or value.copy_abs()


def _with_point(digits: str, has_exponent: bool, clues: Clues) -> str | None:
    mark, swapped = clues.answers.get("decimal_mark"), digits.translate(_SWAP_MARKS)
    if has_exponent and _UNCLEAR.fullmatch(digits):
        return digits.replace(",", ".")
    if _UNCLEAR.fullmatch(digits):
        clues.note(Clue.UNCLEAR_COMMA if "," in digits else Clue.UNCLEAR_POINT)
        return (swapped if mark == "comma" else digits).translate(_GROUPING)
    if _WITH_POINT.fullmatch(digits):
        if swapped != digits:
            clues.note(Clue.DECIMAL_POINT)
        return digits.translate(_GROUPING)
    if _WITH_POINT.fullmatch(swapped) and mark != "point":
        clues.note(Clue.DECIMAL_COMMA)
        return swapped.translate(_GROUPING)
    return None


def half_step(value: Decimal) -> Decimal:
    """How far a number may have been rounded."""
    return Decimal(5).scaleb(min(int(value.as_tuple().exponent), 0) - 1)


def rai_of(text: str) -> Decimal | None:
    """An area written as rai, ngan and square wa, such as `2-1-50`. None if the text is not in that form."""
    spelt = tidy(text).lower()
    found = _AREA.fullmatch(spelt) or _AREA_IN_WORDS.fullmatch(spelt)
    if not found or not any(found.groups()[1:]):
        return None
    rai, ngan, wa = (Decimal((part or "0").replace(",", "")) for part in found.groups())
    if ngan >= _NGAN_IN_RAI or wa >= _WA_IN_NGAN:
        raise refusal(Message("'{text}' is not an area: a rai has 4 ngan, and a ngan 100 square wa.", text=spelt))
    return ARITHMETIC.add(rai, ARITHMETIC.divide(ngan * _WA_IN_NGAN + wa, _NGAN_IN_RAI * _WA_IN_NGAN))
