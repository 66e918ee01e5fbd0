from calculations.models.cache import DayRollup
from calculations.models.estimates import Estimate
from calculations.models.explanations import Explanation
from calculations.models.library import FactorDraft, FactorTrial, PublishedFactor
from calculations.models.runs import Freeze, Progress, Run

__all__ = [
    "DayRollup",
    "Estimate",
    "Explanation",
    "FactorDraft",
    "FactorTrial",
    "Freeze",
    "Progress",
    "PublishedFactor",
    "Run",
]
