from decimal import Decimal

from django.db.models import QuerySet

from calculations.models import Explanation
from calculations.selectors import explanations_of
from methodologies.engine.checks import Check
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


def explained_checks(version: Version) -> list[tuple[Check, Explanation | None]]:
    """Its period's checks and the whole project's, each with the explanation that it had at submission."""
    given = explanations_of(version.project, version.freeze.explanation_watermark, version.run)
    return [(check, given.get(check.key)) for check in version.run.checks if check.period in (None, version.start)]


def prose_of(version: Version) -> dict[str, object]:
    """All the text that was submitted, as the statement's `texts_digest` covers it."""
    return {
        "details": version.freeze.details,
        "texts": version.texts,
        "explanations": {
            check.key: explanation.text for check, explanation in explained_checks(version) if explanation
        },
    }


def materiality_of(version: Version) -> Decimal:
    """In per cent: the one in its opinion, else the verifier's own, else the CDM's."""
    if hasattr(version, "opinion"):
        return version.opinion.materiality
    own = version.period.thresholds.order_by("id").last()
    return own.percent if own else default_threshold(version.run.setup["scale"], version.slices)
