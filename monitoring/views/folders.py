"""A project's Excel template."""

from django.http import HttpResponse
from django.utils.translation import gettext
from django.views.decorators.http import require_GET

from methodologies.reading.template import excel_template
from monitoring.selectors.datasets import setup_of
from monitoring.views.common import XLSX, download
from projects.access import Permission, ProjectRequest, project_view
from projects.models import Project
from projects.revisions.registers import registers_of
from projects.services.evidence import clean_name


@project_view(Permission.VIEW)
@require_GET
def template(request: ProjectRequest, project: Project) -> HttpResponse:
    content = excel_template(setup_of(project), registers_of(project), gettext)
    return download(content, clean_name(f"{project.name}.xlsx"), XLSX)
