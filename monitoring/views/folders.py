"""A whole project as files: its Excel template, and its folder out and in."""

from django.contrib.auth.decorators import login_required
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext
from django.views.decorators.http import require_GET

from methodologies.reading.export import zip_folder
from methodologies.reading.folder import read_zip
from methodologies.reading.limits import check_size
from methodologies.reading.template import excel_template
from monitoring.forms.uploads import FolderForm
from monitoring.selectors.datasets import current_dataset, setup_of
from monitoring.services.folders import create_project_from
from monitoring.views.common import XLSX, download
from projects.access import Permission, ProjectRequest, SignedInRequest, project_view
from projects.forms.fields import errors_shown_in
from projects.models import Project
from projects.revisions.registers import registers_of
from projects.services.evidence import clean_name
from projects.views.common import posted


@project_view(Permission.VIEW)
@require_GET
def template(request: ProjectRequest, project: Project) -> HttpResponse:
    content = excel_template(setup_of(project), registers_of(project), gettext)
    return download(content, clean_name(f"{project.name}.xlsx"), XLSX)


@project_view(Permission.VIEW)
@require_GET
def export_project(request: ProjectRequest, project: Project) -> HttpResponse:
    return download(zip_folder(current_dataset(project)), clean_name(f"{project.name}.zip"), "application/zip")


@login_required
def import_project(request: SignedInRequest) -> HttpResponse:
    form = FolderForm(posted(request), request.FILES or None)
    if form.is_valid():
        with errors_shown_in(form):
            file = form.cleaned_data["file"]
            check_size(file.size, clean_name(file.name))
            return redirect(create_project_from(request.user, read_zip(file.read())))
    return render(request, "monitoring/import_project.html", {"form": form})
