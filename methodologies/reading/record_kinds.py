"""Rows that are of another kind than the table's: imports among exports, a forecast, a wet basis among dry values."""

from collections.abc import Collection

from methodologies.engine.columns import Number
from methodologies.reading.feed import Feed
from methodologies.reading.lookalikes import is_electricity, opposites_of, senses_of, subject_of, takes_loads_in
from methodologies.reading.qualifiers import Kind, kinds_in_title, qualifiers
from methodologies.reading.statuses import OUTGOING, STATUS_HEADERS, Purpose
from methodologies.reading.terms import fed_numbers
from methodologies.reading.words import fold, folded, tidy, word_pattern

_DIRECTIONS = {Kind.EXPORT, Kind.IMPORT}
_OF_A_ROW = {*_DIRECTIONS, Kind.GROSS, Kind.AUXILIARY}
_METER = word_pattern(r"meters?|source|role|channel", r"มิเตอร์|มาตร")
_TRIALS = folded("test|ทดสอบ")
_LONGEST_KIND = 40


def _main_numbers(feed: Feed) -> list[Number]:
    """The basis of a sheet is that of its main number, not of a moisture beside it."""
    numbers = [column for column in feed.table.numbers if column.name == feed.mapping.months]
    return (numbers or [each for each in fed_numbers(feed.table, feed.mapping) if each.required or each.amount])[:1]


def says_another_thing(text: str, header: str, purpose: Purpose, feed: Feed) -> bool:
    table = feed.table
    if takes_loads_in(table) and fold(header) in STATUS_HEADERS and fold(text) in OUTGOING:
        return True
    if table.identity and fold(text) in _TRIALS:
        return True
    kinds = qualifiers(text).kinds
    for column in _main_numbers(feed):
        if purpose == Purpose.BASIS:
            wanted = senses_of(column) & {Kind.WET, Kind.DRY}
            return bool(wanted and fold(text)[:1].isalpha() and (kinds != wanted or _is_air_dried(text)))
        if purpose != Purpose.REMARKS and len(text) <= _LONGEST_KIND:
            # "Check" may be a way to pay, "dry" a season, and "Target" a firm.
            of_a_meter = {Kind.CHECK_METER} if _METER.search(tidy(f"{header} {text}")) else set()
            alone = set() if subject_of(text) else {Kind.PLANNED}
            said = kinds & (_OF_A_ROW | of_a_meter | alone) | kinds_in_title(text) & {Kind.WET, Kind.DRY}
            return bool(said & opposites_of(column) - (set() if is_electricity(column.unit) else _DIRECTIONS))
    return False


def others_beside_the_wanted(texts: Collection[str], feed: Feed) -> set[str]:
    """If some rows say that they are the export, then those that say something else are not."""
    wanted = {kind for column in _main_numbers(feed) if is_electricity(column.unit) for kind in senses_of(column)}
    others = {text for text in texts if len(text) > _LONGEST_KIND or not qualifiers(text).kinds & wanted}
    return set(filter(fold, others)) if len(others) < len(texts) else set()


def _is_air_dried(text: str) -> bool:
    """Such a sample still holds water, and one that is free of ash has lost more than its water."""
    return fold(text).startswith(("air", "ad", "daf"))
