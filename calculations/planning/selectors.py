from collections.abc import Callable
from dataclasses import replace
from datetime import date
from decimal import Decimal

from calculations.datasets import dataset_of
from calculations.models import PlannedLine
from calculations.selectors import standing_of
from methodologies.engine.dataset import Dataset
from methodologies.engine.periods import ONE_DAY, Period
from methodologies.planning.forecast import Forecast, forecast
from methodologies.planning.lines import is_planned
from monitoring.models import LogDay
from projects.models import Project


def stored_lines(project: Project) -> list[PlannedLine]:
    """Without those of a methodology that the project has since left."""
    tables = [table.name for table in project.definition.tables.values() if is_planned(table)]
    return list(project.plan_lines.filter(table__in=tables))


def dataset_with_plan(project: Project) -> Dataset:
    return replace(dataset_of(project), plan=[each.as_line() for each in stored_lines(project)])


#: This and `current_dataset` are for programs outside Husk, which may add a loader. The last one is used.
dataset_loaders: list[Callable[[Project], Dataset]] = [dataset_with_plan]


def current_dataset(project: Project) -> Dataset:
    return (dataset_loaders or [dataset_with_plan])[-1](project)


def forecast_of(project: Project) -> Forecast:
    return forecast(dataset_with_plan(project))


def monitored_by_year(project: Project) -> dict[int, Decimal]:
    """The reductions of the slices that can be calculated and are up to date."""
    yearly: dict[int, Decimal] = {}
    for each in (part for figures in standing_of(project).periods if figures.current for part in figures.slices):
        if (reductions := each.values["ER"]) is not None:
            yearly[each.span.start.year] = yearly.get(each.span.start.year, 0) + reductions
    return yearly


def recorded_years(project: Project, today: date) -> dict[int, Period]:
    """The years from which a plan can start, each with its monitored days up to the end of last month."""
    past = Period(date.min, today.replace(day=1) - ONE_DAY)
    with_records = {day.year for day in LogDay.objects.filter(project=project, rows__gt=0).dates("day", "year")}
    years: dict[int, Period] = {}
    for period in project.periods.order_by("start"):
        for part in period.span.overlap(past).slices():
            if part.days and (year := part.start.year) in with_records:
                years[year] = Period(years.get(year, part).start, part.end)
    return years
