"""The worker's side. Each task may be delivered twice, or late, or never: `catch_up` makes up for the last."""

from typing import Any

from celery import shared_task
from django.db import transaction

from reports import rendering, services
from reports.models import Document


@shared_task(queue="bulk")
def render_document(document_id: int) -> None:
    rendering.render(document_id)
    services.want_next_final()


@shared_task
def catch_up() -> None:
    services.catch_up()


@shared_task(queue="bulk")
def prune() -> None:
    services.prune_drafts()


def on_document_waiting(document_id: int, **_: Any) -> None:
    render_document.delay(document_id)


def on_review_step(**_: Any) -> None:
    services.want_next_final()


def on_document_deleted(instance: Document, **_: Any) -> None:
    folder = instance.folder
    transaction.on_commit(lambda: services.remove_files(folder), robust=True)
