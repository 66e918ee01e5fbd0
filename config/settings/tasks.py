"""Celery. Tasks are acknowledged when they end, so any of them may run twice and must be idempotent."""

from typing import Any

from celery.schedules import crontab

# "default" is for the recalculation that follows a save. Whatever may take long (imports, renders, recomputing many
# projects) names queue="bulk", which has workers of its own, so that a save never waits behind it.
TASK_QUEUES = ("default", "bulk")

CELERY_TASK_DEFAULT_QUEUE = "default"
CELERY_TASK_ACKS_LATE = True
CELERY_TASK_REJECT_ON_WORKER_LOST = True
CELERY_TASK_IGNORE_RESULT = True
# Enough to replace a dead connection. A save must not wait for the broker: the catch-up queues what it could not.
CELERY_TASK_PUBLISH_RETRY_POLICY = {"max_retries": 1, "interval_start": 0}
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_WORKER_CANCEL_LONG_RUNNING_TASKS_ON_CONNECTION_LOSS = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_TIMEZONE = "Asia/Bangkok"

CELERY_BEAT_SCHEDULE: dict[str, dict[str, Any]] = {
    "catch-up-calculations": {"task": "calculations.tasks.catch_up", "schedule": 15},
    "catch-up-imports": {"task": "monitoring.tasks.catch_up", "schedule": 15},
    "catch-up-documents": {"task": "reports.tasks.catch_up", "schedule": 15},
    "prune-documents": {"task": "reports.tasks.prune", "schedule": 3600},
    "prune-calculations": {"task": "calculations.tasks.prune", "schedule": 3600},
    "send-reminders": {"task": "calculations.tasks.send_reminders", "schedule": crontab(hour=7, minute=0)},
    "forget-expired-sessions": {"task": "config.tasks.forget_expired_sessions", "schedule": 24 * 3600},
}
