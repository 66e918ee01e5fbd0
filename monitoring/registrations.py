"""What this app adds to the one below it."""

from collections.abc import Callable
from functools import partial

from django.db.models import Model
from django.utils.translation import gettext_lazy as _

from monitoring import tasks
from monitoring.models import Batch, MonitoringPeriod, Record
from monitoring.signals import upload_waiting
from projects.audit.inspection import project_checks
from projects.audit.wording import actions, fields
from projects.models import Project, RegisterEntry
from projects.navigation import Entry, project_menu
from projects.revisions.seals import check_seals
from projects.subjects import Kind, kinds

_ACTIONS = {
    "record.added": _("Record added"),
    "record.corrected": _("Record corrected"),
    "record.withdrawn": _("Record withdrawn"),
    "entry.added": _("Register entry added"),
    "entry.corrected": _("Register entry corrected"),
    "entry.withdrawn": _("Register entry withdrawn"),
    "batch.imported": _("File imported"),
    "batch.withdrawn": _("Import withdrawn"),
    "period.created": _("Period added"),
    "period.changed": _("Period's dates changed"),
    "period.described": _("Report text changed"),
    "period.deleted": _("Period deleted"),
    "period.submitted": _("Period submitted"),
    "period.returned": _("Period returned"),
    "period.verified": _("Period verified"),
    "period.sent": _("Period sent to TGO"),
    "period.issued": _("Credits issued"),
}
_FIELDS = {
    "table": _("Table"),
    "status": _("Status"),
    "start": _("First day"),
    "end": _("Last day"),
    "units": _("Unit"),
    "file": _("File"),
    "added": _("New rows"),
    "replaced": _("Corrected rows"),
    "conflicting": _("Rows in conflict"),
    "on_conflict": _("Choice for the rows in conflict"),
    "left_withdrawn": _("Withdrawn rows left out"),
    "brought_back": _("Withdrawn rows brought back"),
    "further": _("Confirmed as further records of their month"),
    "mapping": _("How the file is read"),
    "implementation_status": _("How the project operated"),
    "changes": _("Changes since registration"),
    "deviations": _("Deviations from the monitoring plan"),
}


def _held(model: type[Model], **filters: object) -> Callable[[Project, int], bool]:
    return lambda project, pk: model._default_manager.filter(project=project, pk=pk, **filters).exists()


def register() -> None:
    upload_waiting.connect(tasks.on_upload_waiting)
    project_checks.extend(partial(check_seals, model=model) for model in (RegisterEntry, Record))
    actions.update(_ACTIONS)
    fields.update(_FIELDS)
    kinds.update(
        record=Kind(_("Record"), "monitoring:record", _held(Record, original=None)),
        entry=Kind(_("Register entry"), "monitoring:entry", _held(RegisterEntry, original=None)),
        batch=Kind(_("Import"), "monitoring:batch", _held(Batch)),
        period=Kind(_("Monitoring period"), "monitoring:period", _held(MonitoringPeriod)),
    )
    imports = ("monitoring:upload", "monitoring:batch")
    project_menu.add(Entry(_("Data"), "monitoring:data", 20, "table", also=("monitoring:",)))
    project_menu.add(Entry(_("Imports"), "monitoring:imports", 30, "upload", also=imports))
    project_menu.add(Entry(_("Periods"), "monitoring:periods", 40, "calendar", also=("monitoring:period",)))
