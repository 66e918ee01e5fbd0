"""What every step of a review does: check its text and its moment, log itself, and tell the others."""

from django.utils.translation import gettext as _

from methodologies.engine.errors import InputError, Problem
from methodologies.engine.text import Message
from monitoring.models import MonitoringPeriod, PeriodStatus
from monitoring.services.periods import move_period
from projects import mail
from projects.audit.wording import actions
from projects.errors import Conflict
from projects.models import Role
from projects.writes import Write
from verification.models import Version
from verification.models.sealed import Sealed

LONGEST_TEXT = 10_000


def clean_text(text: str, column: str, longest: int = LONGEST_TEXT, *, required: bool = True) -> str:
    text = text.strip()
    if len(text) > longest or "\0" in text or (required and not text):
        raise InputError(Problem(Message("Write a text of up to {limit} characters.", limit=longest), column=column))
    return text


def log_step(
    write: Write,
    action: str,
    row: Sealed,
    subject: str,
    reason: str = "",
    before: object = None,
    **facts: object,
) -> None:
    after = {**facts, "seal": row.seal()}
    write.log(action, subject=subject, before=before, after=after, reason=reason, affects_results=False)


def notify(write: Write, action: str, version: Version, address: str, **context: object) -> None:
    """Write to all who take part in the review. Whoever acted gets a copy only of a checkpoint."""
    members = write.project.members.filter(user__is_active=True).exclude(role=Role.VIEWER).select_related("user")
    context |= {"headline": actions[action], "actor": write.actor, "project": write.project, "version": version}
    for member in members:
        if member.user != write.actor or "checkpoint" in context:
            mail.send(member.user, "verification/mail/step", context | {"address": address})


def require_under_review(version: Version) -> None:
    """Call it under the project's lock. It keeps a page that was left open from acting on a version it never showed."""
    period = version.period
    period.refresh_from_db()
    if period.status != PeriodStatus.SUBMITTED or period.versions.filter(number__gt=version.number).exists():
        raise Conflict(_("This version is no longer under review."))


def reopen(write: Write, period: MonitoringPeriod, reason: str) -> None:
    if later := write.project.periods.locked().filter(start__gt=period.end).last():
        said = _("The period %(period)s was submitted on top of these figures. It must be returned or withdrawn first.")
        raise Conflict(said % {"period": later})
    move_period(write, period, PeriodStatus.RETURNED, reason)
