"""This app's part of `husk audit`: reviews still say what was logged and signed."""

from collections import Counter
from collections.abc import Iterator

from django.core.exceptions import ObjectDoesNotExist

from monitoring.models import PeriodStatus
from projects.audit.checkpoints import Checkpoint
from projects.audit.inspection import inspect_checkpoint
from projects.models import Project
from verification.models import Opinion, Version
from verification.models.sealed import Sealed
from verification.services.opinions import opinion_statement
from verification.services.submissions import statement_of

# What rows that were tampered with can raise when they are read.
_UNREADABLE = (LookupError, TypeError, ValueError, ArithmeticError, ObjectDoesNotExist)


def steps_match_log(project: Project) -> Iterator[str]:
    events = project.events.filter(after__seal__kind__startswith="verification.")
    logged: Counter[tuple[str, ...]] = Counter(events.values_list("after__seal__kind", "after__seal__digest"))
    for model in Sealed.__subclasses__():
        for row in model._default_manager.filter(project=project):
            try:
                seal = tuple(row.seal().values())
            except _UNREADABLE:
                seal = ()
            if logged[seal] > 0:
                logged[seal] -= 1
            else:
                yield f"{model._meta.model_name} {row.pk} is not what was logged"
    for kind, _digest in +logged:
        yield f"a logged {kind.partition('.')[2]} is gone or was changed"


def checkpoints_hold(project: Project) -> Iterator[str]:
    rows: list[Version | Opinion] = [*Version.objects.filter(project=project), *Opinion.objects.filter(project=project)]
    for row in rows:
        name = f"{row._meta.model_name} {row.pk}"
        yield from (f"{name}: {fault}" for fault in inspect_checkpoint(row.checkpoint))
        if not _says(row.checkpoint, row):
            yield f"{name} is not what its checkpoint signed"


def periods_match_reviews(project: Project) -> Iterator[str]:
    for period in project.periods.all():
        moves = project.events.filter(subject=period.subject, action__in=[f"period.{each}" for each in PeriodStatus])
        last = moves.order_by("sequence").last()
        if period.status != (last.action.partition(".")[2] if last else PeriodStatus.OPEN):
            yield f"{period.subject} has the status '{period.status}', which is not what was logged"
        if period.is_locked and (version := period.versions.last()):
            texts = {name: getattr(period, name, None) for name in version.texts}
            if (period.span, texts) != (version.span, version.texts):
                yield f"the dates or texts of {period.subject} are not those of its version {version.number}"
            if period.freezes.filter(id__gt=version.freeze_id).exists():
                yield f"{period.subject} is shown from another run than its version {version.number}"


def _says(checkpoint: Checkpoint, row: Version | Opinion) -> bool:
    try:
        return bool(
            checkpoint["statement"] == (statement_of(row) if isinstance(row, Version) else opinion_statement(row))
        )
    except _UNREADABLE:
        return False
