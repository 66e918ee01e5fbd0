"""Changing the plan, which moves no result, and registering an estimate, which the checks compare with."""

from collections.abc import Mapping, Sequence
from decimal import Decimal

import orjson
from django.utils import timezone
from django.utils.translation import gettext as _

from calculations.datasets import dataset_of
from calculations.estimates import yearly_estimates
from calculations.models import Estimate, PlannedLine
from calculations.planning.selectors import forecast_of, recorded_years
from methodologies.engine.dataset import Dataset
from methodologies.engine.errors import InputError, Problem
from methodologies.engine.estimate import PLACES, estimate_fault
from methodologies.engine.plan_lines import PlanLine
from methodologies.engine.text import Json, Message
from methodologies.engine.validation import FIRST_YEAR, LAST_YEAR, unlikely_year
from methodologies.planning.lines import check_length, check_line
from methodologies.planning.prefill import lines_from_records
from monitoring.selectors.records import records_of
from projects.access import Permission, require
from projects.errors import Conflict
from projects.models import Project, User
from projects.revisions.encoding import encode
from projects.writes import Write, change


def add_lines(actor: User, project: Project, lines: Sequence[PlanLine]) -> list[PlannedLine]:
    with change(actor, project, Permission.ENTER_DATA) as write:
        added = _store(write, lines)
        write.log("plan.lines_added", after=_described(added), affects_results=False)
    return added


def change_line(actor: User, stored: PlannedLine, line: PlanLine) -> None:
    with change(actor, stored.project, Permission.ENTER_DATA) as write:
        check_line(write.project.definition, line)
        before = _still_there(stored)
        PlannedLine.objects.filter(pk=stored.pk).update(**_fields(line))
        write.log("plan.line_changed", before=_fields(before.as_line()), after=_fields(line), affects_results=False)


def remove_line(actor: User, stored: PlannedLine) -> None:
    with change(actor, stored.project, Permission.ENTER_DATA) as write:
        before = _still_there(stored)
        write.log("plan.line_removed", before=_fields(before.as_line()), affects_results=False)
        before.delete()


def start_from_records(actor: User, project: Project, year: int) -> list[PlannedLine]:
    """Replace the plan by one that repeats a past year."""
    require(actor, project, Permission.ENTER_DATA)
    if (span := recorded_years(project, timezone.localdate()).get(year)) is None:
        raise InputError(Problem(Message("No monitoring period has a finished month of records in that year.")))
    lines = lines_from_records(
        dataset_of(project), span, lambda table, days: records_of(project, table.name, days).rows(table)
    )
    with change(actor, project, Permission.ENTER_DATA) as write:
        before = _described(list(project.plan_lines.all()))
        project.plan_lines.all().delete()
        added = _store(write, lines)
        write.log("plan.started", before=before, after={"year": year, **_described(added)}, affects_results=False)
    return added


def adopt_plan(actor: User, project: Project, seen: Mapping[int, Decimal] | None = None, reason: str = "") -> None:
    """Make what the plan comes to the registered estimate, unless that is no longer what was `seen`."""
    with change(actor, project, Permission.MANAGE) as write:
        found = forecast_of(project)
        if not found.project.plan or not found.yearly:
            causes = [each.message for each in found.missing] or [Message("The plan has no lines yet.")]
            raise InputError(*map(Problem, causes))
        if seen is not None and seen != found.yearly:
            raise Conflict(_("The figures have changed meanwhile. Look at them again."))
        _register(write, "estimate.adopted", found.yearly, reason)


def register_estimate(actor: User, project: Project, yearly: Mapping[int, Decimal], reason: str = "") -> None:
    """Replace the registered estimate by these reductions, in tCO2e, for the credited days of each calendar year."""
    with change(actor, project, Permission.MANAGE) as write:
        for year, reductions in yearly.items():
            if fault := estimate_fault(reductions) if FIRST_YEAR <= year < LAST_YEAR else unlikely_year():
                raise InputError(Problem(fault, column=str(year)))
        _register(write, "estimate.entered", {year: round(each, PLACES) for year, each in yearly.items()}, reason)


def take_from_folder(actor: User, project: Project, dataset: Dataset) -> None:
    if dataset.plan:
        add_lines(actor, project, dataset.plan)
    if dataset.setup.estimate:
        register_estimate(actor, project, dataset.setup.estimate)


def _register(write: Write, action: str, yearly: Mapping[int, Decimal], reason: str) -> None:
    project = write.project
    if (before := yearly_estimates(project)) == yearly:
        return
    if before and not reason.strip():
        raise InputError(Problem(Message("Say why the registered estimate changes."), column="reason"))
    project.estimates.all().delete()
    Estimate.objects.bulk_create(Estimate(project=project, year=year, reductions=each) for year, each in yearly.items())
    old, new = ({str(year): each for year, each in figures.items()} for figures in (before, yearly))
    write.log(action, subject=project.subject, before=old, after=new, reason=reason)


def _store(write: Write, lines: Sequence[PlanLine]) -> list[PlannedLine]:
    check_length(write.project.plan_lines.count() + len(lines))
    for line in lines:
        check_line(write.project.definition, line)
    return PlannedLine.objects.bulk_create(PlannedLine(project=write.project, **_fields(line)) for line in lines)


def _still_there(stored: PlannedLine) -> PlannedLine:
    if (found := stored.project.plan_lines.filter(pk=stored.pk).first()) is None:
        raise Conflict(_("This line has been removed meanwhile."))
    return found


def _fields(line: PlanLine) -> Json:
    timing = {"first_year": line.first_year, "last_year": line.last_year, "once": line.once, "samples": line.samples}
    return {
        "table": line.table,
        "values": orjson.loads(encode(line.row.values)),
        "units": dict(line.row.units),
    } | timing


def _described(lines: Sequence[PlannedLine]) -> Json:
    """Each line in a few words, as a whole plan would otherwise fill pages of the audit log."""

    def words(line: PlannedLine) -> str:
        cells = [f"{name} {value} {line.units.get(name, '')}".strip() for name, value in line.values.items()]
        timing = [f"{name} {value}" for name in ("first_year", "last_year") if (value := getattr(line, name))]
        return ", ".join([*cells, *timing, *["once"] * line.once, *[f"samples {line.samples}"] * (line.samples > 1)])

    return {f"{line.table} {line.pk}": words(line) for line in lines}
