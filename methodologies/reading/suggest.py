"""A first mapping for a file, from its headers or from an earlier file like it."""

import hashlib
import re
from collections.abc import Sequence
from contextlib import suppress
from copy import deepcopy
from dataclasses import replace
from functools import partial

from methodologies.engine.columns import Choice, Key, Number, Reference, TimeOfDay
from methodologies.engine.errors import InputError
from methodologies.engine.tables import Table
from methodologies.engine.text import Message
from methodologies.reading.billing import leader_of, settle_billing_columns, share_units
from methodologies.reading.body import distinct_values
from methodologies.reading.cells import split_unit
from methodologies.reading.choosing import QUALIFIED, choose
from methodologies.reading.context import NO_CONTEXT, Context
from methodologies.reading.headers import assign, fits_unit, parts_of, unit_in
from methodologies.reading.layout import Layout, possible_layouts
from methodologies.reading.lookalikes import takes_loads_in
from methodologies.reading.mapping import PARTS, FileMapping
from methodologies.reading.months import has_year, month_columns, month_units
from methodologies.reading.qualifiers import qualifiers
from methodologies.reading.questions import OTHER_TEXTS
from methodologies.reading.sheets import Sheet
from methodologies.reading.stated_units import has_multiplier, stated_units, units_of_electricity
from methodologies.reading.statuses import NOT_RECEIVED, STATUS_HEADERS
from methodologies.reading.unit_names import is_unit, parse_unit
from methodologies.reading.words import fold, folded, has_thai, spellings, tidy

_UNIT_HEADERS = folded("unit|units|uom|หน่วย|หน่วยนับ")
_STATED_ORDERS = {"month_first": r"mm?[/.-]dd?[/.-]yy", "year_first": r"(?<!y)yy[/.-]mm?[/.-]dd?"}
# These hold for one file only.
_PASSING_ANSWERS = (
    *("year", "overlapping_sheets", "hidden_sheets", "short_rows", "split_numbers"),
    *("struck_rows", "marked_rows", "rate_totals", "blank_rates", "file_total"),
)


def targets_of(table: Table) -> dict[str, Message]:
    """Everything that a column of a file can feed, with its label."""
    targets = {}
    for column in table.columns:
        targets[column.name] = label = column.full_label
        for part in parts_of(column):
            targets[f"{column.name}.{part}"] = Message("{label}: {answer}", label=label, answer=Message(PARTS[part]))
    return targets


def is_named_for(name: str, table: Table) -> bool:
    return fold(name) in map(fold, (table.name, *spellings(table.label, has_thai(name))))


def is_for_another_table(sheet: Sheet, table: Table, context: Context) -> bool:
    return fold(sheet.name) in {fold(name) for name in context.tables if name != table.name}


def suggest_mapping(
    sheets: Sequence[Sheet],
    table: Table,
    context: Context = NO_CONTEXT,
    remembered: Sequence[FileMapping] = (),
    *,
    header_row: int | None = None,
    sheet_names: Sequence[str] = (),
) -> FileMapping:
    """The first of `remembered` that was made for the same headers is taken over, and keeps its signature."""
    chosen = [sheet for sheet in sheets if sheet.name in sheet_names]
    candidates = chosen or _candidate_sheets(sheets, table, context)
    layouts = [
        [each for each in possible_layouts(sheet) if header_row in (None, each.row)] or [Layout(sheet, header_row or 1)]
        for sheet in candidates
    ]
    for earlier in remembered:
        alike = [next((each for each in own if _signature(table, each) == earlier.signature), None) for own in layouts]
        if found := [each for each in alike if each]:
            return _taken_over(earlier, _from_headers(sheets, table, found), chosen)
    best = [_best(table, own) for own in layouts]
    mapping = _from_headers(sheets, table, best if chosen else _holding_the_table(table, best))
    for earlier in remembered[::-1]:
        mapping.values |= {
            target: dict(values)
            for target, values in earlier.values.items()
            if earlier.columns.get(target) == mapping.columns.get(target)
        }
    return mapping


def _candidate_sheets(sheets: Sequence[Sheet], table: Table, context: Context) -> list[Sheet]:
    named = [sheet for sheet in sheets if is_named_for(sheet.name, table)]
    if named and not context.tables:
        return named
    own = [sheet for sheet in sheets if not is_for_another_table(sheet, table, context)] or list(sheets)
    return [sheet for sheet in own if not sheet.hidden or sheet in named] or own


