"""Further columns that go into a number: time-of-use rates, and whatever the answers add, take off or multiply by.

A stored mapping names one header for a number. The rest follows from each sheet's own headers, so that a rate which
only a later file has is not lost, and a user who chooses the total does not get its rates on top.
"""

import re
from copy import deepcopy
from enum import StrEnum
from itertools import count, takewhile

from methodologies.engine.columns import Column, Number
from methodologies.engine.meters.columns import MULTIPLIER
from methodologies.engine.tables import Table
from methodologies.reading.layout import Layout
from methodologies.reading.lookalikes import (
    could_be,
    has_prices,
    is_electricity,
    kinds_of,
    opposites_of,
    rate_groups,
    senses_of,
    subject_of,
    unit_of,
)
from methodologies.reading.mapping import FileMapping
from methodologies.reading.multipliers import stated_multiplier
from methodologies.reading.qualifiers import Kind, is_unheaded, qualifiers
from methodologies.reading.questions import ALL_COLUMNS, column_key, question_key
from methodologies.reading.words import tidy, word_pattern

_GENERATED = word_pattern(r"generat[a-z]*|produc[a-z]*", r"ผลิต")


class Term(StrEnum):
    """Their targets are like "energy.plus1". The `CHECK` columns must add up to the number, and are not added to it."""

    PLUS = "plus"
    LESS = "less"
    TIMES = "times"
    CHECK = "check"


def term_of(target: str) -> Term | None:
    found = re.fullmatch(rf"({'|'.join(Term)})[0-9]+", target.partition(".")[2])
    return Term(found[1]) if found else None


def unread_headers(layout: Layout, mapping: FileMapping) -> list[str]:
    used = set(map(layout.position, mapping.columns.values()))
    return [header for index, header in enumerate(layout.headers) if index not in used]


def _not_ignored(layout: Layout, mapping: FileMapping) -> list[str]:
    return [header for header in unread_headers(layout, mapping) if mapping.answers.get(column_key(header)) != "ignore"]


def is_weighed(column: Column, mapping: FileMapping) -> bool:
    return {f"{column.name}.gross", f"{column.name}.tare"} <= mapping.columns.keys()


def fed_numbers(table: Table, mapping: FileMapping) -> list[Number]:
    return [column for column in table.numbers if column.name in mapping.columns]


def has_readings(table: Table, mapping: FileMapping) -> bool:
    return any(meter.present in (*mapping.columns, mapping.months) for meter in table.meters)


def title_multiplier(layout: Layout, table: Table, mapping: FileMapping) -> str:
    """A transformer's ratio in a title bears on readings. Amounts under it are in the primary's units already."""
    headers = [mapping.columns[name] for name in table.reading_of if name in mapping.columns]
    return stated_multiplier(layout, headers, with_ratios=has_readings(table, mapping))


def number_for(header: str, layout: Layout, table: Table, mapping: FileMapping) -> Number | None:
    """The number that an unread header is about. Of the export and the import, the one that it does not rule out."""
    fitting = [
        column
        for column in fed_numbers(table, mapping)
        if could_be(table, column, header, mapping.columns[column.name], layout.headers)
    ]
    return min(fitting, key=lambda column: bool(kinds_of(table, header) & opposites_of(column)), default=None)


def rivals_of(column: Number, layout: Layout, table: Table, mapping: FileMapping) -> list[str]:
    """The unread headers that could hold a number, or a part of it, as well as the one that is read."""
    own = mapping.columns[column.name]
    if is_weighed(column, mapping):
        return []
    unread = _not_ignored(layout, mapping)
    fitting = [header for header in unread if number_for(header, layout, table, mapping) is column]
    # A header that is merged over several columns leaves the others with only their subheadings.
    after = layout.headers[(layout.position(own) or 0) + 1 :]
    spanned = [each for each in takewhile(is_unheaded, after) if each in unread and layout.under(each)]
    return [*(header for header in fitting if not _is_something_else(column, table, header, own)), *spanned]


def candidates_for(column: Number, layout: Layout, table: Table, mapping: FileMapping) -> list[str]:
    """For an amount that no header names: those in its unit. A gross one may do, if own use can be taken off it."""
    return [
        header
        for header in unread_headers(layout, mapping)
        if column.amount
        and column.required
        and unit_of(header)
        and could_be(table, column, header)
        and not kinds_of(table, header)
        & {*opposites_of(column), Kind.ASIDE} - ({Kind.GROSS} if column.name != "mass" else set())
    ]


