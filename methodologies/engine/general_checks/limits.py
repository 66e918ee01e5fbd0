"""The limits of a project's scale, of its registered estimate and of its crediting period."""

from decimal import Decimal

from methodologies.engine.dataset import SCALES
from methodologies.engine.estimate import estimate_for
from methodologies.engine.numbers import rounded
from methodologies.engine.scope import Scope
from methodologies.engine.text import Message

YEARLY_REDUCTIONS = {"micro": 20_000, "small": 60_000}
PERMITTED_RISE = 15


def reductions_fit_the_scale(scope: Scope) -> None:
    limit = YEARLY_REDUCTIONS.get(scope.setup.scale)
    if limit and (yearly := scope.total("ER") / scope.years()) > limit:
        cause = Message(
            "The reductions come to {yearly} tCO₂e a year, above the limit of {limit} for this scale ({scale}).",
            yearly=rounded(yearly),
            limit=Decimal(limit),
            scale=Message(SCALES[scope.setup.scale]),
        )
        scope.flag("warning", "scale-exceeded", cause)


def reductions_keep_near_the_estimate(scope: Scope) -> None:
    estimate = estimate_for(scope.setup, [scope.period])
    if (
        estimate is not None
        and (reductions := scope.total("ER")) > max(estimate, Decimal(0)) * (100 + PERMITTED_RISE) / 100
    ):
        cause = Message(
            "The reductions of {reductions} tCO₂e are more than {rise}% above the {estimate} tCO₂e estimated for these "
            "days. Explain the rise: the project may need to be validated again.",
            reductions=rounded(reductions),
            rise=PERMITTED_RISE,
            estimate=rounded(estimate),
        )
        scope.flag("warning", "above-estimate", cause)


def period_lies_in_the_crediting_period(scope: Scope) -> None:
    last_day = scope.setup.crediting_period().end
    if scope.period.end > last_day:
        cause = Message(
            "The first crediting period ended on {day}. Later days earn credits only if it was renewed.", day=last_day
        )
        scope.flag("warning", "crediting-period-ended", cause)
