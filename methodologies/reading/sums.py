"""Arithmetic across the columns of a chunk, row by row. A blank is None."""

from collections.abc import Sequence
from decimal import Decimal
from functools import reduce
from typing import TypeAlias

from methodologies.engine.columns import Value
from methodologies.engine.numbers import ARITHMETIC
from methodologies.engine.units import conversion
from methodologies.reading.numbers import half_step

Amounts: TypeAlias = Sequence[Decimal | None]


def in_units(values: Sequence[Value | None], units: Sequence[str], wanted: Sequence[str]) -> Amounts:
    return [
        (value if own == other else conversion(own, other)(value)) if isinstance(value, Decimal) else None
        for value, own, other in zip(values, units, wanted, strict=True)
    ]


def _sum(parts: Amounts) -> Decimal | None:
    """A rate that did not apply is left blank."""
    filled = [part for part in parts if part is not None]
    return reduce(ARITHMETIC.add, filled) if filled else None


def added(columns: Sequence[Amounts]) -> Amounts:
    return list(map(_sum, zip(*columns, strict=True)))


def reduced(amounts: Amounts, columns: Sequence[Amounts]) -> Amounts:
    return [
        None if amount is None else ARITHMETIC.subtract(amount, _sum(parts) or 0)
        for amount, *parts in zip(amounts, *columns, strict=True)
    ]


def multiplied(amounts: Amounts, factors: Amounts) -> Amounts:
    return [
        amount if amount is None or factor is None else ARITHMETIC.multiply(amount, factor)
        for amount, factor in zip(amounts, factors, strict=True)
    ]


def checked(amounts: Amounts, checks: Sequence[Amounts], answer: str) -> tuple[Amounts, dict[int, Decimal]]:
    """Rates against their one total, or a total against its several rates. `answer` says which side wins.

    Gives the amounts, and by position the totals that differ by more than rounding.
    """
    of_total = len(checks) > 1
    settled, differing = list(amounts), {}
    for index, (amount, *parts) in enumerate(zip(amounts, *checks, strict=True)):
        other = _sum(parts)
        if amount is None or other is None:
            settled[index] = other if amount is None else amount
        elif abs(amount - other) > max(len(parts), 3) * max(half_step(amount), half_step(other)):
            differing[index] = amount if of_total else other
            settled[index] = other if answer == ("rates" if of_total else "total") else amount
    return settled, differing
