"""One e-mail a day at most, for each project and person, about samples, readings and calibrations that fall due."""

import hashlib
import json
from collections.abc import Iterator
from datetime import date, timedelta

from django.db import transaction
from django.urls import reverse

from calculations.activity import calibrations_due
from calculations.data_calendar import Task, calibration_task, record_tasks
from calculations.datasets import dataset_of
from calculations.models import Reminder
from calculations.selectors import standing_of
from calculations.services import recalculate
from methodologies.engine.inputs import Inputs
from monitoring.links import fix_url
from projects import mail
from projects.models import Project, Role, User

LONGEST_NOTICE = 30
# What fell due while the site was switched off is still worth a word; an old gap is for the checks to name.
DAYS_LATE = 7
_SHORTEST_INTERVAL = 7


def tasks_to_remind_of(project: Project, today: date) -> list[Task]:
    """A record in the last quarter of its interval, and a calibration a month ahead. Daily readings are left out."""
    recalculate(project.pk)
    found = [*_records(project, today), *_calibrations(project, today)]
    return sorted(found, key=lambda task: task.day)


def _records(project: Project, today: date) -> Iterator[Task]:
    for figures in standing_of(project).periods:
        if figures.current and not figures.period.is_locked and figures.activity:
            for series in figures.activity["series"]:
                for span, task in record_tasks(series, today):
                    notice = min(span.days // 4, LONGEST_NOTICE)
                    if span.days >= _SHORTEST_INTERVAL and -DAYS_LATE <= (task.day - today).days <= notice:
                        yield task


def _calibrations(project: Project, today: date) -> Iterator[Task]:
    tasks = (calibration_task(each, today) for each in calibrations_due(Inputs(dataset_of(project))))
    return (task for task in tasks if task.day <= today + timedelta(LONGEST_NOTICE))


def remind(project: Project, today: date) -> None:
    """Running twice, or twice at once, sends nothing twice."""
    people = User.objects.filter(
        memberships__project=project,
        memberships__role__in=(Role.OWNER, Role.DATA_ENTRY),
        is_active=True,
        wants_reminders=True,
    )
    tasks = {_key(task): task for task in tasks_to_remind_of(project, today)} if people else {}
    for person in people if tasks else ():
        with transaction.atomic():
            # Taking turns for a person keeps two workers from splitting one digest between them.
            User.objects.select_for_update(no_key=True).get(pk=person.pk)
            told = set(project.reminders.filter(user=person, key__in=tasks).values_list("key", flat=True))
            if new := {key: task for key, task in tasks.items() if key not in told}:
                Reminder.objects.bulk_create(Reminder(project=project, user=person, key=key) for key in new)
                context = {
                    "project_name": project.name,
                    "tasks": [(task, fix_url(project.pk, task.fix)) for task in new.values()],
                    "profile_path": reverse("projects:profile"),
                }
                mail.send(person, "calculations/mail/reminder", context)


def _key(task: Task) -> str:
    return hashlib.sha256(json.dumps([task.fix.table, task.fix.where, task.day.isoformat()]).encode()).hexdigest()
