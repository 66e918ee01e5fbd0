from collections.abc import Sequence
from decimal import Decimal

from django.shortcuts import get_object_or_404

from calculations.waterfall import total_of
from methodologies.engine.declarations import TOTALS, Term
from methodologies.engine.result import SliceResult
from projects.models import Project
from verification.models import Version
from verification.selectors import versions_of


def version_or_404(project: Project, version_id: int) -> Version:
    version = get_object_or_404(versions_of(project), pk=version_id)
    version.project = version.period.project = project
    return version


def totals_of(slices: Sequence[SliceResult]) -> list[tuple[Term, Decimal | None]]:
    """For totals.html: the baseline, project and leakage emissions."""
    return [(term, total_of(slices, term.name)) for term in TOTALS if term.name != "ER"]
