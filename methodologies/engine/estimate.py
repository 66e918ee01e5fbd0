"""The registered estimate, which the pages, the checks and the report compare with."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal

from methodologies.engine.dataset import Setup
from methodologies.engine.periods import Period
from methodologies.engine.text import Message

LARGEST_ESTIMATE = Decimal("1e12")
# An estimate is kept to the kilogram.
PLACES = 3


def estimate_for(setup: Setup, spans: Iterable[Period]) -> Decimal | None:
    """Each year's estimate shared out by its credited days. None unless every year concerned has one."""
    shares = [_share(setup, part) for span in spans for part in span.slices()]
    known = [share for share in shares if share is not None]
    return sum(known, Decimal(0)) if known and len(known) == len(shares) else None


def estimate_fault(reductions: Decimal) -> Message | None:
    if not reductions.is_finite() or reductions.copy_abs() >= LARGEST_ESTIMATE:
        return Message("This number is too large or too small to be a measurement.")
    return None


def _share(setup: Setup, part: Period) -> Decimal | None:
    year = part.start.year
    if year not in setup.estimate:
        return None
    first_day, last_day = setup.crediting_period()
    # An estimate for a later year means that the crediting period was renewed, so this year is credited to its end.
    end = date.max if max(setup.estimate) > last_day.year else last_day
    credited = Period(date(year, 1, 1), date(year, 12, 31)).overlap(Period(first_day, end))
    days = credited.overlap(part).days
    return setup.estimate[year] * days / credited.days if days else None
