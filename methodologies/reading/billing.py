"""Which of a file's columns really are meter readings, an invoice or a bill's first day, and in what unit."""

import re
from collections.abc import Collection

from methodologies.engine.columns import Column, Day, Number
from methodologies.engine.meters.columns import MeterNumber
from methodologies.engine.tables import Table
from methodologies.reading.dates import is_date
from methodologies.reading.headers import fits_unit, unit_in
from methodologies.reading.layout import Layout
from methodologies.reading.mapping import FileMapping
from methodologies.reading.qualifiers import Kind, qualifiers
from methodologies.reading.words import tidy

_MONEY = re.compile("บาท|฿|[$]|baht|thb|usd", re.IGNORECASE)
_NO_READING = {Kind.GROSS, Kind.TOTAL, Kind.PLANNED, Kind.AUXILIARY}
_NUMBER_OR_FORMULA = re.compile(r"=.*|[-+(]?[\d.,' ]+([eE][-+]?\d+)?( ?\D+\d?)?")


def settle_billing_columns(mapping: FileMapping, table: Table, layout: Layout) -> None:
    """These headers are everyday words: "From" may be a place, and "Invoiced" a price or a tick."""
    for name in table.billing.intersection(mapping.columns):
        if _holds_something_else(table.by_name[name], mapping.columns[name], layout):
            del mapping.columns[name]
            mapping.units.pop(name, None)


def _holds_something_else(column: Column, header: str, layout: Layout) -> bool:
    texts = [text for text in map(tidy, layout.sample(header)) if text.strip("-")]
    if isinstance(column, Day):
        return bool(texts) and not any(text[:1].isdigit() or is_date(text) for text in texts)
    if isinstance(column, Number):
        return bool(_MONEY.search(header)) or (bool(texts) and not any(map(_NUMBER_OR_FORMULA.fullmatch, texts)))
    return False


def could_hold(column: Column, header: str, layout: Layout) -> bool:
    """Whether to ask about a header that only resembles the column's. An invoice's number resembles its amount."""
    if not column.billing:
        return True
    if isinstance(column, MeterNumber):
        written = unit_in(header)
        kinds = qualifiers(header).kinds
        if _holds_something_else(column, header, layout) or (kinds & _NO_READING and Kind.RUNNING not in kinds):
            return False
        return fits_unit(column, written) if written else column.name in ("previous", "present")
    return (
        isinstance(column, (Day, Number))
        and bool(layout.sample(header))
        and not _holds_something_else(column, header, layout)
    )


def leader_of(column: Number, table: Table, fed: Collection[str]) -> Number:
    """Of an amount, its readings and its invoice, the first that the file has."""
    amount = column.of if isinstance(column, MeterNumber) else column
    family = [each for each in table.numbers if (each.of if isinstance(each, MeterNumber) else each) is amount]
    return next((each for each in family if each.name in fed), column)


def share_units(mapping: FileMapping, table: Table) -> None:
    """A bill states its unit once. An invoice's bare number could be a price, so it must state its own."""
    for meter in table.meters:
        family = (meter.amount.name, meter.present, meter.previous, meter.rollover)
        if known := next((mapping.units[name] for name in family if mapping.units.get(name)), ""):
            mapping.units |= {
                name: known for name in family[1:] if name in mapping.columns and name not in mapping.units
            }
        if of_units := next(filter(None, (mapping.columns.get(f"{name}.unit") for name in family)), ""):
            mapping.columns |= {f"{name}.unit": of_units for name in family[1:] if name in mapping.columns}
