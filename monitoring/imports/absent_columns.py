"""A column that a file does not have says nothing: it is not compared, and a correction keeps its held value."""

from collections.abc import Collection, Iterator
from contextlib import suppress
from decimal import Decimal
from typing import Any

from methodologies.engine.columns import Number
from methodologies.engine.errors import InputError, Problem
from methodologies.engine.meters.columns import MULTIPLIER, Meter
from methodologies.engine.numbers import settle
from methodologies.engine.tables import Row, Table
from methodologies.engine.text import Message
from methodologies.engine.units import conversion


def lacking_columns(table: Table, columns: Collection[str]) -> frozenset[str]:
    """A register's key always speaks: an entry with no "valid from" date is another than one that has it."""
    key = () if table.is_log else (*table.key, "from")
    return frozenset(table.by_name).difference(columns, key)


def as_the_file_has_it(table: Table, held: Row, lacking: frozenset[str]) -> Row:
    """A file with amounts alone is held against the amounts that the readings give."""
    if lacking.isdisjoint(held.values):
        return held
    values, units = {name: value for name, value in held.values.items() if name not in lacking}, dict(held.units)
    for meter in table.meters:
        name = meter.amount.name
        if meter.present in lacking and meter.present in held.values and name not in (*lacking, *held.values):
            amount = meter.worked_out(table.converted(held))
            if amount is not None:
                values[name], units[name] = amount, meter.amount.unit
    return Row(values, units)


def corrected(table: Table, row: Row, held: Row, lacking: frozenset[str]) -> Row:
    """The file's row, with the held values of the columns that it lacks. Raises InputError if they do not fit it."""
    kept = {name for name in held.values if name in lacking}
    for meter in table.meters:
        kept -= set(_overruled(table, meter, row, held, lacking))
    if not any(meter.present in (*kept, *row.values) for meter in table.meters) and _has_readings(table, held):
        kept.discard(MULTIPLIER.name)
    if not kept:
        return row
    merged = _merged(table, row, held, kept)
    if table.problems(merged):
        # Some tables take an amount in one of several ways, such as steam or energy. The file's way then stands.
        other_ways = {name for meter in table.meters if meter.amount.name in kept for name in _columns_of(meter)}
        merged = _merged(table, row, held, kept - other_ways - set(table.amounts))
    if problems := table.problems(merged):
        raise _misfit(row, problems[0].column, problems[0].message)
    return merged


def _has_readings(table: Table, row: Row) -> bool:
    return any(meter.present in row.values for meter in table.meters)


def _columns_of(meter: Meter) -> tuple[str, ...]:
    return meter.amount.name, meter.previous, meter.present, meter.rollover, meter.invoiced


def _overruled(table: Table, meter: Meter, row: Row, held: Row, lacking: frozenset[str]) -> Iterator[str]:
    """An amount and its readings say the same thing, so where the file changes the one, the other cannot stay."""
    new, old = table.converted(row), table.converted(as_the_file_has_it(table, held, lacking))

    def changes(*names: str) -> bool:
        return any(new.get(name) != old.get(name) for name in names)

    readings, unit = (meter.previous, meter.present, meter.rollover), meter.amount.unit_column
    if meter.present in row.values:
        if changes(*readings, MULTIPLIER.name, unit):
            yield meter.amount.name
    elif meter.present not in lacking or (meter.amount.name in row.values and changes(meter.amount.name, unit)):
        yield from readings


def _merged(table: Table, row: Row, held: Row, kept: set[str]) -> Row:
    values: dict[str, Any] = {**{name: held.values[name] for name in kept}, **row.values}
    units = dict(row.units)
    registers = {name: meter.present for meter in table.meters for name in (meter.previous, meter.rollover)}
    for column in (column for column in table.numbers if column.name in kept):
        name, own = column.name, held.unit_of(column)
        if column.unit_column:
            wanted = values.setdefault(column.unit_column, own)
        else:
            # One register has one unit.
            present = registers.get(name, "")
            wanted = row.units.get(present, own) if present in row.values else own
            units |= {name: wanted} if wanted else {}
        values[name] = _in_unit(row, column, values[name], own, wanted)
    return row._replace(values=values, units=units)


def _in_unit(row: Row, column: Number, value: Decimal, own: str, wanted: str) -> Decimal:
    if own == wanted:
        return value
    with suppress(InputError):
        return Decimal(format(settle(conversion(own, wanted)(value)).normalize(), "f"))
    raise _misfit(row, column.name, Message("This row is in {own}, but Husk's is in {unit}.", own=wanted, unit=own))


def _misfit(row: Row, column: str, cause: Message) -> InputError:
    said = Message(
        "This row does not fit the values that Husk holds in the columns that the file lacks. {cause} Add those "
        "columns to the file, or correct the row by hand.",
        cause=cause,
    )
    return InputError(Problem(said, row.file, row.line, column))
