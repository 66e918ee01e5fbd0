"""Whether a mapping fits a file and a table, before any row is read."""

from collections.abc import Iterator, Sequence
from copy import deepcopy

from methodologies.engine.columns import Column, Number
from methodologies.engine.errors import Problem
from methodologies.engine.meters.columns import MULTIPLIER, MeterNumber
from methodologies.engine.tables import Table
from methodologies.engine.text import Message, verbatim
from methodologies.reading.billing import could_hold
from methodologies.reading.context import Context
from methodologies.reading.dates import is_date
from methodologies.reading.headers import fits_unit, matches, parts_of, readings, resembles, unit_in
from methodologies.reading.layout import Layout
from methodologies.reading.limits import excerpt
from methodologies.reading.lookalikes import could_be, opposites_of, senses_of, unit_of
from methodologies.reading.mapping import FileMapping
from methodologies.reading.months import month_fault
from methodologies.reading.qualifiers import Kind, qualifiers
from methodologies.reading.questions import ALL_COLUMNS, Question, column_key, question_key
from methodologies.reading.terms import candidates_for, has_readings, is_weighed, rivals_of, term_of, unread_headers

NO_COLUMN = "none"


def with_answers(mapping: FileMapping, table: Table, headers: Sequence[str]) -> FileMapping:
    """The mapping with the columns that its answers chose, and with no blank entries."""
    settled = deepcopy(mapping)
    settled.columns = {target: header for target, header in mapping.columns.items() if header}
    settled.constants = {target: text for target, text in mapping.constants.items() if text.strip()}
    for column in table.columns:
        header = mapping.answers.get(question_key(column), "")
        if header in headers and header != settled.columns.get(column.name):
            settled.columns[column.name] = header
            if isinstance(column, Number) and (unit_of(header) or unit_in(header)):
                settled.units[column.name] = unit_of(header) or unit_in(header)
        elif header == NO_COLUMN and isinstance(column, Number):
            settled.columns.pop(column.name, None)
    return settled


def is_fed(column: Column, table: Table, mapping: FileMapping) -> bool:
    name = column.name
    return (
        name in (*mapping.columns, *mapping.constants, mapping.months)
        or (name == "date" and bool(mapping.months))
        or table.reading_of.get(name, name) in (*mapping.columns, mapping.months)
        or is_weighed(column, mapping)
        or any(number.unit_column == name and mapping.units.get(number.name) for number in table.numbers)
    )


def is_chosen(column: Column, layout: Layout, mapping: FileMapping) -> bool:
    """Whether the user has said which header holds it. A mapping with no signature is wholly the user's."""
    given = not mapping.signature and column.name in mapping.columns
    return given or _is_answered(column, layout, mapping)


def _is_answered(column: Column, layout: Layout, mapping: FileMapping) -> bool:
    return mapping.answers.get(question_key(column)) in (*layout.headers, NO_COLUMN, ALL_COLUMNS)


def which_column(column: Column, rivals: Sequence[str], layout: Layout, mapping: FileMapping) -> Question:
    headers = list(dict.fromkeys([mapping.columns[column.name], *rivals]))
    message = Message("Several columns could hold {label}. Which one does?", label=Message(column.label))
    choices = {
        each: Message("{header} (hidden)", header=each) if layout.is_hidden(each) else verbatim(each)
        for each in headers
    }
    return Question(
        question_key(column),
        message,
        choices | _adding_up(column, headers),
        layout.sheet.place,
        layout.row,
        column.name,
    )


def _adding_up(column: Column, headers: Sequence[str]) -> dict[str, Message]:
    """Not of a net amount and a total, say, which are two ways to give the same thing."""
    kinds = {frozenset(qualifiers(header).words) for header in headers}
    are_parts = isinstance(column, Number) and column.amount and len(headers) > 1 and len(kinds) == 1
    return {ALL_COLUMNS: Message("Each holds a part: add them up")} if are_parts else {}


def header_questions(layout: Layout, table: Table, mapping: FileMapping) -> Iterator[Question]:
    """An optional column would be dropped in silence if its header were misspelt or there were two of it."""
    unused = unread_headers(layout, mapping)
    for column in table.columns:
        if _is_answered(column, layout, mapping):
            continue
        if column.name in mapping.columns:
            if twins := _twins(column, unused, layout, table, mapping):
                rivals = rivals_of(column, layout, table, mapping) if isinstance(column, Number) else []
                yield which_column(column, [*twins, *rivals], layout, mapping)
        elif near := _near(column, unused, layout, table, mapping):
            message = Message(
                "'{header}' looks like the header of {label} ({name}). Does that column hold it?",
                header=near[0],
                label=Message(column.label),
                name=column.name,
            )
            parts = candidates_for(column, layout, table, mapping) if isinstance(column, Number) else []
            choices = {**{each: verbatim(each) for each in near}, **_adding_up(column, parts), NO_COLUMN: Message("No")}
            yield Question(question_key(column), message, choices, layout.sheet.place, layout.row, column.name)


