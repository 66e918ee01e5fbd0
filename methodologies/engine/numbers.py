"""The precision of all arithmetic, and how a number is written down."""

from decimal import ROUND_HALF_EVEN, ROUND_HALF_UP, Context, Decimal

ARITHMETIC = Context(prec=50)

_WIDE = Context(prec=400, rounding=ROUND_HALF_UP)
_GRAIN = Decimal("1e-24")
_SHOWN_DIGITS = 7


def settle(value: Decimal) -> Decimal:
    """Drop the last-digit noise of division, so that 12/44 x 44/12 is exactly 1 at a threshold or a floor."""
    return _WIDE.plus(_WIDE.quantize(value, _GRAIN)).normalize(_WIDE)


def rounded(value: Decimal, places: int = 0) -> Decimal:
    """For a message. Unlike `round`, it takes a figure with more digits than the arithmetic keeps."""
    return value.quantize(Decimal(1).scaleb(-places), ROUND_HALF_EVEN, _WIDE)


def plain(value: Decimal) -> str:
    """The full value, with no exponent and no trailing zeros."""
    return format(settle(value), "f")


def readable(value: Decimal) -> str:
    """For people: thousands commas, seven significant digits, and never fewer than two decimal places of them."""
    value = settle(value)
    places = max(_SHOWN_DIGITS - value.adjusted() - 1, 2)
    return format(_WIDE.quantize(value, Decimal(1).scaleb(-places)).normalize(_WIDE), ",f")
