"""Which document a button stands for at this moment."""

from collections.abc import Sequence
from typing import NamedTuple

from django.db.models import Max, Q
from django.urls import reverse
from django.utils import timezone

from calculations.library import current_version, library_values
from monitoring.models import MonitoringPeriod
from projects.models import Project
from reports.models import OPINION_KINDS, Document, Kind
from verification.models import Version


class Offer(NamedTuple):
    """`document` is None until someone asks for it."""

    kind: Kind
    address: str
    document: Document | None


def current_basis(project: Project) -> str:
    """Changes with anything that a draft shows. Every change is logged, and a draft bears its date."""
    changes = project.events.exclude(action="document.stored")
    newest = changes.aggregate(newest=Max("sequence"))["newest"] or 0
    calculation = current_version(project, library_values())
    return f"{calculation}:{newest}:{timezone.localdate()}"


def is_final(version: Version | None, kind: str) -> bool:
    """Until there is an opinion, the findings can be had as a draft."""
    return version is not None and (kind not in OPINION_KINDS or hasattr(version, "opinion"))


def version_in_force(period: MonitoringPeriod) -> Version | None:
    return period.versions.last() if period.is_locked else None


def offers(period: MonitoringPeriod, version: Version | None, kinds: Sequence[Kind]) -> list[Offer]:
    basis = "" if all(is_final(version, kind) for kind in kinds) else current_basis(period.project)
    held = period.documents.filter(Q(basis="") | Q(basis=basis), version=version)
    found = {each.kind: each for each in held if each.is_final == is_final(version, each.kind)}
    route, key = ("reports:of_version", version.pk) if version else ("reports:draft", period.pk)
    return [Offer(kind, reverse(route, args=[period.project_id, key, kind]), found.get(kind)) for kind in kinds]
