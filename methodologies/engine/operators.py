"""What each operator of a traced expression does to numbers.

An expression is nested lists: `["ref", name]`, `["number", text, unit]`, `["ratio", above, below, unit]`,
`["convert", above, below, expression]`, `["if", test, then, otherwise]` or `[operator, *operands]`.
"""

from collections.abc import Callable, Iterator, Mapping
from decimal import ROUND_FLOOR, Decimal
from functools import reduce
from operator import itemgetter
from typing import Any, TypeAlias

from methodologies.engine.numbers import ARITHMETIC, settle

Expression: TypeAlias = list[Any]

_NO, _YES = Decimal(0), Decimal(1)


def _excess(left: Decimal, right: Decimal) -> Decimal:
    return settle(ARITHMETIC.subtract(left, right))


OPERATORS: dict[str, Callable[..., Decimal]] = {
    "add": lambda *terms: reduce(ARITHMETIC.add, terms),
    "subtract": ARITHMETIC.subtract,
    "multiply": ARITHMETIC.multiply,
    "divide": ARITHMETIC.divide,
    "negate": ARITHMETIC.minus,
    "power": ARITHMETIC.power,
    "exp": ARITHMETIC.exp,
    "ln": ARITHMETIC.ln,
    "sqrt": lambda value: ARITHMETIC.sqrt(value if value > 0 else settle(value)),
    "abs": ARITHMETIC.abs,
    "floor": lambda value: settle(value).to_integral_value(ROUND_FLOOR),
    "max": lambda *values: max(values),
    "min": lambda *values: min(values),
    "<": lambda left, right: _YES if _excess(left, right) < 0 else _NO,
    "<=": lambda left, right: _YES if _excess(left, right) <= 0 else _NO,
    ">": lambda left, right: _YES if _excess(left, right) > 0 else _NO,
    ">=": lambda left, right: _YES if _excess(left, right) >= 0 else _NO,
    "and": lambda *tests: _YES if all(tests) else _NO,
    "or": lambda *tests: _YES if any(tests) else _NO,
}


def rescale(value: Decimal, above: int, below: int) -> Decimal:
    return ARITHMETIC.divide(ARITHMETIC.multiply(value, above), below)


def compile_expression(expression: Expression) -> Callable[[Mapping[str, Any]], Decimal]:
    """A function from the values of an expression's references to its own value."""
    match expression:
        case ["ref", name]:
            return itemgetter(name)
        case ["number", text, _]:
            number = Decimal(text)
            return lambda values: number
        case ["ratio", above, below, _]:
            quotient = ARITHMETIC.divide(Decimal(above), Decimal(below))
            return lambda values: quotient
        case ["convert", above, below, operand]:
            inner = compile_expression(operand)
            return lambda values: rescale(inner(values), above, below)
    parts = [compile_expression(operand) for operand in expression[1:]]
    if expression[0] == "if":
        test, then, otherwise = parts
        return lambda values: then(values) if test(values) else otherwise(values)
    apply = OPERATORS[expression[0]]
    if len(parts) == 2:
        left, right = parts
        return lambda values: apply(left(values), right(values))
    return lambda values: apply(*[part(values) for part in parts])


def references(expression: Expression) -> Iterator[str]:
    """The names that an expression refers to, from left to right."""
    names: list[str] = []
    _gather(expression, names)
    return iter(names)


def _gather(expression: Expression, names: list[str]) -> None:
    if expression[0] == "ref":
        names.append(expression[1])
        return
    for operand in expression:
        if isinstance(operand, list):
            _gather(operand, names)
