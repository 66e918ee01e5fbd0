"""Keeping projects up with the library and the engine, when nobody has saved anything in them."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import timedelta

from django.db.models import F, Q
from django.utils import timezone

from calculations.datasets import dataset_of_run
from calculations.effects import Effect, effects_between
from calculations.library import concerns, library_values, watermark_for
from calculations.models import Progress, Run
from calculations.models.runs import version_of
from calculations.services.runs import recalculate
from methodologies.catalogue import all_methodologies
from methodologies.engine.calculation import calculate
from methodologies.engine.factors import FactorValue
from methodologies.engine.result import engine_version_for
from projects import mail
from projects.models import Project, Role, User
from projects.writes import system_change

RETRY_AFTER = timedelta(minutes=10)


def follow_library(project_id: int) -> None:
    """Recalculate, and tell the owners, once, what values published since they were last told did to the credits."""
    run = recalculate(project_id)
    told = Progress.objects.get(project_id=project_id).told_watermark
    if run is None or told >= run.library_watermark:
        return
    dataset = dataset_of_run(run)
    effects = effects_between(calculate(replace(dataset, library=library_values(told))).slices, run.slices)
    methodology = dataset.setup.methodology
    values = [value for value in dataset.library if int(value.reference) > told and concerns(value, methodology)]
    with system_change(run.project) as write:
        untold = Progress.objects.filter(project_id=project_id, told_watermark=told)
        if untold.update(told_watermark=run.library_watermark) and effects:
            before = {f"{each.period.start}/{each.period.end}": each.before for each in effects}
            after = {f"{each.period.start}/{each.period.end}": each.after for each in effects}
            reason = "; ".join(f"{value.factor} = {value.value} {value.unit} ({value.source})" for value in values)
            write.log("factor.applied", before=before, after=after, reason=reason, affects_results=False)
            _tell_owners(run, values, effects)


def _tell_owners(run: Run, values: list[FactorValue], effects: list[Effect]) -> None:
    context = {
        "project_name": run.project.name,
        "path": run.project.get_absolute_url(),
        "values": [(run.project.definition.factor(value.factor).label, value) for value in values],
        "effects": effects,
    }
    for owner in User.objects.filter(memberships__project=run.project, memberships__role=Role.OWNER, is_active=True):
        mail.send(owner, "calculations/mail/factor_applied", context)


def projects_behind() -> Iterator[tuple[int, str]]:
    """The id and version of each whose run is stale or whose owners are yet to be told, unless it has just crashed."""
    library = library_values()
    for methodology in all_methodologies():
        watermark, engine = watermark_for(methodology, library), engine_version_for(methodology)
        projects = Project.objects.filter(methodology=methodology.name, version=methodology.version)
        up_to_date = Q(
            progress__run__revision=F("revision"),
            progress__run__library_watermark=watermark,
            progress__run__engine_version=engine,
            progress__told_watermark__gte=watermark,
        )
        behind = projects.exclude(pk__in=projects.filter(up_to_date))
        for pk, revision, failed_version, failed_at in behind.values_list(
            "pk", "revision", "progress__failed_version", "progress__failed_at"
        ):
            version = version_of(revision, watermark, engine)
            if failed_version != version or not failed_at or failed_at < timezone.now() - RETRY_AFTER:
                yield pk, version
