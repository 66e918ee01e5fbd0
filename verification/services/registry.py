"""What follows a positive opinion: the submission to TGO and the credits issued."""

from datetime import date

from django.utils import timezone
from django.utils.translation import gettext as _

from methodologies.engine.errors import InputError, Problem
from methodologies.engine.text import Message
from monitoring.models import MonitoringPeriod, PeriodStatus
from monitoring.services.periods import move_period
from projects.access import Permission
from projects.errors import Conflict
from projects.models import User
from projects.writes import Write, change
from verification.models import Amendment, Dispatch, Issuance, Opinion
from verification.services.steps import clean_text, log_step, notify

LONGEST_REFERENCE = 200


def record_dispatch(actor: User, period: MonitoringPeriod, day: date, reference: str = "") -> Dispatch:
    """That the verified period went to TGO on `day`."""
    with change(actor, period.project, Permission.SUBMIT) as write:
        move_period(write, period, PeriodStatus.SENT)
        opinion = Opinion.objects.get(version__period=period, positive=True)
        _require_between(timezone.localdate(opinion.created_at), day)
        reference = _clean_reference(reference)
        step = Dispatch.objects.create(
            project=write.project, author=actor, opinion=opinion, day=day, reference=reference
        )
        log_step(write, "dispatch.recorded", step, period.subject, day=day, reference=reference)
        notify(write, "dispatch.recorded", opinion.version, period.get_absolute_url(), text=reference)
    return step


def record_issuance(actor: User, period: MonitoringPeriod, day: date, credits: int, reference: str = "") -> Issuance:
    with change(actor, period.project, Permission.SUBMIT) as write:
        move_period(write, period, PeriodStatus.ISSUED)
        dispatch = Dispatch.objects.get(opinion__version__period=period)
        _require_issuable(dispatch, day, credits)
        reference = _clean_reference(reference)
        step = Issuance.objects.create(
            project=write.project, author=actor, dispatch=dispatch, day=day, credits=credits, reference=reference
        )
        log_step(write, "issuance.recorded", step, period.subject, day=day, credits=credits, reference=reference)
        version = dispatch.opinion.version
        notify(write, "issuance.recorded", version, period.get_absolute_url(), text=reference, issuance=step)
    return step


def correct_dispatch(actor: User, period: MonitoringPeriod, day: date, reference: str, reason: str) -> Amendment:
    with change(actor, period.project, Permission.SUBMIT) as write:
        dispatch = Dispatch.objects.filter(opinion__version__period=period).first()
        if dispatch is None:
            raise Conflict(_("Nothing has been recorded yet, so there is nothing to correct."))
        _require_between(timezone.localdate(dispatch.opinion.created_at), day)
        if hasattr(dispatch, "issuance") and day > (issued := dispatch.issuance.standing.day):
            cause = Message("The credits were issued on {day}, so it cannot have been sent later.", day=issued)
            raise InputError(Problem(cause, column="day"))
        return _amend(write, dispatch, None, reason, day=day, reference=_clean_reference(reference))


def correct_issuance(
    actor: User, period: MonitoringPeriod, day: date, credits: int, reference: str, reason: str
) -> Amendment:
    with change(actor, period.project, Permission.SUBMIT) as write:
        issuance = Issuance.objects.filter(dispatch__opinion__version__period=period).first()
        if issuance is None:
            raise Conflict(_("Nothing has been recorded yet, so there is nothing to correct."))
        _require_issuable(issuance.dispatch, day, credits)
        reference = _clean_reference(reference)
        return _amend(write, issuance.dispatch, issuance, reason, day=day, credits=credits, reference=reference)


def _amend(write: Write, dispatch: Dispatch, issuance: Issuance | None, reason: str, **facts: object) -> Amendment:
    assert write.actor is not None
    standing, version = (issuance or dispatch).standing, dispatch.opinion.version
    before = {name: getattr(standing, name) for name in facts}
    reason = clean_text(reason, "reason")
    if before == facts:
        raise InputError(Problem(Message("Nothing was changed.")))
    step = Amendment.objects.create(
        project=write.project, author=write.actor, dispatch=dispatch, issuance=issuance, reason=reason, **facts
    )
    action = "issuance.corrected" if issuance else "dispatch.corrected"
    log_step(write, action, step, version.period.subject, reason, before, **facts)
    notify(write, action, version, version.period.get_absolute_url(), text=reason, issuance=issuance and step)
    return step


def _clean_reference(reference: str) -> str:
    return clean_text(reference, "reference", LONGEST_REFERENCE, required=False)


def _require_issuable(dispatch: Dispatch, day: date, credits: int) -> None:
    _require_between(dispatch.standing.day, day)
    if not 0 <= credits <= dispatch.opinion.credits:
        cause = Message("Give a number from 0 to the {credits} credits verified.", credits=dispatch.opinion.credits)
        raise InputError(Problem(cause, column="credits"))


def _require_between(earliest: date, day: date) -> None:
    if not earliest <= day <= timezone.localdate():
        raise InputError(Problem(Message("Give a date from {earliest} up to today.", earliest=earliest), column="day"))
