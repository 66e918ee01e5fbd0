"""The verifier's opinion."""

from functools import partial

from django.db import transaction
from django.db.models import Max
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
from verification.models import Assurance, Comment, Opinion, Version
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
