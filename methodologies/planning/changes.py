"""Supposed changes. Each gives another dataset and leaves the one it was given as it is."""

from dataclasses import replace
from decimal import Decimal

from methodologies.engine.columns import Number
from methodologies.engine.dataset import Dataset
from methodologies.engine.errors import InputError, Problem
from methodologies.engine.factors import FactorValue
from methodologies.engine.inputs import Inputs
from methodologies.engine.periods import Period
from methodologies.engine.rollups import Correction
from methodologies.engine.tables import Row, Table
from methodologies.engine.text import Message


def with_column_scaled(dataset: Dataset, table: Table, column: Number, percent: Decimal) -> Dataset:
    """Every value of a log's column raised by `percent`, in the periods that are not settled."""
    settled = {each.period for each in dataset.settled}
    multiplier, inputs = 1 + percent / 100, Inputs(dataset)
    periods = [period for period in dataset.setup.periods if period not in settled]
    for period in periods if column.highest is not None or column.positive else ():
        for cell in inputs.log(table.name, period, period).cells:
            found = cell.measures.get(column.name)
            if found and (fault := column.fault(found.highest * multiplier, column.unit)):
                cause = Message("A value of {day} would be out of range. {fault}", day=cell.day, fault=fault)
                raise InputError(Problem(cause, column="percent"))
    reason = Message("Changed by {percent}% on trial.", percent=percent)
    trials = [Correction(table.name, column.name, *span, multiplier, reason) for span in _joined(periods)]
    return replace(dataset, corrections=(*dataset.corrections, *trials))


def _joined(periods: list[Period]) -> list[Period]:
    """Adjoining periods as one, as each correction is tried on every row."""
    joined: list[Period] = []
    for period in sorted(periods):
        if joined and (period.start - joined[-1].end).days == 1:
            joined[-1] = Period(joined[-1].start, period.end)
        else:
            joined.append(period)
    return joined


def with_factor(dataset: Dataset, name: str, key: str, value: Decimal, unit: str) -> Dataset:
    """The value for every year, in place of the library's and of the project's own in a like unit."""
    factor = dataset.setup.methodology.factor(name)
    if fault := factor.fault(value, unit):
        raise InputError(Problem(fault, column="value"))
    declared = factor.declared_unit(unit)
    kept = [
        row
        for row in dataset.registers.get("factors", ())
        for own in [FactorValue.from_row(row)]
        if (own.factor, own.key) != (name, key) or not own.converts_to(declared)
    ]
    supposed = FactorValue(name, key, None, value, unit, "supposed").to_row()
    return replace(dataset, registers={**dataset.registers, "factors": [*kept, supposed]})


def with_row(dataset: Dataset, table: Table, position: int, row: Row) -> Dataset:
    rows = list(dataset.registers[table.name])
    rows[position] = row
    return replace(dataset, registers={**dataset.registers, table.name: rows})
