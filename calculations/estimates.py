"""The estimate that is registered now. A run keeps the one of its time in its set-up."""

from collections.abc import Iterable
from dataclasses import replace
from decimal import Decimal

from methodologies.engine import estimate
from methodologies.engine.periods import Period
from projects.models import Project


def yearly_estimates(project: Project) -> dict[int, Decimal]:
    return {each.year: each.reductions for each in project.estimates.all()}


def estimate_for(project: Project, spans: Iterable[Period]) -> Decimal | None:
    return estimate.estimate_for(replace(project.setup(), estimate=yearly_estimates(project)), spans)
