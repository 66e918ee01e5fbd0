from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from monitoring.services.settings import change_project
from projects.access import Permission, ProjectRequest, project_view, require
from projects.forms.fields import errors_shown_in
from projects.forms.setup import SetupForm
from projects.models import Project
from projects.views.common import posted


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
