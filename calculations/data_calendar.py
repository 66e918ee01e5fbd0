"""A period's records by month as they stand today, and what is wanted next. Read from a run's `activity`."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date

from methodologies.engine.errors import Fix
from methodologies.engine.periods import Period
from methodologies.engine.text import Json, Message, _

STATES = {
    "present": _("Recorded"),
    "partial": _("Too few records"),
    "missing": _("Missing"),
    "due": _("Due now"),
    "idle": _("Nothing due"),
}


@dataclass(frozen=True)
class MonthState:
    month: date
    rows: int
    state: str
    fix: Fix

    @property
    def label(self) -> str:
        return STATES[self.state]


@dataclass(frozen=True)
class Task:
    """Something to record by `day`. `more` counts the later intervals of the same series that are overdue too."""

    title: Message
    day: date
    overdue: bool
    fix: Fix
    more: int = 0


def calendar_of(activity: Json, period: Period, today: date) -> list[tuple[Message, list[MonthState]]]:
    return [(Message.from_json(each["title"]), list(_months(each, period, today))) for each in activity["series"]]


def _months(series: Json, period: Period, today: date) -> Iterator[MonthState]:
    unmet, fix = _unmet(series), Fix.from_json(series["fix"])
    for month, rows in zip(period.months(), series["rows"], strict=True):
        wanted = [span for span in unmet if span.overlap(month).days]
        if any(span.end < today for span in wanted):
            state = "partial" if rows else "missing"
        elif month.start <= today and any(span.start <= today for span in wanted):
            state = "due"
        else:
            state = "present" if rows else "idle"
        yield MonthState(month.start, rows, state, replace(fix, start=month.start, end=month.end))


def tasks_of(activity: Json, today: date) -> list[Task]:
    """The first unmet interval of each series and the next calibration of each instrument, soonest first."""
    tasks = []
    for series in activity["series"]:
        if unmet := [task for _span, task in record_tasks(series, today)]:
            first, *later = unmet
            tasks.append(replace(first, more=sum(task.overdue for task in later)))
    tasks += [calibration_task(each, today) for each in activity["calibrations"]]
    return sorted(tasks, key=lambda task: task.day)


def record_tasks(series: Json, today: date) -> Iterator[tuple[Period, Task]]:
    """Each interval of a series that lacks records."""
    title, fix = Message.from_json(series["title"]), Fix.from_json(series["fix"])
    for span in _unmet(series):
        yield span, Task(title, span.end, span.end < today, replace(fix, start=span.start, end=span.end))


def calibration_task(calibration: Json, today: date) -> Task:
    instrument, day = calibration["instrument"], date.fromisoformat(calibration["due"])
    title = Message("Calibrate {instrument}", instrument=instrument)
    return Task(title, day, day < today, Fix("calibrations", (("instrument", instrument),)))


def _unmet(series: Json) -> list[Period]:
    return [Period(*map(date.fromisoformat, span)) for span in series["unmet"]]
