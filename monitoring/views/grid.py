from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from methodologies.engine.errors import InputError
from methodologies.engine.periods import Period
from monitoring.forms.grid import MOST_LINES, GridForm
from monitoring.forms.rows import FURTHER
from monitoring.services.rows import save_rows
from monitoring.views.common import table_or_404
from projects.access import Permission, ProjectRequest, project_view
from projects.errors import SeemsHeld
from projects.forms.fields import errors_shown_in
from projects.models import Project
from projects.revisions.ledger import Doubles
from projects.views.common import posted
from projects.writes import change


@project_view(Permission.ENTER_DATA)
def grid(request: ProjectRequest, project: Project, table_name: str) -> HttpResponse:
    table = table_or_404(project, table_name)
    if not table.is_log:
        raise Http404
    today = timezone.localdate()
    periods = [each for each in project.periods.all() if not each.is_locked]
    begun = [each for each in periods if each.start <= today][-1:] or periods[:1]
    period = next(iter([each for each in periods if str(each.pk) == request.GET.get("period")] or begun), None)
    span = period.span if period else Period(today.replace(month=1, day=1), today.replace(month=12, day=31))
    form = GridForm(project, table, span, posted(request), for_bills="bills" in request.GET)
    if form.is_valid():
        with errors_shown_in(form):
            if _save(request, project, form):
                messages.success(request, _("Rows saved: {count}.").format(count=len(form.changes)))
                return redirect(request.get_full_path())
    context = {"table": table, "form": form, "periods": periods, "period": period, "most_lines": MOST_LINES}
    return render(request, "monitoring/grid.html", context)


def _save(request: ProjectRequest, project: Project, form: GridForm) -> bool:
    try:
        # Under the lock, so that a double click cannot add the same lines twice.
        with change(request.user, project, Permission.ENTER_DATA):
            if not form.meets_other_work():
                reason, stop = form.cleaned_data["change_reason"], Doubles.unless(bool(form.cleaned_data.get(FURTHER)))
                save_rows(request.user, project, form.table, form.changes, reason, stop=stop)
    except SeemsHeld as doubt:
        form.ask_if_further()
        form.show(doubt.problems)
    except InputError as error:
        form.show(error.problems)
    return not form.errors
