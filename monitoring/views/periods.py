from datetime import timedelta

from django.contrib import messages
from django.db.models import Sum
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET, require_POST

from methodologies.engine.periods import years_after
from monitoring.forms.periods import PeriodForm, ReportTextsForm
from monitoring.links import table_url
from monitoring.models import LogDay
from monitoring.models.periods import REPORT_TEXTS
from monitoring.selectors.tables import tables_in_use
from monitoring.services import periods as services
from projects.access import Permission, ProjectRequest, project_view
from projects.forms.fields import errors_shown_in
from projects.models import Project
from projects.views.common import outcome_shown, posted

#: Templates that higher apps add to a period's page, as (order, name). Each sees `project`, `period` and `can`.
period_panels: list[tuple[int, str]] = []


@project_view(Permission.VIEW)
@require_GET
def periods(request: ProjectRequest, project: Project) -> HttpResponse:
    return render(request, "monitoring/periods.html", {"periods": project.periods.all()})


@project_view(Permission.VIEW)
def period(request: ProjectRequest, project: Project, period_id: int) -> HttpResponse:
    period = get_object_or_404(project.periods, pk=period_id)
    form = ReportTextsForm(posted(request), initial={name: getattr(period, name) for name in REPORT_TEXTS})
    if form.is_valid():
        with errors_shown_in(form):
            services.write_report_texts(
                request.user, period, **{name: form.cleaned_data[name] for name in REPORT_TEXTS}
            )
            messages.success(request, _("The text for the report is saved."))
            return redirect(period)
    days = LogDay.objects.filter(project=project, day__range=period.span).order_by()
    counts = dict(days.values_list("table").annotate(Sum("rows")))
    logs = [
        (table, counts.get(table.name, 0), table_url(project.pk, table.name, None, *period.span))
        for table, _rows, _latest in tables_in_use(project)
        if table.is_log
    ]
    context = {"period": period, "form": form, "logs": logs, "panels": [name for _order, name in sorted(period_panels)]}
    return render(request, "monitoring/period.html", context)


@project_view(Permission.MANAGE)
def add(request: ProjectRequest, project: Project) -> HttpResponse:
    last = project.periods.last()
    start = last.end + timedelta(days=1) if last else project.crediting_start
    form = PeriodForm(posted(request), initial={"start": start, "end": years_after(start, 1) - timedelta(days=1)})
    if form.is_valid():
        with errors_shown_in(form):
            return redirect(services.create_period(request.user, project, **form.cleaned_data))
    return render(request, "monitoring/period_form.html", {"form": form})


@project_view(Permission.MANAGE)
def change_dates(request: ProjectRequest, project: Project, period_id: int) -> HttpResponse:
    period = get_object_or_404(project.periods, pk=period_id)
    form = PeriodForm(posted(request), initial=period.span._asdict())
    if form.is_valid():
        with errors_shown_in(form):
            services.change_period_dates(request.user, period, **form.cleaned_data)
            return redirect(period)
    return render(request, "monitoring/period_form.html", {"form": form, "period": period})


@project_view(Permission.MANAGE)
@require_POST
def delete(request: ProjectRequest, project: Project, period_id: int) -> HttpResponse:
    period = get_object_or_404(project.periods, pk=period_id)
    with outcome_shown(request, _("The period is deleted.")):
        services.delete_period(request.user, period)
    return redirect("monitoring:periods", project.pk)
