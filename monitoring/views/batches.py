from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from monitoring.forms.rows import WithdrawalForm
from monitoring.services.batches import withdraw_batch
from monitoring.views.common import table_or_404
from projects.access import Permission, ProjectRequest, project_view
from projects.forms.fields import errors_shown_in
from projects.models import Project
from projects.views.common import posted


@project_view(Permission.VIEW)
def batch(request: ProjectRequest, project: Project, batch_id: int) -> HttpResponse:
    batch = get_object_or_404(project.batches.select_related("author", "evidence", "withdrawal__author"), pk=batch_id)
    table, form = table_or_404(project, batch.table), WithdrawalForm(posted(request))
    if form.is_valid():
        with errors_shown_in(form):
            withdraw_batch(request.user, batch, form.cleaned_data["reason"])
            messages.success(request, _("The import is withdrawn. Its history stays."))
            return redirect(batch)
    return render(request, "monitoring/batch.html", {"batch": batch, "table": table, "form": form})
