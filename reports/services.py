"""Asking for documents, and seeing to it that each gets made."""

from contextlib import suppress
from datetime import timedelta

from django.core.files.storage import default_storage
from django.db import transaction
from django.db.models import Exists, OuterRef
from django.utils import timezone

from monitoring.models import MonitoringPeriod
from projects.access import Permission, require
from projects.models import User
from reports.models import CLAIM_KINDS, OPINION_KINDS, UNFINISHED, Document, Failure, State
from reports.rendering import is_being_rendered
from reports.selectors import current_basis, is_final, version_in_force
from reports.signals import document_waiting
from verification.models import Version

_SILENT_FOR = timedelta(seconds=10)
# A waiting document may just be behind others. Asking again every few seconds would flood the queue.
_QUEUED_FOR = timedelta(seconds=60)
_RETRIED_AFTER = {Failure.STORE: timedelta(minutes=5), Failure.CRASHED: timedelta(hours=1)}
_DRAFTS_KEPT_FOR = timedelta(days=1)


def request_draft(actor: User, period: MonitoringPeriod, kind: str) -> Document:
    """A period that has been submitted meanwhile gives its version's document instead."""
    require(actor, period.project, Permission.VIEW)
    return _want(period, version_in_force(period), kind)


def request_of_version(actor: User, version: Version, kind: str) -> Document:
    require(actor, version.project, Permission.VIEW)
    return _want(version.period, version, kind)


def want_next_final() -> None:
    """A version's documents are made unasked, one at a time, so that work which someone waits for comes between."""
    finals = Document.objects.filter(basis="")
    if finals.filter(state__in=UNFINISHED).exists():
        return
    for kind in (*CLAIM_KINDS, *OPINION_KINDS):
        versions = Version.objects.filter(opinion__isnull=False) if kind in OPINION_KINDS else Version.objects.all()
        if version := versions.exclude(Exists(finals.filter(version=OuterRef("pk"), kind=kind))).order_by("id").last():
            _want(version.period, version, kind)
            return


def catch_up() -> None:
    """For a worker that died, a message that was lost, and a submission that was never announced."""
    now = timezone.now()
    for document in Document.objects.filter(state__in=UNFINISHED, updated_at__lt=now - _SILENT_FOR).order_by("id"):
        is_queued = document.state == State.WAITING and not document.failure and now - document.updated_at < _QUEUED_FOR
        if not is_queued and not is_being_rendered(document.pk):
            Document.objects.filter(pk=document.pk, state__in=UNFINISHED).update(updated_at=now, state=State.WAITING)
            _queue(document)
    failed = Document.objects.filter(state=State.FAILED, basis="")
    for failure, pause in _RETRIED_AFTER.items():
        for document in failed.filter(failure=failure, updated_at__lt=now - pause):
            _retry(document)
    want_next_final()


def prune_drafts() -> None:
    Document.objects.exclude(basis="").filter(updated_at__lt=timezone.now() - _DRAFTS_KEPT_FOR).delete()


def remove_files(folder: str) -> None:
    """With whatever a killed worker left there."""
    with suppress(FileNotFoundError):
        for name in default_storage.listdir(folder)[1]:
            default_storage.delete(f"{folder}/{name}")
        default_storage.delete(folder)


def _want(period: MonitoringPeriod, version: Version | None, kind: str) -> Document:
    basis = "" if is_final(version, kind) else current_basis(period.project)
    document, is_new = Document.objects.get_or_create(
        project=period.project, period=period, version=version, kind=kind, basis=basis
    )
    if is_new:
        _queue(document)
    elif document.state == State.FAILED:
        _retry(document)
    document.refresh_from_db()
    return document


def _retry(document: Document) -> None:
    failed = Document.objects.filter(pk=document.pk, state=State.FAILED)
    if failed.update(state=State.WAITING, failure="", starts=0, percent=0, updated_at=timezone.now()):
        _queue(document)


def _queue(document: Document) -> None:
    # Robust: if the broker is away, the catch-up queues it later.
    transaction.on_commit(lambda: document_waiting.send(Document, document_id=document.pk), robust=True)
