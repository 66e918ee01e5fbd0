"""Which headers could hold a number, and which of them say that they hold something else."""

import re
from collections.abc import Collection, Sequence
from functools import lru_cache

from methodologies.engine.columns import Number
from methodologies.engine.errors import InputError
from methodologies.engine.meters.columns import TARIFF, MeterNumber
from methodologies.engine.tables import Table
from methodologies.engine.units import unit
from methodologies.reading.headers import fits_unit, matches, readings, unit_in
from methodologies.reading.qualifiers import Kind, is_unheaded, qualifiers
from methodologies.reading.questions import Clues
from methodologies.reading.unit_names import is_unit, parse_unit
from methodologies.reading.words import fold

_OPPOSITES = {
    Kind.NET: {Kind.GROSS, Kind.TARE},
    Kind.WET: {Kind.DRY, Kind.AFTER_DEDUCTION},
    Kind.DRY: {Kind.WET},
    Kind.EXPORT: {Kind.IMPORT, Kind.AUXILIARY, Kind.BEFORE_DEDUCTION},
    Kind.IMPORT: {Kind.EXPORT},
}
_NEVER_AN_AMOUNT = {Kind.DEDUCTION, Kind.RUNNING, Kind.CHECK_METER, Kind.PLANNED, Kind.EXTREME, Kind.MONEY}
# These names say only what is measured, not of what. So any column in such a unit could be the one.
_MEASURES = ("mass", "quantity", "volume", "normal_volume", "energy")
_NUMBERING = re.compile(r"#? ?[0-9]+|(?<![A-Za-z])[A-Z](?![A-Za-z])")


def senses_of(column: Number) -> set[Kind]:
    """A mass is that of the load as it was weighed, unless its column says otherwise."""
    amount = column.of if isinstance(column, MeterNumber) else column
    return set(map(Kind, amount.senses or (("net", "wet") if amount.name == "mass" else ())))


def takes_loads_in(table: Table) -> bool:
    """As against compost or ash, of which every load goes out."""
    mass = table.by_name.get("mass")
    return isinstance(mass, Number) and Kind.EXPORT not in senses_of(mass)


def opposites_of(column: Number) -> set[Kind]:
    opposed = {kind for sense in senses_of(column) for kind in _OPPOSITES[sense]}
    return opposed | _NEVER_AN_AMOUNT if column.amount else opposed


def kinds_of(table: Table, header: str) -> set[Kind]:
    """A weighbridge's "weight in" is gross, although it does not say so."""
    parts = {match.target.partition(".")[2] for match in matches(table, [header])}
    return qualifiers(header).kinds | {kind for kind in (Kind.GROSS, Kind.TARE) if kind in parts}


def contrary_words(table: Table, column: Number, header: str) -> dict[Kind, str]:
    """Those of a header that say that it is not this column. The words of the column's own names say no such thing."""
    own = [match.name for match in matches(table, [header]) if match.target == column.name]
    opposed, words = opposites_of(column), qualifiers(header).words
    return {
        kind: word for kind, word in words.items() if kind in opposed and not any(fold(word) in name for name in own)
    }


@lru_cache(maxsize=4096)
def unit_of(header: str) -> str:
    """In the engine's spelling, wherever in the header it stands. Empty if there is none that Husk knows."""
    _words, rate, rest = qualifiers(header)
    # The H of the holiday rate is no hour.
    written = [rest.strip("[]() "), *(text for _name, text in readings(rest if rate else header) + readings(rest))]
    return next((parse_unit(text, Clues()) for text in written if is_unit(text)), "")


def subject_of(header: str) -> str:
    """A header without its unit and its qualifiers, folded. Empty if it has nothing else."""
    rest = qualifiers(header).rest
    if is_unit(rest.strip("[]() ")):
        return ""
    return next((name for name, written in readings(rest) if is_unit(written)), fold(rest))


def is_named_for_column(table: Table, column: Number, header: str) -> bool:
    """Whether it has one of the column's names, with or without its qualifiers."""
    without_rate = " ".join([*qualifiers(header).words.values(), qualifiers(header).rest])
    return any(match.target == column.name for match in matches(table, [header, qualifiers(header).rest, without_rate]))


def could_be(table: Table, column: Number, header: str, own: str = "", headers: Collection[str] = ()) -> bool:
    """Whether a header is about the same thing as a column, whatever its qualifiers.

    `own` is the header that feeds the column so far, and `headers` are all those of the file.
    """
    found, written = qualifiers(header), unit_of(header)
    if is_unheaded(header) or Kind.MONEY in found.words:
        return False
    if not _is_like(column, written, unit_of(own)) if written else unit_in(found.rest):
        return False
    qualified = bool(found.words or found.rate)
    if is_named_for_column(table, column, header) and (qualified or (column.amount and bool(written))):
        return True
    if not column.amount:
        return qualified and bool(own) and subject_of(header) == subject_of(own) != ""
    if own and _unnumbered(header) == _unnumbered(own) != "":
        return True
    if found.rate and qualifiers(own).rate and not found.rest:
        return True
    if written:
        return column.name in _MEASURES or is_electricity(column.unit) or _mentions(column, header, own)
    return bool(
        found.kinds & senses_of(column) or (not found.rest and found.kinds - {Kind.TOTAL} and not has_prices(headers))
    )


def has_prices(headers: Collection[str]) -> bool:
    """Beside those, a bare "Gross" or "Total" is money."""
    return any(Kind.MONEY in qualifiers(header).words for header in headers)


def _is_like(column: Number, written: str, own: str) -> bool:
    """Heat and electricity are both energy, but no plant keeps one in the other's units."""
    if not fits_unit(column, written):
        return False
    try:
        usual = column.declared_unit(own) if own else column.declared_unit(written)
    except InputError:
        return False
    return unit(written).fits(unit(usual)) and is_electricity(written) == is_electricity(own or usual)


def is_electricity(written: str) -> bool:
    return written.endswith("Wh")


def _unnumbered(header: str) -> str:
    """The same for Meter 1 and Meter 2."""
    return subject_of(_NUMBERING.sub("", qualifiers(header).rest))


def _mentions(column: Number, header: str, own: str) -> bool:
    subject = subject_of(header)
    return not subject or any(
        name and fold(name) in subject for name in (column.name, subject_of(own), *column.aliases)
    )


def rate_groups(table: Table, headers: Sequence[str]) -> list[list[str]]:
    """Columns of electricity that differ only in their time-of-use rate, two or more at a time."""
    groups: dict[tuple[str, frozenset[Kind]], dict[str, str]] = {}
    for header in headers if TARIFF.name in table.billing else ():
        if (found := qualifiers(header)).rate and Kind.MONEY not in found.words:
            written = unit_of(header)
            if is_electricity(written) if written else not unit_in(found.rest):
                kinds = frozenset(found.kinds - {Kind.TOTAL})
                groups.setdefault((subject_of(header), kinds), {}).setdefault(found.rate, header)
    found_groups = [list(group.values()) for group in groups.values() if len(group) > 1]
    # Among rates that state their unit, a bare "Holidays" counts days.
    return [stating if len(stating := list(filter(unit_of, group))) > 1 else group for group in found_groups]
