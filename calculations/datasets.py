"""A project as the engine takes it: as it is now, or exactly as a run read it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Any

from django.contrib.postgres.expressions import ArraySubquery
from django.db.models import OuterRef, Subquery
from django.db.models.functions import JSONObject

from calculations.library import library_values, watermark_for
from calculations.logs import CachedLogs
from calculations.models import Estimate, Freeze, Run
from calculations.models.runs import version_of
from methodologies.engine.dataset import Dataset, Setup
from methodologies.engine.factors import FactorValue
from methodologies.engine.periods import Period
from methodologies.engine.result import FIRST_ENGINE, SliceResult, engine_version_for
from methodologies.engine.text import Json
from monitoring.models import LogDay, MonitoringPeriod
from monitoring.models.periods import UNLOCKED
from monitoring.selectors.records import Watermarks
from projects.models import Project, RegisterEntry
from projects.revisions.registers import registers_of

_SETUP_FIELDS = ("name", "methodology", "version", "scale", "crediting_years", "options", "sources", "details")


@dataclass(frozen=True)
class Snapshot:
    """A project at one moment. All that it points at is append-only, so it reads the same at any later time."""

    project: Project
    periods: Sequence[Period]
    watermarks: Watermarks
    library: Sequence[FactorValue]
    settled: Sequence[SliceResult]
    estimate: Mapping[int, Decimal]

    @cached_property
    def setup(self) -> Setup:
        return replace(self.project.setup(self.periods), estimate=self.estimate)

    @cached_property
    def logs(self) -> CachedLogs:
        return CachedLogs(self.project, self.watermarks.records)

    @cached_property
    def dataset(self) -> Dataset:
        registers = registers_of(self.project, self.watermarks.entries)
        return Dataset(self.setup, registers, self.logs, self.library, self.settled)

    @property
    def library_watermark(self) -> int:
        return watermark_for(self.setup.methodology, self.library)

    @property
    def version(self) -> str:
        return version_of(self.project.revision, self.library_watermark, engine_version_for(self.setup.methodology))

    def setup_json(self) -> Json:
        return {name: getattr(self.project, name) for name in _SETUP_FIELDS} | {
            "crediting_start": self.project.crediting_start.isoformat(),
            "periods": [[day.isoformat() for day in period] for period in self.periods],
            "estimate": {str(year): str(reductions) for year, reductions in self.estimate.items()},
        }


def take_snapshot(project_id: int) -> Snapshot:
    """All that can change is read in one statement, which PostgreSQL answers from one moment. It takes no lock."""
    own = {"project": OuterRef("pk")}
    newest_freeze = Freeze.objects.filter(period=OuterRef("pk")).order_by("-id").values("run")[:1]
    described = JSONObject(start="start", end="end", status="status", run=Subquery(newest_freeze))
    project: Any = Project.objects.annotate(
        newest_record=Subquery(LogDay.objects.filter(**own).order_by("-marker").values("marker")[:1]),
        newest_entry=Subquery(RegisterEntry.objects.filter(**own).order_by("-id").values("id")[:1]),
        period_list=ArraySubquery(MonitoringPeriod.objects.filter(**own).order_by("start").values(json=described)),
        estimated_years=ArraySubquery(Estimate.objects.filter(**own).order_by("year").values("year")),
        estimated_reductions=ArraySubquery(Estimate.objects.filter(**own).order_by("year").values("reductions")),
    ).get(pk=project_id)

    periods = {_period(each["start"], each["end"]): each for each in project.period_list}
    frozen = {span: each["run"] for span, each in periods.items() if each["run"] and each["status"] not in UNLOCKED}
    runs = Run.objects.only("summary").in_bulk(frozen.values())
    settled = [each for span, run_id in frozen.items() for each in runs[run_id].slices if each.period == span]
    watermarks = Watermarks(project.newest_record or 0, project.newest_entry or 0)
    estimate = dict(zip(project.estimated_years, project.estimated_reductions, strict=True))
    return Snapshot(project, list(periods), watermarks, library_values(), settled, estimate)


def dataset_of(project: Project) -> Dataset:
    return take_snapshot(project.pk).dataset


def dataset_of_run(run: Run) -> Dataset:
    fields = {name: run.setup[name] for name in _SETUP_FIELDS}
    project = Project(pk=run.project_id, crediting_start=date.fromisoformat(run.setup["crediting_start"]), **fields)
    periods = [_period(*days) for days in run.setup["periods"]]
    settled = [each for each in run.slices if each.settled]
    estimate = {int(year): Decimal(reductions) for year, reductions in run.setup["estimate"].items()}
    snapshot = Snapshot(project, periods, run.watermarks, library_values(run.library_watermark), settled, estimate)
    return replace(snapshot.dataset, library_by_name=run.engine_version == FIRST_ENGINE)


def frozen_dataset(freeze: Freeze) -> Dataset:
    """What the frozen run read, under the project's name and details at the moment of submission."""
    dataset = dataset_of_run(freeze.run)
    return replace(dataset, setup=replace(dataset.setup, name=freeze.name, details=freeze.details))


def _period(start: str, end: str) -> Period:
    return Period(date.fromisoformat(start), date.fromisoformat(end))
