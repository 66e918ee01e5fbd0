"""What evidence is attached to, in words. A pack's reader has no site on which to look up `record:12`."""

from collections.abc import Collection
from functools import partial

from django.db.models import Q
from django.utils.functional import lazy
from django_stubs_ext import StrOrPromise

from methodologies.engine.tables import Table
from monitoring.cells import summary_of
from monitoring.models import Record
from monitoring.selectors.records import Watermarks
from projects.display import say
from projects.models import Project, RegisterEntry, Revision
from projects.subjects import describe


def in_words(project: Project, subjects: Collection[str], as_of: Watermarks) -> dict[str, StrOrPromise]:
    """Each is put in the language that is active when it is read."""
    wordings = {subject: partial(_by_kind, subject) for subject in subjects}
    wordings |= {period.subject: partial(str, period) for period in project.periods.all()}
    for model, watermark in ((Record, as_of.records), (RegisterEntry, as_of.entries)):
        ids = [key for kind, _, key in (each.partition(":") for each in subjects) if kind == model.kind]
        rows = model.objects.filter(Q(id__in=ids) | Q(original__in=ids), project=project, id__lte=watermark)
        wordings |= {
            row.subject: partial(_row, project.definition.table(row.table), row) for row in rows.order_by("id")
        }
    return {subject: lazy(wordings[subject], str)() for subject in subjects}


def _by_kind(subject: str) -> str:
    return describe(None, subject)[0]


def _row(table: Table, row: Revision) -> str:
    return f"{say(table.label)}: {summary_of(table, row.as_row(table))}"
