"""The quantiles of Student's t distribution, in decimal arithmetic, so that every machine gives the same digits."""

from decimal import Context, Decimal, localcontext
from functools import lru_cache

_PLACES = Decimal("1e-9")
_CLOSE_ENOUGH = Decimal("1e-20")
_PI = Decimal("3.141592653589793238462643383279502884197")


@lru_cache(maxsize=1000)
def two_sided_quantile(degrees: int, confidence: int) -> Decimal:
    """The t that leaves `confidence` per cent between -t and t, to nine places."""
    if degrees < 1 or not 0 <= confidence < 100:
        raise ValueError("Student's t needs a degree of freedom, and a confidence under 100%")
    with localcontext(Context(prec=40)):
        wanted, peak = Decimal(confidence) / 200, _density_at_zero(degrees)
        # The area is concave in t, so Newton's steps from 0 rise to the answer and never pass it.
        quantile, step = Decimal(0), Decimal(1)
        while step > _CLOSE_ENOUGH:
            density = peak * (1 + quantile**2 / degrees).sqrt() ** -(degrees + 1)
            step = wanted / density - _area_over_density(quantile, degrees)
            quantile += step
        return quantile.quantize(_PLACES)


def _density_at_zero(degrees: int) -> Decimal:
    """Γ((ν + 1) / 2) / (Γ(ν / 2) √(νπ)), built up from ν = 1 or 2, where it is known."""
    scaled = 1 / _PI if degrees % 2 else Decimal("0.5")
    for fewer in range(2 - degrees % 2, degrees, 2):
        scaled = scaled * (fewer + 1) / fewer
    return scaled / Decimal(degrees).sqrt()


def _area_over_density(quantile: Decimal, degrees: int) -> Decimal:
    """The area from 0 to t over the density at t: the series t × F((ν + 1) / 2, 1; 3 / 2; t² / (ν + t²))."""
    share = quantile**2 / (degrees + quantile**2)
    term, summed, position = quantile, Decimal(0), 0
    while summed + term != summed:
        summed += term
        term = term * share * (degrees + 1 + 2 * position) / (3 + 2 * position)
        position += 1
    return summed
