"""What stands between a period and its submission."""

from contextlib import suppress
from typing import NamedTuple

from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from calculations.selectors import Readiness
from projects.errors import Conflict
from projects.models import Project, Role
from projects.services.members import require_independence


class Obstacle(NamedTuple):
    text: str
    url: str = ""


def obstacles_to(project: Project, readiness: Readiness) -> list[Obstacle]:
    period, found = readiness.figures.period, []
    checks = f"{reverse('calculations:checks', args=[project.pk])}?period={period.pk}"
    if period.end > timezone.localdate():
        found.append(Obstacle(_("The period has not ended yet.")))
    if earlier := next((each for each in project.periods.filter(end__lt=period.start) if not each.is_locked), None):
        said = _("Submit the earlier period %(period)s first.") % {"period": earlier}
        found.append(Obstacle(said, earlier.get_absolute_url()))
    if not readiness.figures.current:
        found.append(Obstacle(_("The figures are not up to date yet."), checks))
    elif not readiness.ready:
        if count := len(readiness.errors):
            said = ngettext("Correct %(count)s error.", "Correct %(count)s errors.", count)
            found.append(Obstacle(said % {"count": count}, checks))
        if count := len(readiness.unexplained):
            said = ngettext("Explain %(count)s warning.", "Explain %(count)s warnings.", count)
            found.append(Obstacle(said % {"count": count}, checks))
        if not (readiness.errors or readiness.unexplained):
            found.append(Obstacle(_("The credits cannot be calculated yet."), checks))
    if not _has_verifier(project):
        members = reverse("projects:members", args=[project.pk])
        found.append(Obstacle(_("Invite a verifier from another organisation."), members))
    return found


def _has_verifier(project: Project) -> bool:
    for member in project.members.filter(role=Role.VERIFIER, user__is_active=True).select_related("user__organisation"):
        with suppress(Conflict):
            require_independence(project, member.user, Role.VERIFIER)
            return True
    return False