def _twins(column: Column, unused: Sequence[str], layout: Layout, table: Table, mapping: FileMapping) -> list[str]:
    """Those with the same name, unless their other words say that they are something else."""
    header = mapping.columns[column.name]
    names = {match.name for match in matches(table, [header])} or {name for name, _unit in readings(header)}
    opposed = opposites_of(column) - qualifiers(header).kinds if isinstance(column, Number) else set()
    return [
        each
        for each in unused
        if any(name in names for name, _unit in readings(each))
        and layout.sample(each)
        and not qualifiers(each).kinds & opposed
        and not (isinstance(column, Number) and unit_of(each) and not fits_unit(column, unit_of(each)))
        and column_key(each) not in mapping.answers
    ]


def _near(column: Column, unused: Sequence[str], layout: Layout, table: Table, mapping: FileMapping) -> list[str]:
    # Beside an amount, a multiplier has a question of its own. So has a column that could be that amount.
    if is_fed(column, table, mapping) or (column is MULTIPLIER and not has_readings(table, mapping)):
        return []
    if isinstance(column, MeterNumber) and column.role != "invoiced" and column.of.name in mapping.columns:
        rivals = rivals_of(column.of, layout, table, mapping)
        unused = [header for header in unused if header not in rivals]
    in_its_unit = candidates_for(column, layout, table, mapping) if isinstance(column, Number) else []
    return [
        header
        for header in unused
        if header in in_its_unit
        or (resembles(table, header, column) and could_hold(column, header, layout))
        or (isinstance(column, Number) and layout.sample(header) and _flows_its_way(table, column, header))
    ]


def _flows_its_way(table: Table, column: Number, header: str) -> bool:
    """Beside the export, anything that was bought may be the import."""
    kinds = qualifiers(header).kinds
    says_so = kinds & senses_of(column) & {Kind.IMPORT, Kind.EXPORT} and not kinds & {*opposites_of(column), Kind.ASIDE}
    return bool(column.amount and says_so and could_be(table, column, header))


def mapping_problems(layout: Layout, table: Table, mapping: FileMapping, context: Context) -> Iterator[Problem]:
    place = layout.sheet.place
    for target in (*mapping.columns, *mapping.constants, *mapping.values, *mapping.units):
        if not _is_target(table, target):
            yield Problem(Message("This table has no such column."), place, column=excerpt(target))
    for header in (*mapping.columns.values(), *mapping.skip):
        if layout.position(header) is None:
            yield Problem(Message("No column is headed '{header}'.", header=excerpt(header)), place, layout.row)
    for column in table.columns:
        if column.required and not is_fed(column, table, mapping):
            cause = Message(
                "The column {label} is missing. The headers found are: {headers}.",
                label=Message(column.label),
                headers=[excerpt(header, 30) for header in layout.headers[:15]],
            )
            yield Problem(cause, place, layout.row, column.name)
    if mapping.months and not (table.is_log and isinstance(table.by_name.get(mapping.months), Number)):
        yield Problem(Message("This table has no such column."), place, column=excerpt(mapping.months))
    elif mapping.months and (fault := month_fault(layout.headers, list(mapping.columns.values()), context)):
        yield Problem(fault, place, layout.row)
    yield from _records_above(layout, mapping)


def _is_target(table: Table, target: str) -> bool:
    name, _dot, part = target.partition(".")
    column = table.by_name.get(name)
    is_further = isinstance(column, Number) and (part.isdigit() or term_of(target) is not None)
    return column is not None and (part in ("", *parts_of(column)) or is_further)


def _records_above(layout: Layout, mapping: FileMapping) -> Iterator[Problem]:
    at = layout.position(mapping.columns.get("date", "\0"))
    for line, row in enumerate(layout.sheet.head[: max(layout.row, 1) - 1], 1):
        full = sum(map(bool, row)) >= max(len(mapping.columns), 2)
        if full and at is not None and at < len(row) and is_date(row[at]) and _has_amount(row):
            cause = Message("This looks like a record, but the header is below it, in row {line}.", line=layout.row)
            yield Problem(cause, layout.sheet.place, line)
            return


def _has_amount(row: Sequence[str]) -> bool:
    return any(cell.replace(",", "").replace(".", "", 1).isdigit() for cell in row)
