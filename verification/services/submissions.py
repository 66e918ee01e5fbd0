"""Submitting a period, and taking it back."""

from functools import partial

from django.db import transaction
from django.db.models import Max
from django.utils.translation import gettext as _

from calculations.datasets import frozen_dataset
from calculations.models import Run
from calculations.selectors import readiness_of
from calculations.services import freeze_run, recalculate
from monitoring.models import MonitoringPeriod, PeriodStatus
from monitoring.models.periods import REPORT_TEXTS
from monitoring.services.periods import move_period
from projects.access import Permission
from projects.audit.signing import make_checkpoint
from projects.errors import Conflict
from projects.models import Project, User
from projects.writes import change
from verification.models import Return, Version
from verification.selectors import evidence_of, prose_of
from verification.selectors.obstacles import obstacles_to
from verification.services.steps import clean_text, log_step, notify, reopen, require_under_review
from verification.signals import checkpoint_signed
from verification.statements import submission_statement


def submit_period(actor: User, period: MonitoringPeriod, note: str = "", *, seen_run: int | None = None) -> Version:
    """Freeze the period as its next version. With `seen_run`, only if that run's figures are still the current ones.

    Every save takes the same lock, so it comes wholly before this or finds the period locked.
    """
    with change(actor, period.project, Permission.SUBMIT) as write:
        project, note = write.project, clean_text(note, "note", required=False)
        run = _run_to_submit(project, period, seen_run)
        version = Version(
            project=project,
            author=actor,
            period=period,
            number=period.versions.count() + 1,
            freeze=freeze_run(run, period),
            start=period.start,
            end=period.end,
            texts={name: getattr(period, name) for name in REPORT_TEXTS},
            attachment_watermark=project.attachments.aggregate(newest=Max("id"))["newest"] or 0,
            note=note,
        )
        version.credits = sum(each.credits or 0 for each in version.slices)
        move_period(write, period, PeriodStatus.SUBMITTED)
        facts = {"version": version.number, "credits": version.credits}
        log_step(write, "version.submitted", version, period.subject, note, **facts)
        version.checkpoint = make_checkpoint(project, statement_of(version))
        version.save()
        notify(
            write, "version.submitted", version, version.get_absolute_url(), text=note, checkpoint=version.checkpoint
        )
        transaction.on_commit(partial(checkpoint_signed.send_robust, Version))
    return version


def statement_of(version: Version) -> dict[str, object]:
    files = evidence_of(version).values_list("evidence__sha256", flat=True)
    dataset, result = frozen_dataset(version.freeze), version.run.result
    return submission_statement(dataset, version.span, version.number, result, files, prose_of(version))


def return_version(actor: User, version: Version, reason: str) -> Return:
    """The verifier sends a version back for correction."""
    return _take_back(actor, version, reason, withdrawn=False)


def withdraw_version(actor: User, version: Version, reason: str) -> Return:
    """The proponent takes a version back."""
    return _take_back(actor, version, reason, withdrawn=True)


def _run_to_submit(project: Project, period: MonitoringPeriod, seen_run: int | None) -> Run:
    try:
        period.refresh_from_db()
    except MonitoringPeriod.DoesNotExist:
        raise Conflict(_("This period has been deleted.")) from None
    if period.is_locked:
        raise Conflict(_("This period has already been submitted."))
    recalculate(project.pk)
    readiness = readiness_of(project, period)
    obstacles = obstacles_to(project, readiness)
    if obstacles or readiness.run is None:
        raise Conflict(" ".join(each.text for each in obstacles))
    if seen_run not in (None, readiness.run.pk):
        raise Conflict(_("The figures have changed meanwhile. Look at them again."))
    return readiness.run


def _take_back(actor: User, version: Version, reason: str, *, withdrawn: bool) -> Return:
    action = "version.withdrawn" if withdrawn else "version.returned"
    with change(actor, version.project, Permission.SUBMIT if withdrawn else Permission.VERIFY) as write:
        reason = clean_text(reason, "reason")
        require_under_review(version)
        reopen(write, version.period, reason)
        step = Return.objects.create(
            project=write.project, author=actor, version=version, withdrawn=withdrawn, reason=reason
        )
        log_step(write, action, step, version.period.subject, reason, version=version.number)
        notify(write, action, version, version.period.get_absolute_url(), text=reason)
    return step
