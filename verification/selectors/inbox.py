"""What waits for a verifier, across all their projects."""

from collections import Counter
from functools import cached_property

from django.db.models import Q, QuerySet

from monitoring.models import PeriodStatus
from monitoring.models.periods import FINAL
from projects.models import Project, Role, User
from verification.models import Finding, Version


def verifies(user: User) -> bool:
    return user.memberships.filter(role=Role.VERIFIER).exists()


def only_verifies(user: User) -> bool:
    """Whether they verify some project and prepare none."""
    return set(user.memberships.values_list("role", flat=True)) - {Role.VIEWER} == {Role.VERIFIER}


class Inbox:
    def __init__(self, user: User) -> None:
        self._projects = Project.objects.filter(members__user=user, members__role=Role.VERIFIER)

    @cached_property
    def to_review(self) -> list[tuple[Version, int]]:
        """The longest waiting first, each with the number of its period's open findings."""
        return self._with_open_findings(PeriodStatus.SUBMITTED)

    @cached_property
    def with_proponent(self) -> list[tuple[Version, int]]:
        return self._with_open_findings(PeriodStatus.RETURNED)

    @cached_property
    def answered(self) -> list[Finding]:
        return [finding for finding in self._open_findings if finding.answered]

    @property
    def verified(self) -> QuerySet[Version]:
        return self._newest_versions.filter(period__status__in=FINAL).order_by("-opinion__id")

    @cached_property
    def not_submitted(self) -> list[Project]:
        return list(self._projects.exclude(periods__versions__isnull=False).select_related("organisation"))

    @property
    def _newest_versions(self) -> QuerySet[Version]:
        own = Version.objects.filter(project__in=self._projects)
        newest = own.order_by("period_id", "-number").distinct("period_id").values("pk")
        return own.filter(pk__in=newest).select_related("project__organisation", "period", "opinion", "returned")

    @cached_property
    def _open_findings(self) -> list[Finding]:
        findings = Finding.objects.filter(project__in=self._projects).with_state()
        return list(findings.filter(Q(is_open=True)).select_related("project", "version__period").order_by("id"))

    def _with_open_findings(self, status: PeriodStatus) -> list[tuple[Version, int]]:
        counts = Counter(finding.version.period_id for finding in self._open_findings)
        return [(each, counts[each.period_id]) for each in self._newest_versions.filter(period__status=status)]
