"""Queries. None of them calculates or changes anything."""

from calculations.selectors.readiness import Readiness, explanations_of, readiness_of
from calculations.selectors.standing import PeriodFigures, Standing, current_run, standing_of, standings_of

__all__ = [
    "PeriodFigures",
    "Readiness",
    "Standing",
    "current_run",
    "explanations_of",
    "readiness_of",
    "standing_of",
    "standings_of",
]
