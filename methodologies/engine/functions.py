"""What an equation may use beyond + - x /. Each has a twin in spreadsheets."""

from collections.abc import Iterable
from decimal import Decimal
from functools import reduce
from operator import mul

from methodologies.engine.citations import Citation
from methodologies.engine.errors import Problem, UnitError
from methodologies.engine.quantity import (
    PURE_NUMBER,
    Index,
    Named,
    Operand,
    Quantity,
    Summed,
    aligned,
    apply,
    combine,
    lift,
)
from methodologies.engine.text import Message
from methodologies.engine.units import Unit, unit


def total(terms: Iterable[Quantity]) -> Quantity:
    """A sum that is written out. An empty one is 0 in any unit, until it is multiplied: put factors inside it."""
    listed = list(terms)
    return combine("add", *listed) if len(listed) > 1 else listed[0] if listed else lift(0)


def sum_over(index: Index, members: Iterable[Quantity]) -> Quantity:
    """As `total`, for routes, strata, fuels and the like: two or more members are shown as one Σ and a table."""
    listed = list(members)
    return Summed(index, total(listed)) if len(listed) > 1 else total(listed)


def product(factors: Iterable[Quantity]) -> Quantity:
    """The product of one or more factors."""
    return reduce(mul, factors)


def maximum(*values: Operand) -> Quantity:
    return combine("max", *values)


def minimum(*values: Operand) -> Quantity:
    return combine("min", *values)


def exp(exponent: Quantity) -> Quantity:
    return apply("exp", (exponent.to(PURE_NUMBER),), PURE_NUMBER)


def ln(value: Quantity) -> Quantity:
    return apply("ln", (value.to(PURE_NUMBER),), PURE_NUMBER)


def sqrt(value: Quantity) -> Quantity:
    if any(power % 2 for _name, power in value.unit.powers):
        raise UnitError(f"'{value.unit}' has no square root")
    return apply("sqrt", (value,), Unit(tuple((name, power // 2) for name, power in value.unit.powers)))


def round_down(value: Quantity) -> Quantity:
    return apply("floor", (value,), value.unit)


def choose(test: Quantity, then: Operand, otherwise: Operand) -> Quantity:
    """A threshold that stays visible in the trace and live in the workbook. Only the branch taken must be known."""
    first, second = aligned((then, otherwise))
    decider = test if test.number is None else first if test.number else second
    return Quantity("if", (test, first, second), decider.number, first.unit, problems=decider.problems)


def given(symbol: str, label: str, value: Decimal | int, in_unit: str = "", source: Citation | None = None) -> Named:
    """A leaf that follows from the set-up or the calendar, such as the days of a slice."""
    return Named("given", symbol, label, Decimal(value), unit(in_unit), citation=source)


def nothing(symbol: str, label: str, reason: Message, in_unit: str = "tCO2e") -> Named:
    """A zero, with the reason why it is one."""
    return given(symbol, label, 0, in_unit).noting(reason)


def missing(symbol: str, label: str, in_unit: str, *problems: Problem) -> Named:
    """A leaf whose value is needed and absent."""
    return Named("missing", symbol, label, None, unit(in_unit), problems=problems)
