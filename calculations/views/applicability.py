from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from calculations.selectors.applicability import questions_of
from monitoring.forms.applicability import AnswersForm
from monitoring.services.rows import save_rows
from monitoring.views.common import table_or_404
from projects.access import Permission, ProjectRequest, project_view, require
from projects.forms.fields import errors_shown_in
from projects.models import Project
from projects.views.common import posted


@project_view(Permission.VIEW)
def applicability(request: ProjectRequest, project: Project) -> HttpResponse:
    table, questions = table_or_404(project, "answers"), questions_of(project)
    form = AnswersForm(questions, posted(request))
    if form.is_bound:
        require(request.user, project, Permission.ENTER_DATA)
    if form.is_valid():
        with errors_shown_in(form):
            save_rows(request.user, project, table, form.changes, form.cleaned_data["reason"])
            messages.success(request, _("Your answers are saved."))
            return redirect("monitoring:applicability", project.pk)
    context = {"form": form, "answered": sum(each.answer is not None for each in questions), "asked": len(questions)}
    return render(request, "monitoring/applicability.html", context)