def _is_something_else(column: Number, table: Table, header: str, own: str) -> bool:
    """Beside a header that says that it is the net or the export, fewer others are in question."""
    kinds, senses = kinds_of(table, header), senses_of(column)
    is_sure, claims_to_be = qualifiers(own).kinds & senses, kinds & senses
    return bool(
        kinds & {*opposites_of(column), Kind.DEDUCTION}
        or (Kind.ASIDE in kinds and (is_sure or not claims_to_be))
        or (Kind.TOTAL in kinds and Kind.NET in qualifiers(own).words)
        or (is_sure and not claims_to_be and _GENERATED.search(tidy(header)))
        # Beside the whole, a lone peak is a part of it or its highest value.
        or (qualifiers(header).rate == "peak" and not qualifiers(own).rate)
    )


def with_terms(layout: Layout, table: Table, mapping: FileMapping) -> FileMapping:
    settled = deepcopy(mapping)
    for column in table.numbers:
        if settled.answers.get(question_key(column)) == ALL_COLUMNS and column.name not in settled.columns:
            for header in candidates_for(column, layout, table, settled)[:1]:
                settled.columns[column.name], settled.units[column.name] = header, unit_of(header)
    _turn_into_readings(table, settled)
    for column in fed_numbers(table, settled):
        _add_rates(column, layout, table, settled)
    for column in fed_numbers(table, settled):
        if settled.answers.get(question_key(column)) == ALL_COLUMNS:
            for header in rivals_of(column, layout, table, settled):
                _add(settled, column.name, Term.PLUS, header)
    for header in unread_headers(layout, settled):
        term = {"add": Term.PLUS, "subtract": Term.LESS}.get(settled.answers.get(column_key(header), ""))
        if term and (number := number_for(header, layout, table, settled)):
            _add(settled, number.name, term, header)
    _multiply(layout, table, settled)
    return settled


def _add(mapping: FileMapping, name: str, term: Term, header: str) -> None:
    target = next(each for place in count(1) if (each := f"{name}.{term}{place}") not in mapping.columns)
    mapping.columns[target] = header
    if term != Term.TIMES and (written := unit_of(header)):
        mapping.units[target] = written


def _turn_into_readings(table: Table, mapping: FileMapping) -> None:
    for amount, present in table.reading_of.items():
        if mapping.answers.get(column_key(mapping.columns.get(amount, amount))) == "readings":
            mapping.months = present if mapping.months == amount else mapping.months
            for by_target in (mapping.columns, mapping.units):
                for part in ("", ".unit"):
                    if amount + part in by_target:
                        by_target[present + part] = by_target.pop(amount + part)


def _add_rates(column: Number, layout: Layout, table: Table, mapping: FileMapping) -> None:
    own = mapping.columns[column.name]
    unread = _not_ignored(layout, mapping)
    kinds = qualifiers(own).kinds - {Kind.TOTAL}

    def goes_with(total: str, group: list[str]) -> bool:
        """Rates with no unit beside an amount that has one could be its prices or its demands."""
        subjects = {subject_of(total), subject_of(group[0])} - {""}
        return (
            len(subjects) < 2
            and {qualifiers(each).kinds <= kinds | {Kind.TOTAL} for each in (total, group[0])} == {True}
            and bool(unit_of(group[0]) or not unit_of(total) or total != own)
            and (not unit_of(total) or is_electricity(unit_of(total)))
        )

    for group in rate_groups(table, [own, *unread]):
        if own in group:
            for header in group[1:]:
                _add(mapping, column.name, Term.PLUS, header)
            totals = [each for each in unread if Kind.TOTAL in qualifiers(each).words and not qualifiers(each).rate]
            totals = list(filter(unit_of, totals)) if has_prices(layout.headers) else totals
            if total := next((each for each in totals if goes_with(each, group)), None):
                _add(mapping, column.name, Term.CHECK, total)
            return
        if not qualifiers(own).rate and goes_with(own, group):
            for header in group:
                _add(mapping, column.name, Term.CHECK, header)
            return


def _multiply(layout: Layout, table: Table, mapping: FileMapping) -> None:
    """Beside readings it is the record's own multiplier. An amount is stored multiplied."""
    headers = [header for header in layout.headers if mapping.answers.get(column_key(header)) == "multiply"]
    stated = title_multiplier(layout, table, mapping) if mapping.answers.get("title_multiplier") == "multiply" else ""
    if has_readings(table, mapping):
        names = [] if MULTIPLIER.name in mapping.columns or not (headers or stated) else [MULTIPLIER.name]
        mapping.constants = dict.fromkeys(names, "1") | mapping.constants
    else:
        if mapping.columns.get(MULTIPLIER.name) in headers:
            del mapping.columns[MULTIPLIER.name]
        names = [name for name in table.reading_of if name in (*mapping.columns, mapping.months)]
    for name in names:
        for header in headers:
            _add(mapping, name, Term.TIMES, header)
        if stated:
            mapping.constants[f"{name}.{Term.TIMES}0"] = stated
