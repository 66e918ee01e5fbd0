"""The registered estimate, which the pages and the report compare with."""

from collections.abc import Iterable, Mapping
from datetime import date
from decimal import Decimal

from methodologies.engine.dataset import ONE_DAY, Period, years_after
from projects.models import Project


def yearly_estimates(project: Project) -> dict[int, Decimal]:
    return {each.year: each.reductions for each in project.estimates.all()}


def estimate_for(project: Project, spans: Iterable[Period]) -> Decimal | None:
    """Each year's estimate shared out by its credited days. None unless every year concerned has one."""
    yearly = yearly_estimates(project)
    shares = [_share(project, yearly, part) for span in spans for part in span.slices()]
    known = [share for share in shares if share is not None]
    return sum(known, Decimal(0)) if known and len(known) == len(shares) else None


def _share(project: Project, yearly: Mapping[int, Decimal], part: Period) -> Decimal | None:
    year = part.start.year
    if year not in yearly:
        return None
    last_day = years_after(project.crediting_start, project.crediting_years) - ONE_DAY
    # An estimate for a later year means that the crediting period was renewed, so this year is credited to its end.
    end = date.max if max(yearly) > last_day.year else last_day
    credited = Period(date(year, 1, 1), date(year, 12, 31)).overlap(Period(project.crediting_start, end))
    return yearly[year] * credited.overlap(part).days / credited.days if credited.days else None