def _holding_the_table(table: Table, layouts: Sequence[Layout]) -> list[Layout]:
    """A sheet that lacks one header, or only optional ones, is kept too, so that its rows are missed aloud."""
    best = max(layouts, key=lambda each: _fit(table, each))
    wanted, first = set(choose(table, best)), table.columns[0].name
    needed = {column.name for column in table.columns if column.required}

    def alike(layout: Layout) -> bool:
        found = set(choose(table, layout))
        if _across(table, best):
            return _across(table, layout)
        enough = len(wanted - found) <= 1 or needed <= {target.partition(".")[0] for target in found}
        return first in found and enough and bool(layout.sheet.head[layout.last_header_row :])

    return [layout for layout in layouts if layout is best or alike(layout)]


def _across(table: Table, layout: Layout) -> bool:
    months = month_columns(layout.headers) if table.is_log and table.numbers else {}
    enough = len(months) > 2 or (len(months) == 2 and not any(text[:1].isdigit() for text in months.values()))
    return enough and "date" not in assign(table, layout.headers)


def _best(table: Table, layouts: Sequence[Layout]) -> Layout:
    """A tall header may carry on from the best short one. It starts elsewhere only if that one has no unit."""
    short = max((each for each in layouts if each.height <= 2), key=partial(_fit, table))
    is_whole = any(is_unit(match.unit) for match in choose(table, short).values())
    tall = [each for each in layouts if each.height > 2 and table.is_log and (each.row == short.row or not is_whole)]
    return max((short, *tall), key=partial(_fit, table))


def _fit(table: Table, layout: Layout) -> tuple[float, int]:
    """How well a row does as the header. Where none is known, the first row that is filled across is taken."""
    found = choose(table, layout, if_dated=True)
    points: float = len(found) + sum(is_unit(match.unit) for match in found.values()) / 4
    # A row that tells net from gross, or one rate from another, belongs to the header.
    points += any(match.rank == QUALIFIED for match in found.values()) / 4
    points += any(qualifiers(match.header).rate for match in found.values()) / 4
    if _across(table, layout):
        points += 2 + all(map(has_year, month_columns(layout.headers).values())) / 4
    filled = sum(map(bool, layout.header_rows[0])) if layout.header_rows else 0
    return points - (layout.height - 1) / 16, 0 if points else min(filled, 3)


def _signature(table: Table, layout: Layout) -> str:
    months = month_columns(layout.headers)
    headers = sorted(header for index, header in enumerate(layout.headers) if index not in months)
    described = "\n".join([table.name, *headers, *sorted(units_over(layout))])
    return hashlib.sha256(described.encode()).hexdigest()[:32]


def units_over(layout: Layout) -> set[str]:
    """The units that a sheet states in its titles and in its months' headers."""
    return _units_in_titles(layout) | month_units(layout.headers)


def _units_in_titles(layout: Layout) -> set[str]:
    """Over time-of-use rates, a utility's title has its unit in the midst of its words."""
    by_rate = sum(bool(qualifiers(header).rate) and not unit_in(header) for header in layout.headers) > 1
    return stated_units(layout.titles) or (units_of_electricity(layout.titles) if by_rate else set())


def _taken_over(earlier: FileMapping, fresh: FileMapping, chosen: Sequence[Sheet]) -> FileMapping:
    mapping = replace(
        deepcopy(earlier),
        sheets=[sheet.name for sheet in chosen] or fresh.sheets,
        header_row=fresh.header_row,
        header_height=fresh.header_height,
        answers={key: answer for key, answer in earlier.answers.items() if not _is_passing(key)},
    )
    if mapping.months in fresh.units:
        mapping.units[mapping.months] = fresh.units[mapping.months]
    for header, texts in fresh.skip.items():
        mapping.skip.setdefault(header, texts)
    return mapping


def _is_passing(key: str) -> bool:
    return key in _PASSING_ANSWERS or key.endswith(f"={OTHER_TEXTS}")


def _from_headers(sheets: Sequence[Sheet], table: Table, layouts: Sequence[Layout]) -> FileMapping:
    layout = layouts[0]
    found = choose(table, layout)
    mapping = FileMapping([each.sheet.name for each in layouts], layout.row, layout.height)
    mapping.signature = _signature(table, layout)
    mapping.columns = {target: match.header for target, match in found.items()}
    for target, match in found.items():
        if match.unit and isinstance(table.by_name[target.partition(".")[0]], Number):
            mapping.units[target] = match.unit
    if _across(table, layout):
        _spread_over_months(mapping, table, layout)
    _drop_idle_parts(mapping, layout)
    _find_times(mapping, table, layout)
    settle_billing_columns(mapping, table, layout)
    _find_units(mapping, table, layout)
    share_units(mapping, table)
    dates = mapping.columns.get("date", "\0")
    for order, form in _STATED_ORDERS.items():
        if re.search(form, " ".join([dates, *layout.under(dates)]).lower()):
            mapping.answers["date_order"] = order
    for header in layout.headers if takes_loads_in(table) else ():
        if fold(header) in STATUS_HEADERS and header not in mapping.columns.values():
            texts = [text for text in distinct_values(sheets, mapping, header) if fold(text) in NOT_RECEIVED]
            mapping.skip |= {header: texts} if texts else {}
    return mapping


