"""Monitoring periods."""

from dataclasses import replace
from datetime import date

from django.db.models import ProtectedError
from django.utils.translation import gettext as _

from methodologies.engine.errors import InputError, Problem
from methodologies.engine.periods import Period
from methodologies.engine.text import Message
from methodologies.engine.validation import setup_problems
from monitoring.models import MonitoringPeriod, PeriodStatus
from monitoring.models.periods import REPORT_TEXTS
from projects.access import Permission
from projects.audit.chain import plain
from projects.errors import Conflict
from projects.models import Project, User
from projects.writes import Write, change

_NEXT_STATUSES = {
    PeriodStatus.OPEN: {PeriodStatus.SUBMITTED},
    PeriodStatus.SUBMITTED: {PeriodStatus.RETURNED, PeriodStatus.VERIFIED},
    PeriodStatus.RETURNED: {PeriodStatus.SUBMITTED},
    PeriodStatus.VERIFIED: {PeriodStatus.SENT},
    PeriodStatus.SENT: {PeriodStatus.ISSUED},
    PeriodStatus.ISSUED: set(),
}


def create_period(actor: User, project: Project, start: date, end: date) -> MonitoringPeriod:
    with change(actor, project, Permission.MANAGE) as write:
        _check_dates(project, Period(start, end))
        period = MonitoringPeriod.objects.create(project=project, start=start, end=end)
        write.log("period.created", subject=period.subject, after=period.span._asdict())
    return period


def change_period_dates(actor: User, period: MonitoringPeriod, start: date, end: date) -> None:
    with change(actor, period.project, Permission.MANAGE) as write:
        _require_unlocked(period)
        if period.span != (start, end):
            _check_dates(write.project, Period(start, end), period)
            before = period.span._asdict()
            period.start, period.end = start, end
            period.save(update_fields=["start", "end"])
            write.log("period.changed", subject=period.subject, before=before, after=period.span._asdict())


def write_report_texts(actor: User, period: MonitoringPeriod, **texts: str) -> None:
    """`texts` are any of `REPORT_TEXTS`."""
    with change(actor, period.project, Permission.ENTER_DATA) as write:
        _require_unlocked(period)
        after = {
            name: plain(texts[name]) for name in REPORT_TEXTS if texts.get(name) not in (None, getattr(period, name))
        }
        if after:
            before = {name: getattr(period, name) for name in after}
            MonitoringPeriod.objects.filter(pk=period.pk).update(**after)
            period.refresh_from_db()
            write.log("period.described", subject=period.subject, before=before, after=after)


def delete_period(actor: User, period: MonitoringPeriod) -> None:
    """Its records stay, outside every period."""
    with change(actor, period.project, Permission.MANAGE) as write:
        _require_unlocked(period)
        write.log("period.deleted", subject=period.subject, before=period.span._asdict())
        try:
            period.delete()
        except ProtectedError:
            raise Conflict(_("This period has a history of review, so it cannot be deleted.")) from None


def move_period(write: Write, period: MonitoringPeriod, status: PeriodStatus, reason: str = "") -> None:
    """A step within another service's change, which has checked the actor's permission for it."""
    period.refresh_from_db()
    if status not in _NEXT_STATUSES[PeriodStatus(period.status)]:
        said = _("The period's status is '{status}', which does not allow this.")
        raise Conflict(said.format(status=period.get_status_display()))
    before, period.status = period.status, status
    period.save(update_fields=["status"])
    write.log(
        f"period.{status}", subject=period.subject, before={"status": before}, after={"status": status}, reason=reason
    )


def _require_unlocked(period: MonitoringPeriod) -> None:
    try:
        period.refresh_from_db()
    except MonitoringPeriod.DoesNotExist:
        raise Conflict(_("This period has been deleted.")) from None
    if period.is_locked:
        raise Conflict(_("This period has been submitted, so it cannot change."))


def _check_dates(project: Project, span: Period, changed: MonitoringPeriod | None = None) -> None:
    others = [period for period in project.periods.all() if period != changed]
    setup = project.setup((span, *(period.span for period in others)))
    problems = [replace(each, file="", column="") for each in setup_problems(setup) if each.column == "periods"]
    later = next((period for period in others if period.is_locked and period.start > span.end), None)
    if later and not problems:
        # Its deficit and decay stock would have had to enter figures that are already frozen.
        problems = [Problem(Message("A period cannot come before the one submitted from {start}.", start=later.start))]
    if problems:
        raise InputError(*problems)
