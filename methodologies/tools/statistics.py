"""Confidence intervals of sampled values."""

from decimal import Decimal


def student_t(probability: Decimal, degrees_of_freedom: int) -> Decimal:
    """The quantile of Student's t, to ten places so that every machine gives the same digits."""
    from scipy.special import stdtrit  # slow to import, and few projects sample

    return Decimal(f"{stdtrit(degrees_of_freedom, float(probability)):.10f}")
