"""The worker's side. Each task may be delivered twice, or late, or never: `catch_up` makes up for the last."""

from typing import Any

from celery import shared_task
from django.db import transaction

from reports import rendering, services
from reports.models import CLAIM_KINDS, OPINION_KINDS, Document
from verification.models import Version


@shared_task(queue="bulk")
def render_document(document_id: int) -> None:
    rendering.render(document_id)


@shared_task
def catch_up() -> None:
    services.catch_up()


@shared_task(queue="bulk")
def prune() -> None:
    services.prune_drafts()


def on_version_submitted(version_id: int, **_: Any) -> None:
    services.want_final(Version.objects.get(pk=version_id), CLAIM_KINDS)


def on_opinion_given(opinion_id: int, **_: Any) -> None:
    services.want_final(Version.objects.get(opinion=opinion_id), OPINION_KINDS)


def on_document_deleted(instance: Document, **_: Any) -> None:
    folder = instance.folder
    transaction.on_commit(lambda: services.remove_files(folder), robust=True)
