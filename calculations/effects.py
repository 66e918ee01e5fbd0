"""What a change would do, or did, to the credits of a project's open periods."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from calculations.waterfall import CREDITS, total_of
from methodologies.engine.numbers import plain
from methodologies.engine.periods import Period
from methodologies.engine.result import SliceResult
from methodologies.engine.text import Json


@dataclass(frozen=True)
class Effect:
    """Credits before and after, None where they cannot be calculated, and how far the emission reductions move."""

    period: Period
    before: int | None
    after: int | None
    reductions_change: Decimal | None

    @property
    def change(self) -> int | None:
        return None if self.before is None or self.after is None else self.after - self.before

    def to_json(self) -> Json:
        return {
            "period": [day.isoformat() for day in self.period],
            "before": self.before,
            "after": self.after,
            "reductions_change": None if self.reductions_change is None else plain(self.reductions_change),
        }

    @classmethod
    def from_json(cls, data: Json) -> Effect:
        period, moved = Period(*map(date.fromisoformat, data["period"])), data["reductions_change"]
        return cls(period, data["before"], data["after"], None if moved is None else Decimal(moved))


def effects_between(before: Sequence[SliceResult], after: Sequence[SliceResult]) -> list[Effect]:
    """One for each period in which any figure differs."""
    effects = []
    for period in sorted({each.period for each in (*before, *after)}):
        old, new = ([each for each in slices if each.period == period] for slices in (before, after))
        if [each.summary() for each in old] != [each.summary() for each in new]:
            was, now = total_of(old, "ER"), total_of(new, "ER")
            moved = None if was is None or now is None else now - was
            effects.append(Effect(period, credits_of(old), credits_of(new), moved))
    return effects


def credits_of(slices: Sequence[SliceResult]) -> int | None:
    credits = total_of(slices, CREDITS)
    return None if credits is None else int(credits)
