"""A meter's multiplier, as a file gives it: in a column, in a title, or in the amount's own header."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import reduce

from methodologies.engine.numbers import ARITHMETIC, plain
from methodologies.reading.cells import number_in
from methodologies.reading.layout import Layout
from methodologies.reading.words import tidy, word_pattern

_NAME = r"multipl[a-z]*(?: factor| by)?|meter[ _-]?(?:factor|constant)", r"(?:ค่า)?ตัวคูณ|ค่าคูณ|ค่าคงที่(?:ของ)?มิเตอร์"
_RATIO = r"[cpv]t(?:[ _/x]*[cpv]t)?(?:[ _]?ratio|(?= ?[:=0-9])|$)"
_MULTIPLIER, _TRANSFORMER = word_pattern(*_NAME), word_pattern(_RATIO, r"อัตราทด")
_SCALE = word_pattern(r"mult|(?:scale|scaling|k|conversion|correction)[ _-]?factor", r"^คูณ$")
_VAGUE = word_pattern(r"^(?:factor|ratio|constant|mf|k|x)$", r"^(?:อัตราส่วน|×)$")
_NUMBER = r"[0-9][0-9,]*(?:\.[0-9]+)?"
_FACTOR = re.compile(rf"[x×*]? ?({_NUMBER})(?: ?[AV]?\.? ?[:/] ?({_NUMBER}))?(?: ?(?:[AV]\.?|เท่า))?", re.IGNORECASE)
_AFTER_NAME = re.compile(rf"(?:มิเตอร์| ?\([^()0-9]*\))*[ :=|]*({_FACTOR.pattern})", re.IGNORECASE)
_IN_THOUSANDS = {
    "1000": re.compile(r"[x×*] ?1,?000(?![0-9,])|'000|thousand|พัน(?!ธ|ล้าน)", re.IGNORECASE),
    "1000000": re.compile(r"[x×*] ?1,?000,?000|million|ล้าน(?!นา)", re.IGNORECASE),
}
_UNIT_LINE = re.compile(r"(?:(?:หน่วย|units?) ?[:=]|values)(?!.*(?:บาท|baht|thb))", re.IGNORECASE)


def names_a_multiplier(header: str, *, of_a_meter: bool) -> bool:
    """A bare "factor" or "ratio" is one only beside readings or electricity."""
    patterns = (_MULTIPLIER, _TRANSFORMER, _SCALE, *([_VAGUE] if of_a_meter else []))
    return any(pattern.search(tidy(header)) for pattern in patterns)


def as_factor(cell: str) -> str:
    """`x40` and `200/5` as 40. Any other text stays as it is."""
    found = _FACTOR.fullmatch(tidy(cell[:40]))
    if not found or found[0] == found[1]:
        return cell
    above, below = number_in(found[1]), number_in(found[2] or "1")
    return plain(ARITHMETIC.divide(above, below)) if above and below else cell


def stated_multiplier(layout: Layout, headers: Sequence[str], *, with_ratios: bool) -> str:
    """What the titles, or the amounts' `headers`, say that the values are to be multiplied by. Empty for 1."""
    factors = list(_in_titles(layout, _MULTIPLIER))[:1] or (
        list(_in_titles(layout, _TRANSFORMER)) if with_ratios else []
    )
    texts = [*headers, *filter(_UNIT_LINE.search, layout.titles)]
    factors += [
        Decimal(size) for size, words in _IN_THOUSANDS.items() if any(words.search(tidy(each)) for each in texts)
    ]
    product = reduce(ARITHMETIC.multiply, factors, Decimal(1))
    return "" if product == 1 else plain(product)


def _in_titles(layout: Layout, name: re.Pattern[str]) -> Iterator[Decimal]:
    """The number stands after its name, or else in the cell below."""
    rows = layout.sheet.head[: max(layout.row, 1) - 1]
    for row, below in zip(rows, [*rows[1:], []], strict=False):
        for index, cell in enumerate(map(tidy, row)):
            for found in name.finditer(cell):
                after = _AFTER_NAME.match("|".join([cell[found.end() :], *filter(None, map(tidy, row[index + 1 :]))]))
                written = after[1] if after else "".join(below[index : index + 1])
                if factor := number_in(as_factor(written)):
                    yield factor
                    break
