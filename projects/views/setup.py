from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from methodologies.catalogue import all_methodologies, find_methodology
from methodologies.engine.errors import InputError
from projects.access import Permission, ProjectRequest, SignedInRequest, project_view, require
from projects.forms.fields import errors_shown_in
from projects.forms.setup import SetupForm
from projects.models import Project
from projects.services.projects import change_project, create_project
from projects.views.common import posted


@login_required
def choose_methodology(request: SignedInRequest) -> HttpResponse:
    return render(request, "projects/choose_methodology.html", {"methodologies": all_methodologies()})


@login_required
def set_up(request: SignedInRequest, name: str, version: str) -> HttpResponse:
    try:
        methodology = find_methodology(name, version)
    except InputError as error:
        raise Http404 from error
    form = SetupForm(methodology, posted(request))
    if form.is_valid():
        with errors_shown_in(form):
            return redirect(create_project(request.user, methodology=name, version=version, **form.settings()))
    return render(request, "projects/set_up.html", {"form": form})


@project_view(Permission.VIEW)
def project_settings(request: ProjectRequest, project: Project) -> HttpResponse:
    """Every member reads them, as checks and the trace link here."""
    if request.method == "POST":
        require(request.user, project, Permission.MANAGE)
    form = SetupForm(project.definition, posted(request), project)
    if form.is_valid():
        with errors_shown_in(form):
            change_project(request.user, project, reason=form.cleaned_data["reason"], **form.settings())
            messages.success(request, _("Saved."))
            return redirect("projects:settings", project.pk)
    return render(request, "projects/settings.html", {"form": form})
