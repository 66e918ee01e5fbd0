from django.db.models import Prefetch, Q

from monitoring.models import MonitoringPeriod
from projects.models import Project
from verification.models import Comment, Finding, FindingClass, Opinion
from verification.models.findings import FindingQuerySet


def findings_of(project: Project, as_of: int | None = None) -> FindingQuerySet:
    return Finding.objects.filter(project=project).with_state(as_of).select_related("version__period", "author")


def findings_for(period: MonitoringPeriod) -> list[Finding]:
    """Those carried into a period, then its own."""
    return [*carried_into(period), *findings_of(period.project).filter(version__period=period)]


def blocking_findings(period: MonitoringPeriod) -> list[Finding]:
    own = findings_of(period.project).filter(version__period=period).exclude(kind=FindingClass.FAR)
    return [finding for finding in own if finding.is_open]


def carried_into(period: MonitoringPeriod) -> list[Finding]:
    """Earlier periods' forward-looking findings, unless they were closed before the period before was verified."""
    return _not_settled_before(period, findings_of(period.project).filter(_forward_from_before(period)))


def findings_at(opinion: Opinion) -> list[Finding]:
    """The period's own and those carried into it, each with its state and `comments` as the opinion found them."""
    period, watermark = opinion.version.period, opinion.comment_watermark
    said = Comment.objects.filter(id__lte=watermark).select_related("author", "evidence")
    own = Q(version__period=period, version__lte=opinion.version_id)
    found = findings_of(opinion.project, watermark).filter(own | _forward_from_before(period))
    found = found.filter(created_at__lte=opinion.created_at)
    return _not_settled_before(period, found.prefetch_related(Prefetch("comments", said)))


def _forward_from_before(period: MonitoringPeriod) -> Q:
    return Q(kind=FindingClass.FAR, version__period__start__lt=period.start)


def _not_settled_before(period: MonitoringPeriod, findings: FindingQuerySet) -> list[Finding]:
    earlier = Opinion.objects.filter(project=period.project_id, positive=True, version__start__lt=period.start)
    last = earlier.order_by("-id").values_list("comment_watermark", flat=True).first()
    then = findings_of(period.project, last or 0).filter(_forward_from_before(period))
    settled = {finding.pk for finding in then if not finding.is_open}
    return [finding for finding in findings if finding.is_open or finding.pk not in settled]
