"""An expression as a live formula, in functions that Excel 2016 and LibreOffice both have."""

from collections.abc import Callable

from methodologies.engine.formulas.precedence import ATOM, PRODUCT, operand_precedences, precedence
from methodologies.engine.operators import Expression

_SIGNS = {"add": "+", "subtract": "-", "multiply": "*", "divide": "/", "power": "^"}
_COMPARISONS = ("<", "<=", ">", ">=")

# Binary floats miss a threshold or a whole number by their last digits, where the engine's decimals hit it.
_PLACES = 9


def spreadsheet_formula(expression: Expression, address: Callable[[str], str]) -> str:
    """`address` gives the cell of a referenced node. The result has no leading "="."""

    def write(part: Expression, needed: int = 0) -> str:
        while part[0] == "convert" and part[1] == part[2]:
            part = part[3]
        text = spell(part)
        return f"({text})" if precedence(part) < needed else text

    def spell(part: Expression) -> str:
        match part:
            case ["ref", name]:
                return address(name)
            case ["number", text, _]:
                return f"({text})" if text.startswith("-") else str(text)
            case ["ratio", above, below, _]:
                return f"{above}/{below}"
            case ["convert", above, below, operand]:
                return write(operand, PRODUCT) + f"*{above}" * int(above != 1) + f"/{below}" * int(below != 1)
            case ["negate", operand]:
                return f"-{write(operand, ATOM)}"
            case ["floor", operand]:
                return f"INT(ROUND({write(operand)},{_PLACES - 1}))"
            case [operator, left, right] if operator in _COMPARISONS:
                return f"ROUND({write(['subtract', left, right])},{_PLACES}){operator}0"
            case [operator, *operands] if operator in _SIGNS:
                return _SIGNS[operator].join(map(write, operands, operand_precedences(part)))
        return f"{part[0].upper()}({','.join(map(write, part[1:]))})"

    return write(expression)
