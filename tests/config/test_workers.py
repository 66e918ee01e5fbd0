from datetime import timedelta

import pytest
from django.conf import settings
from django.contrib.sessions.models import Session
from django.db import connection, transaction
from django.utils import timezone

from config.celery import app
from config.tasks import forget_expired_sessions
from projects.tasks import deliver_mail
from tests.support.waiting import wait_for


def test_a_task_on_the_default_queue_does_not_wait_behind_bulk_work(site):
    for name, days in (("expired", -1), ("live", 1)):
        Session.objects.create(session_key=name, expire_date=timezone.now() + timedelta(days=days))

    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("LOCK TABLE django_session")  # holds the bulk worker in the middle of its task
        forget_expired_sessions.delay()
        wait_for(lambda: cursor.execute("SELECT 1 FROM pg_locks WHERE NOT granted").fetchone())
        deliver_mail.apply_async(("someone@example.org", "Overtaken", ""), queue="default")
        wait_for(lambda: any("Overtaken" in mail.read_text() for mail in settings.EMAIL_FILE_PATH.glob("*")))

    site.wait_until_idle()
    assert list(Session.objects.values_list("session_key", flat=True)) == ["live"]


@pytest.mark.parametrize("entry", settings.CELERY_BEAT_SCHEDULE)
def test_every_scheduled_task_exists(entry):
    app.autodiscover_tasks(force=True)

    assert settings.CELERY_BEAT_SCHEDULE[entry]["task"] in app.tasks
