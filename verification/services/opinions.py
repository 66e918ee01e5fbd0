"""The verifier's opinion, and what follows it: the submission to TGO and the credits issued."""

from datetime import date
from functools import partial

from django.db import transaction
from django.db.models import Max
from django.utils import timezone
from django.utils.translation import gettext as _

from methodologies.engine.errors import InputError, Problem
from methodologies.engine.text import Message
from monitoring.models import MonitoringPeriod, PeriodStatus
from monitoring.models.periods import FINAL
from monitoring.services.periods import move_period
from projects.access import Permission
from projects.audit.signing import make_checkpoint
from projects.errors import Conflict
from projects.models import Role, User
from projects.services.members import require_independence
from projects.writes import change
from verification.models import Assurance, Comment, Dispatch, Issuance, Opinion, Version
from verification.selectors import findings_at, materiality_of
from verification.selectors.findings import blocking_findings
from verification.services.steps import clean_text, log_step, notify, reopen, require_under_review
from verification.signals import checkpoint_signed
from verification.statements import digest_of


def give_opinion(
    actor: User, version: Version, text: str, *, positive: bool = True, assurance: str = Assurance.REASONABLE
) -> Opinion:
    """A negative opinion may leave findings open, as they are its grounds. It returns the period to the proponent."""
    with change(actor, version.project, Permission.VERIFY) as write:
        text, period = clean_text(text, "text"), version.period
        if assurance not in Assurance.values:
            raise InputError(Problem(Message("Choose a level of assurance."), column="assurance"))
        require_under_review(version)
        require_independence(write.project, actor, Role.VERIFIER)
        materiality = materiality_of(version)
        if not positive:
            reopen(write, period, text)
        elif said := why_not_positive(period):
            raise Conflict(said)
        else:
            move_period(write, period, PeriodStatus.VERIFIED)
        opinion = Opinion(
            project=write.project,
            author=actor,
            version=version,
            positive=positive,
            assurance=assurance,
            materiality=materiality,
            credits=version.credits if positive else 0,
            text=text,
            verifier_name=str(actor),
            organisation_name=actor.organisation.name,
            comment_watermark=Comment.objects.filter(project=write.project).aggregate(newest=Max("id"))["newest"] or 0,
        )
        action = "opinion.positive" if positive else "opinion.negative"
        log_step(write, action, opinion, period.subject, text, version=version.number, credits=opinion.credits)
        opinion.checkpoint = make_checkpoint(write.project, opinion_statement(opinion))
        opinion.save()
        notify(write, action, version, version.get_absolute_url(), text=text, checkpoint=opinion.checkpoint)
        transaction.on_commit(partial(checkpoint_signed.send_robust, Opinion))
    return opinion


def why_not_positive(period: MonitoringPeriod) -> str:
    if earlier := period.project.periods.filter(end__lt=period.start).exclude(status__in=FINAL).first():
        return _("Verify the earlier period %(period)s first: these figures build on it.") % {"period": earlier}
    if still_open := blocking_findings(period):
        numbers = ", ".join(f"F{finding.number}" for finding in still_open)
        return _("A positive opinion needs these findings closed: %(numbers)s.") % {"numbers": numbers}
    return ""


def opinion_statement(opinion: Opinion) -> dict[str, object]:
    submitted = opinion.version.checkpoint["statement"]
    return {
        "kind": "opinion",
        **{name: submitted[name] for name in ("project", "period", "version")},
        "submission_digest": digest_of(submitted),
        "positive": opinion.positive,
        "credits": opinion.credits,
        "assurance": opinion.assurance,
        "materiality_percent": f"{opinion.materiality:.2f}",
        "verifier": opinion.verifier_name,
        "organisation": opinion.organisation_name,
        "text_digest": digest_of(opinion.text),
        "open_findings": [finding.number for finding in findings_at(opinion) if finding.is_open],
    }


def record_dispatch(actor: User, period: MonitoringPeriod, day: date, reference: str = "") -> Dispatch:
    """That the verified period went to TGO on `day`."""
    with change(actor, period.project, Permission.SUBMIT) as write:
        move_period(write, period, PeriodStatus.SENT)
        opinion = Opinion.objects.get(version__period=period, positive=True)
        _require_between(timezone.localdate(opinion.created_at), day)
        reference = clean_text(reference, "reference", 200, required=False)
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
        _require_between(dispatch.day, day)
        if not 0 <= credits <= dispatch.opinion.credits:
            cause = Message("Give a number from 0 to the {credits} credits verified.", credits=dispatch.opinion.credits)
            raise InputError(Problem(cause, column="credits"))
        reference = clean_text(reference, "reference", 200, required=False)
        step = Issuance.objects.create(
            project=write.project, author=actor, dispatch=dispatch, day=day, credits=credits, reference=reference
        )
        log_step(write, "issuance.recorded", step, period.subject, day=day, credits=credits, reference=reference)
        version = dispatch.opinion.version
        notify(write, "issuance.recorded", version, period.get_absolute_url(), text=reference, issuance=step)
    return step


def _require_between(earliest: date, day: date) -> None:
    if not earliest <= day <= timezone.localdate():
        raise InputError(Problem(Message("Give a date from {earliest} up to today.", earliest=earliest), column="day"))
