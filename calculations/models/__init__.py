from calculations.models.cache import DayRollup
from calculations.models.estimates import Estimate
from calculations.models.explanations import Explanation
from calculations.models.library import FactorDraft, FactorTrial, PublishedFactor
from calculations.models.planning import Advice, PlannedLine, Reminder
from calculations.models.runs import Freeze, Progress, Run

__all__ = [
    "Advice",
    "DayRollup",
    "Estimate",
    "Explanation",
    "FactorDraft",
    "FactorTrial",
    "Freeze",
    "PlannedLine",
    "Progress",
    "PublishedFactor",
    "Reminder",
    "Run",
]
