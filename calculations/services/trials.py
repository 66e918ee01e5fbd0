"""Calculations that store nothing: what an import or a new factor would do to the credits."""

from dataclasses import replace

from calculations.datasets import Snapshot, take_snapshot
from calculations.effects import Effect, credits_of, effects_between
from calculations.logs import TrialLogs
from calculations.models import Run
from methodologies.engine.calculation import calculate
from methodologies.engine.factors import FactorValue
from methodologies.engine.result import SliceResult
from monitoring.imports import effects as imports
from projects.models import Project


def import_effects(project: Project, staged: imports.Staged) -> list[imports.Effect]:
    """For every period that is not settled, whether it moves or not."""
    snapshot = take_snapshot(project.pk)
    dataset = snapshot.dataset
    if staged.table.is_log:
        trial = replace(dataset, logs=TrialLogs(snapshot.logs, staged.table, set(staged.days), staged.day_rows))
    else:
        trial = replace(dataset, registers={**dataset.registers, staged.table.name: staged.register_rows()})
    before, after = _slices_now(snapshot), calculate(trial)
    settled = {each.period for each in snapshot.settled}
    return [
        imports.Effect(
            *period, credits_of([each for each in before if each.period == period]), credits_of(after.slices_of(period))
        )
        for period in snapshot.periods
        if period not in settled
    ]


def factor_effects(project_id: int, value: FactorValue) -> list[Effect]:
    snapshot = take_snapshot(project_id)
    trial = replace(snapshot.dataset, library=[*snapshot.library, value])
    return effects_between(_slices_now(snapshot), calculate(trial).slices)


def _slices_now(snapshot: Snapshot) -> list[SliceResult]:
    run = Run.objects.summaries().filter(project=snapshot.project).order_by("-id").first()
    return run.slices if run and run.version == snapshot.version else list(calculate(snapshot.dataset).slices)
