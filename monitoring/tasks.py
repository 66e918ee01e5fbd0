from typing import Any

from celery import shared_task

from monitoring.services import uploads
from monitoring.services.upload_work import work_on


@shared_task(queue="bulk")
def work_on_upload(upload_id: int) -> None:
    work_on(upload_id)


@shared_task
def catch_up() -> None:
    uploads.catch_up()


def on_upload_waiting(upload_id: int, **_: Any) -> None:
    work_on_upload.delay(upload_id)
