"""The worker's side. Each task may be delivered twice, or late, or never: `catch_up` makes up for the last."""

from collections.abc import Iterable
from typing import Any

from celery import shared_task
from django.core.cache import cache
from django.utils import timezone

from calculations.logs import rows_to_read
from calculations.planning import advice, reminders
from calculations.services import factors, following, runs
from monitoring.services.batches import refresh_statistics
from projects.models import Project

# The catch-up leaves a project alone for this many seconds after queueing it, so as not to flood a busy queue.
_QUEUED_FOR = 120
# Reading more rows than this would hold up other people's saves noticeably.
_MOST_ROWS_AFTER_A_SAVE = 10_000


@shared_task
def recalculate(project_id: int) -> None:
    if rows_to_read(project_id) > _MOST_ROWS_AFTER_A_SAVE:
        recalculate_in_bulk.delay(project_id)
    else:
        runs.recalculate(project_id)


@shared_task(queue="bulk")
def recalculate_in_bulk(project_id: int) -> None:
    if rows_to_read(project_id) > _MOST_ROWS_AFTER_A_SAVE:
        refresh_statistics()
    runs.recalculate(project_id)


@shared_task(queue="bulk")
def follow_library(project_id: int) -> None:
    following.follow_library(project_id)


@shared_task(queue="bulk")
def try_factor(trial_id: int) -> None:
    factors.run_trial(trial_id)


@shared_task
def catch_up() -> None:
    """For a message lost with the broker, a calculation that crashed, and a new version of the engine."""
    for project_id, version in following.projects_behind():
        if not cache.get(key := f"calculations:queued:{project_id}:{version}"):
            follow_library.delay(project_id)
            cache.set(key, True, _QUEUED_FOR)


@shared_task(queue="bulk")
def prune() -> None:
    runs.prune_runs()
    factors.prune_drafts()


@shared_task(queue="bulk")
def find_advice(project_id: int) -> None:
    advice.find_advice(project_id)


@shared_task(queue="bulk")
def send_reminders() -> None:
    for project_id in Project.objects.values_list("pk", flat=True):
        remind.delay(project_id)


@shared_task(queue="bulk")
def remind(project_id: int) -> None:
    reminders.remind(Project.objects.get(pk=project_id), timezone.localdate())


def on_project_changed(project_id: int, **_: Any) -> None:
    recalculate.delay(project_id)


def on_trials_wanted(trial_ids: Iterable[int], **_: Any) -> None:
    for trial_id in trial_ids:
        try_factor.delay(trial_id)


def on_factor_published(project_ids: Iterable[int], **_: Any) -> None:
    for project_id in project_ids:
        follow_library.delay(project_id)
