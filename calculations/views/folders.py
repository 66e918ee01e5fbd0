"""A whole project as a folder, out and in. It holds the plan, the estimate and the library's factors too."""

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_GET

from calculations.planning.selectors import dataset_with_plan
from calculations.services.folders import create_project_from
from methodologies.engine.errors import Problem
from methodologies.reading.export import zip_folder
from methodologies.reading.folder import read_zip
from methodologies.reading.limits import check_size
from monitoring.forms.uploads import FolderForm
from monitoring.views.common import download
from projects.access import Permission, ProjectRequest, SignedInRequest, project_view
from projects.display import say
from projects.forms.fields import errors_shown_in
from projects.models import Project
from projects.services.evidence import clean_name
from projects.views.common import posted

_MOST_MESSAGES = 20


@project_view(Permission.VIEW)
@require_GET
def export_project(request: ProjectRequest, project: Project) -> HttpResponse:
    return download(zip_folder(dataset_with_plan(project)), clean_name(f"{project.name}.zip"), "application/zip")


@login_required
def import_project(request: SignedInRequest) -> HttpResponse:
    form = FolderForm(posted(request), request.FILES or None)
    if form.is_valid():
        with errors_shown_in(form):
            file = form.cleaned_data["file"]
            check_size(file.size, clean_name(file.name))
            notes: list[Problem] = []
            dataset = read_zip(file.read(), notes=notes)
            project = create_project_from(request.user, dataset)
            for check in dataset.file_checks[:_MOST_MESSAGES]:
                messages.warning(request, say(check.message))
            for note in notes[:_MOST_MESSAGES]:
                messages.info(request, say(note))
            return redirect(project)
    return render(request, "monitoring/import_project.html", {"form": form})
