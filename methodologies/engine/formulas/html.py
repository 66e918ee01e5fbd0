"""An expression as HTML, drawn with plain spans because PDF renderers flatten MathML.

The classes are styled in static/css/formula.css.
"""

from __future__ import annotations

from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from html import escape

from methodologies.engine.formulas.precedence import ATOM, PRODUCT, operand_precedences, precedence
from methodologies.engine.numbers import readable
from methodologies.engine.operators import Expression
from methodologies.engine.units import typeset

_SIGNS = {"add": "+", "subtract": "−", "multiply": "×", "<": "&lt;", "<=": "≤", ">": "&gt;", ">=": "≥"}
_WORDS = {"and": "∧", "or": "∨"}
_BRACKETS = {"floor": "⌊{}⌋", "abs": "|{}|", "sqrt": "√({})"}


def symbol_html(symbol: str) -> str:
    """PE_BSH_EC as PE with the subscript BSH,EC."""
    base, *indices = escape(symbol).split("_")
    return f"<var>{base}<sub>{','.join(indices)}</sub></var>" if indices else f"<var>{base}</var>"


def amount_html(value: Decimal | None, unit: str) -> str:
    """A number with its unit, or a question mark for one that is missing."""
    number = "?" if value is None else readable(value).replace("-", "−")
    shown = f'{number}<span class="f-unit"> {escape(typeset(unit))}</span>' if unit else number
    return f'<span class="f-amount">{f"({shown})" if value is not None and value < 0 else shown}</span>'


def formula_html(expression: Expression, reference: Callable[[str], str], *, with_units: bool = False) -> str:
    """`reference` gives the HTML of a referenced node: its symbol, or its amount, perhaps as a link.

    Use `with_units` where numbers are substituted: constants then show their units, and conversions their factors.
    """
    return f'<span class="formula">{_Drawing(reference, with_units).draw(expression, 0)}</span>'


class _Drawing:
    def __init__(self, reference: Callable[[str], str], with_units: bool) -> None:
        self.reference = reference
        self.with_units = with_units

    def draw(self, expression: Expression, needed: int) -> str:
        while expression[0] == "convert" and not self._shows_conversion(expression):
            expression = expression[3]
        drawn = self._draw(expression)
        binds = ATOM - 1 if expression[0] in ("divide", "ratio") else precedence(expression)
        return f"({drawn})" if binds < needed else drawn

    def _shows_conversion(self, expression: Expression) -> bool:
        # A per cent sign beside the number says "/ 100" already.
        return self.with_units and Fraction(*expression[1:3]) != 1 and not _is_percentage(expression)

    def _draw(self, expression: Expression) -> str:
        match expression:
            case ["ref", name]:
                return self.reference(name)
            case ["number", text, unit]:
                return amount_html(Decimal(text), unit if self.with_units or unit == "%" else "")
            case ["ratio", above, below, _]:
                return _fraction(escape(above), escape(below))
            case ["convert", above, below, operand]:
                return f'{self.draw(operand, PRODUCT)} <span class="f-conversion">× {_scale(above, below)}</span>'
            case ["divide", above, below]:
                return _fraction(self.draw(above, 0), self.draw(below, 0))
            case ["power", base, exponent]:
                return f"{self.draw(base, ATOM)}<sup>{self.draw(exponent, 0)}</sup>"
            case ["exp", exponent]:
                return f"e<sup>{self.draw(exponent, 0)}</sup>"
            case ["negate", operand]:
                return f"−{self.draw(operand, PRODUCT)}"
            case ["if", test, then, otherwise]:
                cases = f"{self.draw(test, 0)} → {self.draw(then, 0)}", f"¬ → {self.draw(otherwise, 0)}"
                return '<span class="f-cases">' + "".join(f"<span>{case}</span>" for case in cases) + "</span>"
        operator, *operands = expression
        if sign := _SIGNS.get(operator) or _WORDS.get(operator):
            return f" {sign} ".join(map(self.draw, operands, operand_precedences(expression)))
        return _BRACKETS.get(operator, operator + "({})").format("; ".join(self.draw(each, 0) for each in operands))


def _is_percentage(conversion: Expression) -> bool:
    return bool(conversion[1:3] == [1, 100])


def _fraction(above: str, below: str) -> str:
    return f'<span class="f-fraction"><span>{above}</span><span class="f-over">/</span><span>{below}</span></span>'


def _scale(above: int, below: int) -> str:
    scale = Decimal(above) / below
    if scale == Decimal(10) ** scale.adjusted():
        return f"10<sup>{str(scale.adjusted()).replace('-', '−')}</sup>"
    return (
        readable(scale)
        if Fraction(readable(scale).replace(",", "")) == Fraction(above, below)
        else _fraction(str(above), str(below))
    )
