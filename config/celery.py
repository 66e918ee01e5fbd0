"""The Celery app. Apps declare their tasks with `shared_task`, in a module or package named `tasks`."""

import os
from pathlib import Path

from celery import Celery
from celery.signals import beat_init, setup_logging
from django.conf import settings

from config import heartbeats

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")

app = Celery("husk")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()
# The current app is per thread. Without a default, the web server's threads would publish to a broker on localhost.
app.set_default()


def schedule_file() -> Path:
    """Where the scheduler remembers what it last ran."""
    return Path(settings.DATA_DIR) / "schedule"


@setup_logging.connect
def _keep_django_logging(**_: object) -> None:
    """Celery leaves logging alone if this signal has a receiver."""


@beat_init.connect
def _report_scheduler_alive(**_: object) -> None:
    heartbeats.keep_beating(heartbeats.SCHEDULER)
