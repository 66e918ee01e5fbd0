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
from methodologies.engine.text import _
from methodologies.engine.units import typeset

_SIGNS = {"add": "+", "subtract": "−", "<": "&lt;", "<=": "≤", ">": "&gt;", ">=": "≥"}
_WORDS = {"and": _("and"), "or": _("or")}
_IF, _OTHERWISE = _("if"), _("otherwise")
_BRACKETS = {"floor": "⌊{}⌋", "abs": "|{}|", "sqrt": "√({})"}


def symbol_html(symbol: str) -> str:
    """PE_BSH_EC as PE with the subscript BSH,EC."""
    base, *indices = escape(symbol).split("_")
    return f"<var>{base}<sub>{','.join(indices)}</sub></var>" if indices else f"<var>{base}</var>"


def _sigma_html(letter: str) -> str:
    """Σ with the letter of its index beneath."""
    return f'<span class="f-sum"><span>Σ</span><var>{escape(letter)}</var></span> '


def amount_html(value: Decimal | None, unit: str) -> str:
    """A number with its unit, or a question mark for one that is missing."""
    number = "?" if value is None else readable(value).replace("-", "−")
    shown = f'{number}<span class="f-unit"> {escape(typeset(unit))}</span>' if unit else number
    return f'<span class="f-amount">{f"({shown})" if value is not None and value < 0 else shown}</span>'


def formula_html(
    expression: Expression,
    reference: Callable[[str], str],
    *,
    with_units: bool = False,
    translate: Callable[[str], str] = _,
) -> str:
    """`reference` gives the HTML of a referenced node: its symbol, or its amount, perhaps as a link.

    Use `with_units` where numbers are substituted: constants then show their units, and conversions their factors.
    Within a `["sum", letter, *forms]` from `sums.py`, a reference is a symbol and is drawn as one.
    """
    return f'<span class="formula">{_Drawing(reference, with_units, translate).draw(expression, 0)}</span>'


class _Drawing:
    def __init__(self, reference: Callable[[str], str], with_units: bool, translate: Callable[[str], str]) -> None:
        self.reference = reference
        self.translate = translate
        self.with_units = with_units

    def draw(self, expression: Expression, needed: int, *, followed: bool = False) -> str:
        """`followed` says that a further factor comes after it, which a Σ would seem to take in."""
        while expression[0] == "convert" and not self._shows_conversion(expression):
            expression = expression[3]
        if expression[0] == "sum":
            drawn = self._sum(expression)
            return f"({drawn})" if followed or needed > PRODUCT else drawn
        if expression[0] == "multiply":
            followed = followed and needed <= PRODUCT
            *first, last = expression[1:]
            factors = [self.draw(factor, PRODUCT, followed=True) for factor in first]
            drawn = " × ".join([*factors, self.draw(last, PRODUCT, followed=followed)])
        else:
            drawn = self._draw(expression)
        binds = ATOM - 1 if expression[0] in ("divide", "ratio") else precedence(expression)
        return f"({drawn})" if binds < needed else drawn

    def _sum(self, expression: Expression) -> str:
        """A Σ reaches to the end of the product that follows it. Members that differ are listed as alternatives."""
        letter, *forms = expression[1:]
        inner = _Drawing(symbol_html, False, self.translate)
        if len(forms) == 1:
            return f"{_sigma_html(letter)}{inner.draw(forms[0], PRODUCT)}"
        joins = [*[self._word(_WORDS["or"])] * (len(forms) - 1), ""]
        cases = "".join(_case(inner.draw(form, 0), join) for form, join in zip(forms, joins, strict=True))
        return f'{_sigma_html(letter)}<span class="f-cases">{cases}</span>'

    def _shows_conversion(self, expression: Expression) -> bool:
        # A per cent sign beside the number says "/ 100" already.
        return self.with_units and Fraction(*expression[1:3]) != 1 and not _is_percentage(expression)

    def _draw(self, expression: Expression) -> str:
        match expression:
            case ["ref", name]:
                return self.reference(name)
            case ["number", text, unit]:
                return amount_html(Decimal(text), unit if self.with_units or unit == "%" else "")
            case ["ratio", above, below, _unit]:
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
            case ["if", *_branches]:
                return f'<span class="f-cases">{self._cases(expression)}</span>'
        operator, *operands = expression
        if sign := _SIGNS.get(operator) or (operator in _WORDS and self._word(_WORDS[operator])):
            return f" {sign} ".join(map(self.draw, operands, operand_precedences(expression)))
        return _BRACKETS.get(operator, operator + "({})").format("; ".join(self.draw(each, 0) for each in operands))

    def _cases(self, expression: Expression) -> str:
        """One line a case. A choice within the last branch of another continues the same list."""
        if expression[0] != "if":
            return _case(self.draw(expression, 0), self._word(_OTHERWISE))
        test, then, otherwise = expression[1:]
        return _case(self.draw(then, 0), f"{self._word(_IF)} {self.draw(test, 0)}") + self._cases(otherwise)

    def _word(self, word: str) -> str:
        return f'<span class="f-word">{escape(self.translate(word))}</span>'


def _case(value: str, condition: str) -> str:
    return f'<span class="f-case"><span>{value}</span> <span>{condition}</span></span> '


def _is_percentage(conversion: Expression) -> bool:
    return bool(conversion[1:3] == [1, 100])


def _fraction(above: str, below: str) -> str:
    # The stroke is hidden. It is there for screen readers and for copied text.
    parts = f'<span>{above}</span><span class="f-over"> / </span><span>{below}</span>'
    return f'<span class="f-fraction">{parts}</span>'


def _scale(above: int, below: int) -> str:
    scale = Decimal(above) / below
    if scale == Decimal(10) ** scale.adjusted():
        return f"10<sup>{str(scale.adjusted()).replace('-', '−')}</sup>"
    return (
        readable(scale)
        if Fraction(readable(scale).replace(",", "")) == Fraction(above, below)
        else _fraction(str(above), str(below))
    )
