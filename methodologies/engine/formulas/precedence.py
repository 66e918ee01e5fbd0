"""Where a formula needs brackets."""

from methodologies.engine.operators import Expression

LOGIC, COMPARISON, SUM, PRODUCT, POWER, ATOM = 1, 2, 3, 4, 5, 7

_BINDING = {"and": LOGIC, "or": LOGIC, "add": SUM, "subtract": SUM, "negate": SUM, "power": POWER}
_BINDING |= dict.fromkeys(("<", "<=", ">", ">="), COMPARISON)
_BINDING |= dict.fromkeys(("multiply", "divide", "convert", "ratio"), PRODUCT)


def precedence(expression: Expression) -> int:
    return _BINDING.get(expression[0], ATOM)


def operand_precedences(expression: Expression) -> list[int]:
    """How tightly each operand of an infix operator must bind to go without brackets."""
    own = precedence(expression)
    if expression[0] in ("add", "multiply"):
        return [own] * (len(expression) - 1)
    return [own, own + 1] if expression[0] in ("subtract", "divide") else [own + 1] * (len(expression) - 1)
