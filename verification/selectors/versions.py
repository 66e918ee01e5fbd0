from decimal import Decimal

from django.db.models import QuerySet

from calculations.selectors import explanations_of
from projects.models import Project
from projects.models.evidence import AttachmentQuerySet
from verification.desk.materiality import default_threshold
from verification.models import Version


def versions_of(project: Project) -> QuerySet[Version]:
    outcomes = ("returned__author", "opinion__dispatch__issuance")
    return Version.objects.filter(project=project).select_related("period", "author", *outcomes)


def evidence_of(version: Version) -> AttachmentQuerySet:
    """The project's attachments as they stood at submission, less those that only belong to a discussion."""
    standing = version.project.attachments.current(version.attachment_watermark)
    return standing.exclude(subject__startswith="finding:").select_related("evidence").order_by("id")


def prose_of(version: Version) -> dict[str, object]:
    """All the text that was submitted, as the statement's `texts_digest` covers it."""
    freeze = version.freeze
    given = explanations_of(version.project, freeze.explanation_watermark)
    own = (check.key for check in version.run.checks if check.period in (None, version.start))
    return {
        "details": freeze.details,
        "texts": version.texts,
        "explanations": {key: given[key].text for key in own if key in given},
    }


def materiality_of(version: Version) -> Decimal:
    """In per cent: the one in its opinion, else the verifier's own, else the CDM's."""
    if hasattr(version, "opinion"):
        return version.opinion.materiality
    own = version.period.thresholds.order_by("id").last()
    return own.percent if own else default_threshold(version.run.setup["scale"], version.slices)
