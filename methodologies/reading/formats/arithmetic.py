"""Works out simple formulas, only to see whether a stored result can be right. No record takes its value from here."""

import ast
import math
import operator
import re
from collections.abc import Callable, Sequence
from statistics import fmean
from typing import NamedTuple

_CELL = r"\$?([A-Z]{1,3})\$?([0-9]{1,7})"
_AREA = re.compile(rf"(?<![\w.])(?:('(?:[^']|'')+'|[\w.\u0e01-\u0e5b]+)!)?{_CELL}(?::{_CELL})?(?![\w(])", re.I)
_SIMPLE = re.compile(r"(?:[-+*/(),<>=\s]|_[0-9]+|[A-Z]+(?=\()|[0-9.]++(?:E[-+]?[0-9]+)?+(?![A-Z_(]))*+")
_OPERATORS: dict[type[ast.AST], Callable[..., float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
}
_OF_MANY: dict[str, Callable[[list[float]], float]] = {
    "SUM": math.fsum,
    "MIN": min,
    "MAX": max,
    "AVERAGE": fmean,
    "PRODUCT": math.prod,
}


class Area(NamedTuple):
    """Cells that a formula refers to, counted from 0. `sheet` is blank for the formula's own."""

    sheet: str
    rows: range
    columns: range


def column_index(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(reversed(letters.upper()))) - 1


def column_letters(index: int) -> str:
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def areas_in(formula: str) -> list[Area]:
    return [
        Area(
            sheet.strip("'").replace("''", "'"),
            range(int(top) - 1, int(bottom or top)),
            range(column_index(left), column_index(right or left) + 1),
        )
        for sheet, left, top, right, bottom in _AREA.findall(formula)
    ]


def worked_out(formula: str, numbers: Sequence[list[float] | None]) -> float | None:
    """`numbers` are those in each of `areas_in(formula)`, or None if unknown. None if it is not simple enough."""
    names = (f"_{index}" for index in range(len(numbers)))
    text = _AREA.sub(lambda _area: next(names), formula.removeprefix("=")).upper().replace(";", ",")
    if not _SIMPLE.fullmatch(text):
        return None
    known = {f"_{index}": area for index, area in enumerate(numbers) if area is not None}
    try:
        text = re.sub("(?<![<>])=", "==", "".join(text.split())).replace("<>", "!=")
        return _value(ast.parse(text, mode="eval").body, known)
    except (SyntaxError, ValueError, LookupError, ArithmeticError, RecursionError, MemoryError):
        return None


def _value(node: ast.expr, areas: dict[str, list[float]]) -> float:
    match node:
        case ast.Constant(int() | float() as number):
            return float(number)
        case ast.Name(name) if len(areas[name]) < 2:
            return sum(areas[name])
        case ast.UnaryOp(sign, operand):
            return _OPERATORS[type(sign)](_value(operand, areas))
        case ast.BinOp(left, sign, right) | ast.Compare(left, [sign], [right]):
            return _OPERATORS[type(sign)](_value(left, areas), _value(right, areas))
        case ast.Call(ast.Name("IF"), [condition, then, otherwise]):
            return _value(then if _value(condition, areas) else otherwise, areas)
        case ast.Call(ast.Name("ROUND"), [amount, places]):
            return round(_value(amount, areas), int(_value(places, areas)))
        case ast.Call(ast.Name("ABS"), [amount]):
            return abs(_value(amount, areas))
        case ast.Call(ast.Name(name), arguments):
            lists = (areas[part.id] if isinstance(part, ast.Name) else [_value(part, areas)] for part in arguments)
            return _OF_MANY[name]([number for numbers in lists for number in numbers] or [0])
    raise ValueError("not simple arithmetic")
