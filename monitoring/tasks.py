from celery import shared_task

from monitoring.imports.work import work_on
from monitoring.services import uploads


@shared_task(queue="bulk")
def work_on_upload(upload_id: int) -> None:
    work_on(upload_id)


@shared_task
def catch_up() -> None:
    uploads.catch_up()
