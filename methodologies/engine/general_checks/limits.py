"""The limits of a project's scale and of its crediting period."""

from decimal import Decimal

from methodologies.engine.dataset import SCALES
from methodologies.engine.scope import Scope
from methodologies.engine.text import Message

YEARLY_REDUCTIONS = {"micro": 20_000, "small": 60_000}


def reductions_fit_the_scale(scope: Scope) -> None:
    limit = YEARLY_REDUCTIONS.get(scope.setup.scale)
    if limit and (yearly := scope.total("ER") / scope.years()) > limit:
        cause = Message(
            "The reductions come to {yearly} tCO₂e a year, above the limit of {limit} for this scale ({scale}).",
            yearly=round(yearly, 0),
            limit=Decimal(limit),
            scale=Message(SCALES[scope.setup.scale]),
        )
        scope.flag("warning", "scale-exceeded", cause)


def period_lies_in_the_crediting_period(scope: Scope) -> None:
    last_day = scope.setup.crediting_period().end
    if scope.period.end > last_day:
        cause = Message(
            "The first crediting period ended on {day}. Later days earn credits only if it was renewed.", day=last_day
        )
        scope.flag("warning", "crediting-period-ended", cause)
