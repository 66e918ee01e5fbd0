"""What /healthz and `husk health` report."""

import logging
from collections.abc import Callable

from django.conf import settings
from django.db import connection

from config import heartbeats
from config.celery import app

logger = logging.getLogger(__name__)


def report() -> dict[str, str]:
    """Each part as "ok" or "down". The site can do its job for a while without the scheduler."""
    parts = {
        "database": _state(_database_answers),
        "broker": _state(_broker_answers),
        "worker": _state(lambda: all(heartbeats.is_beating(heartbeats.worker(each)) for each in settings.TASK_QUEUES)),
    }
    status = "down" if "down" in parts.values() else "ok"
    return {"status": status, **parts, "scheduler": _state(lambda: heartbeats.is_beating(heartbeats.SCHEDULER))}


def _state(probe: Callable[[], bool]) -> str:
    try:
        return "ok" if probe() else "down"
    except Exception as error:  # the cause is for the log: the report is public
        logger.warning("Health check failed: %s", error)
        return "down"


def _database_answers() -> bool:
    with connection.cursor() as cursor:
        cursor.execute("SELECT 1")
    return True


def _broker_answers() -> bool:
    with app.connection_for_write() as broker:
        broker.ensure_connection(max_retries=0)
    return True
