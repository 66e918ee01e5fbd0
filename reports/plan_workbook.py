"""The workbook behind a plan's estimate, for the design document."""

from django.http import HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_GET

from calculations.planning.selectors import forecast_of
from methodologies.engine.errors import InputError
from monitoring.views.common import XLSX, download
from projects.access import Permission, ProjectRequest, project_view
from projects.models import Project
from projects.services.evidence import clean_name
from reports.workbook import write_workbook

_STATUS = "Estimate from expected yearly quantities, not from monitored records"


@project_view(Permission.VIEW)
@require_GET
def plan_workbook(request: ProjectRequest, project: Project) -> HttpResponse:
    try:
        found = forecast_of(project)
    except InputError:
        found = None
    if found is None or not found.project.plan or not found.yearly:
        return redirect("calculations:estimate", project.pk)
    content = write_workbook(found.dataset, found.result, _STATUS)
    return download(content, clean_name(f"{project.name} - estimate.xlsx"), XLSX)