def _spread_over_months(mapping: FileMapping, table: Table, layout: Layout) -> None:
    stated = sorted(units_over(layout)) or [text for header in layout.headers[:3] for text in layout.sample(header)]
    best = min(table.quantities, key=lambda column: (not column.required, not _fits_any(column, stated)))
    mapping.months = best.name
    # What looked like the number's own column is its unit, its yearly total or the heading of the row labels.
    mapping.columns.pop(mapping.months, None)
    mapping.units.pop(mapping.months, None)
    if units := month_units(layout.headers):
        mapping.units[mapping.months] = min(units)
    kinds = [each for each in table.columns if isinstance(each, (Choice, Key, Reference)) and each.required]
    lacking = [column.name for column in kinds if column.name not in mapping.columns]
    if len(lacking) == 1 and 0 not in month_columns(layout.headers):
        mapping.columns.setdefault(lacking[0], layout.headers[0])


def _drop_idle_parts(mapping: FileMapping, layout: Layout) -> None:
    idle = [] if {"mass.gross", "mass.tare"} <= set(mapping.columns) else ["mass.gross", "mass.tare"]
    dates = layout.sample(mapping.columns.get("date", "\0"))[:1]
    if dates and has_year(dates[0]) and not tidy(dates[0]).isdigit():
        idle.append("date.year")
    if dates and ":" in dates[0]:
        idle.append("date.time")
    for target in idle:
        mapping.columns.pop(target, None)
        mapping.units.pop(target, None)


def _find_times(mapping: FileMapping, table: Table, layout: Layout) -> None:
    """A log whose time of day is optional takes it from the dates, where they carry it."""
    if isinstance(table.by_name.get("time"), TimeOfDay):
        if "date" not in mapping.columns and "time" in mapping.columns:
            mapping.columns["date"] = mapping.columns["time"]
        dates = layout.sample(mapping.columns.get("date", "\0"))
        if any(":" in text and not text.endswith((" 00:00", "00:00:00")) for text in dates):
            mapping.columns.setdefault("time", mapping.columns["date"])


def _find_units(mapping: FileMapping, table: Table, layout: Layout) -> None:
    """A unit that is not in the header may be in a column of its own, in the cells, or in a title."""
    fed = {target.partition(".")[0] for target in (*mapping.columns, mapping.months)}
    numbers = [column for column in table.numbers if column.name in fed and (column.unit or column.unit_column)]
    # An amount's readings and its invoice follow its unit.
    numbers = [column for column in numbers if leader_of(column, table, fed) is column]
    unused = [header for header in layout.headers if header not in mapping.columns.values()]
    of_units = next(
        (each for each in unused if fold(each) in _UNIT_HEADERS and any(map(is_unit, layout.sample(each)))), ""
    )
    lacking = [each for each in numbers if not any(target.partition(".")[0] == each.name for target in mapping.units)]
    in_titles = set() if has_multiplier(layout.titles) else _units_in_titles(layout)
    wanting = lacking or [each for each in numbers if _fits_any(each, layout.sample(of_units or "\0"))] or numbers
    for column in wanting:
        in_cells = {split_unit(text)[1] for text in layout.sample(mapping.columns.get(column.name, "\0"))[:10]} - {""}
        alone = len(wanting) == 1
        if column.unit_column in mapping.columns:
            continue
        if column in lacking and len(in_cells) == 1:
            mapping.units[column.name] = in_cells.pop()
        elif of_units and alone and not column.unit_column:
            mapping.columns[f"{column.name}.unit"] = of_units
        elif column in lacking and alone and len(in_titles) == 1:
            mapping.units[column.name] = in_titles.pop()
    for target, text in mapping.units.items():
        with suppress(InputError):
            mapping.units[target] = parse_unit(text)


def _fits_any(column: Number, units: Sequence[str]) -> bool:
    return any(fits_unit(column, text) for text in set(filter(is_unit, units)))
