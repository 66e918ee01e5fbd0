"""The header for each target, where the first that fits is not the right one or no header fits by its name."""

from methodologies.engine.columns import Number
from methodologies.engine.tables import Table
from methodologies.reading.dates import is_date
from methodologies.reading.headers import Match, assign
from methodologies.reading.layout import Layout
from methodologies.reading.lookalikes import (
    contrary_words,
    could_be,
    is_named_for_column,
    kinds_of,
    opposites_of,
    rate_groups,
    senses_of,
    subject_of,
    unit_of,
)
from methodologies.reading.qualifiers import Kind, is_unheaded, qualifiers
from methodologies.reading.words import fold, folded

# That of a header which was chosen for its qualifiers.
QUALIFIED = 70
_ANY_WEIGHT = folded("weight|น้ำหนัก")


def choose(table: Table, layout: Layout, *, if_dated: bool = False) -> dict[str, Match]:
    """A header in view comes before a hidden one. Of time-of-use columns, the first stands for all.

    `if_dated` spares the slow part for a row that has no dates, and so is hardly a log's header.
    """
    headers = sorted(layout.headers, key=layout.is_hidden)
    chosen = assign(table, headers)
    if table.is_log and "date" not in chosen and (dated := _unheaded_dates(layout)):
        chosen["date"] = Match(0, "date", dated, "", "")
    if if_dated and table.is_log and "date" not in chosen:
        return chosen
    if any(qualifiers(header).words or qualifiers(header).rate for header in headers):
        _choose_weighings(table, headers, chosen)
        groups = rate_groups(table, headers)
        for column in table.numbers:
            _choose_by_sense(table, column, headers, groups, chosen)
        for group in groups:
            _choose_rates(table, group, chosen)
    if "mass.tare" in chosen and "mass.gross" not in chosen and "mass" in chosen and chosen["mass"].name in _ANY_WEIGHT:
        chosen["mass.gross"] = chosen.pop("mass")
    return chosen


def _unheaded_dates(layout: Layout) -> str:
    """Utilities leave the corner above their dates blank."""
    below: list[str] = next(iter(layout.sheet.head[layout.last_header_row :]), [])
    for header, cell in zip(layout.headers, below, strict=False):
        if is_unheaded(header) and is_date(cell, months=True):
            return header
    return ""


def _take(chosen: dict[str, Match], target: str, header: str) -> None:
    for other in [other for other, match in chosen.items() if match.header == header]:
        del chosen[other]
    chosen[target] = Match(QUALIFIED, target, header, fold(qualifiers(header).rest), unit_of(header))


def _choose_weighings(table: Table, headers: list[str], chosen: dict[str, Match]) -> None:
    mass = table.by_name.get("mass")
    if isinstance(mass, Number) and not mass.unit_column:
        named = [header for header in headers if is_named_for_column(table, mass, header)]
        found = {
            f"mass.{kind}": [header for header in named if qualifiers(header).kinds == {kind}]
            for kind in (Kind.GROSS, Kind.TARE)
        }
        if all(target in chosen or len(fitting) == 1 for target, fitting in found.items()):
            for target in sorted(found.keys() - chosen.keys()):
                _take(chosen, target, found[target][0])


def _choose_by_sense(
    table: Table, column: Number, headers: list[str], groups: list[list[str]], chosen: dict[str, Match]
) -> None:
    """The net column in place of the gross one, if just one header says that it is what the column wants."""
    senses, own = senses_of(column), chosen[column.name].header if column.name in chosen else ""
    if column.billing or not senses:
        return
    if own and not contrary_words(table, column, own) and qualifiers(own).kinds != {Kind.TOTAL}:
        return
    if not own and any(meter.amount is column and meter.previous in chosen for meter in table.meters):
        return
    used = {match.header for match in chosen.values()}
    leaders = {group[0] for group in groups}
    fitting = [
        header
        for header in headers
        if header not in used
        and (header in leaders or not qualifiers(header).rate)
        and (kinds := kinds_of(table, header)) & senses
        and not kinds & {*opposites_of(column), Kind.ASIDE}
        and could_be(table, column, header, own, headers)
        and (own or column.required or _has_a_name_of(table, column, header))
    ]
    if len(fitting) == 1:
        for target in [target for target in chosen if target.partition(".")[2].isdigit()]:
            if chosen[target].target == column.name:
                del chosen[target]
        _take(chosen, column.name, fitting[0])


def _has_a_name_of(table: Table, column: Number, header: str) -> bool:
    """Or of another number in its unit: "energy, import" is the import, as "energy, export" is the export."""
    return any(is_named_for_column(table, each, header) for each in table.quantities if each.unit == column.unit)


def _choose_rates(table: Table, group: list[str], chosen: dict[str, Match]) -> None:
    first = group[0]
    if taken := [target for target, match in chosen.items() if match.header in group]:
        for target in taken:
            del chosen[target]
        _take(chosen, min(taken, key=len), first)
        return
    named = [column for column in table.numbers if is_named_for_column(table, column, first)]
    bare = [] if subject_of(first) else [meter.amount for meter in table.meters[:1]]
    for column in (named or bare)[:1]:
        if column.name not in chosen:
            _take(chosen, column.name, first)
