"""The plan: its lines, and the forms that change them."""

from collections.abc import Sequence
from urllib.parse import urlencode

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from calculations.estimates import yearly_estimates
from calculations.models import PlannedLine
from calculations.planning import services
from calculations.planning.forms import LineForm, StartForm
from calculations.planning.selectors import forecast_of, recorded_years, stored_lines
from methodologies.engine.columns import Flag
from methodologies.engine.errors import Fix, InputError
from methodologies.engine.plan_lines import PlanLine
from methodologies.engine.tables import Table
from methodologies.engine.text import Json
from methodologies.planning.forecast import Remark
from methodologies.planning.lines import is_planned, line_table, planned_tables
from monitoring.cells import Cell, cells_of, shown_columns
from monitoring.links import fix_url
from projects import display
from projects.access import Permission, ProjectRequest, project_view
from projects.forms.fields import errors_shown_in
from projects.models import Project
from projects.views.common import outcome_shown, posted


@project_view(Permission.VIEW)
def plan(request: ProjectRequest, project: Project) -> HttpResponse:
    lines, years = stored_lines(project), recorded_years(project, timezone.localdate())
    tables = planned_tables(project.setup())
    shown = dict.fromkeys([*tables, *(project.definition.table(each.table) for each in lines)])
    groups = [(table, [_shown(table, each) for each in lines if each.table == table.name]) for table in shown]
    context = {
        "groups": [(table, own) for table, own in groups if own],
        "unused": [table for table, own in groups if not own],
        "start_form": StartForm(years) if years else None,
    }
    return render(request, "calculations/planning/plan.html", context | (outcome_of(project) if lines else {}))


def outcome_of(project: Project) -> Json:
    """For planning/outcome.html."""
    registered = yearly_estimates(project)
    context: Json = {"registered": registered, "registered_total": sum(registered.values()) if registered else None}
    try:
        found = forecast_of(project)
    except InputError as error:
        return context | {"missing": [(Remark(each.message, Fix()), "") for each in error.problems]}
    total = sum(found.yearly.values()) if found.yearly else None
    return context | {
        "forecast": found,
        "total": total,
        "average": None if total is None else total / project.crediting_years,
        "adopted": bool(registered) and registered == found.yearly,
        "missing": [(each, _where_to_mend(project, found.project.plan, each.fix)) for each in found.missing],
        "cautions": [(each, _where_to_mend(project, found.project.plan, each.fix)) for each in found.cautions],
    }


def _where_to_mend(project: Project, lines: Sequence[PlanLine], fix: Fix) -> str:
    table = project.definition.tables.get(fix.table)
    if table is None or not is_planned(table):
        return fix_url(project.pk, fix)
    if any(line.table == table.name and set(fix.where) <= set(line.row.values.items()) for line in lines):
        return f"{reverse('calculations:plan', args=[project.pk])}#plan-{table.name}"
    return f"{reverse('calculations:plan_add', args=[project.pk, table.name])}?{urlencode(fix.where)}".rstrip("?")


def _shown(table: Table, stored: PlannedLine) -> Json:
    line = stored.as_line()
    cells = [cell for cell in cells_of(line.row, shown_columns(line_table(table))) if cell.text]
    return {
        "id": stored.pk,
        "line": line,
        "kind": " · ".join(_named(cell) for cell in cells if not cell.is_number),
        "figures": [cell for cell in cells if cell.is_number],
    }


def _named(cell: Cell) -> str:
    """A bare yes or no would not say what it answers."""
    return f"{display.say(cell.column.label)}: {cell.text}" if isinstance(cell.column, Flag) else cell.text


@project_view(Permission.ENTER_DATA)
def add_line(request: ProjectRequest, project: Project, table_name: str) -> HttpResponse:
    table = _planned(project, table_name)
    kind = {name: request.GET[name] for name in table.grouping if name in request.GET}
    form = LineForm(project, table, posted(request), None, kind)
    if form.is_valid():
        with errors_shown_in(form):
            services.add_lines(request.user, project, [form.line])
            return _back_to_plan(request, project, table)
    return render(request, "calculations/planning/line.html", {"form": form, "table": table})


@project_view(Permission.ENTER_DATA)
def change_line(request: ProjectRequest, project: Project, line_id: int) -> HttpResponse:
    stored = get_object_or_404(project.plan_lines, pk=line_id)
    table = _planned(project, stored.table)
    form = LineForm(project, table, posted(request), stored.as_line(), {})
    if form.is_valid():
        with errors_shown_in(form):
            services.change_line(request.user, stored, form.line)
            return _back_to_plan(request, project, table)
    return render(request, "calculations/planning/line.html", {"form": form, "table": table, "stored": stored})


@project_view(Permission.ENTER_DATA)
@require_POST
def remove_line(request: ProjectRequest, project: Project, line_id: int) -> HttpResponse:
    stored = get_object_or_404(project.plan_lines, pk=line_id)
    with outcome_shown(request, _("The line has been removed.")):
        services.remove_line(request.user, stored)
    return redirect("calculations:plan", project.pk)


@project_view(Permission.ENTER_DATA)
@require_POST
def start_from_records(request: ProjectRequest, project: Project) -> HttpResponse:
    form = StartForm(recorded_years(project, timezone.localdate()), request.POST)
    with outcome_shown(request, _("The plan now repeats that year. Change whatever you expect to differ.")):
        services.start_from_records(request.user, project, form.cleaned_data["year"] if form.is_valid() else 0)
    return redirect("calculations:plan", project.pk)


def _planned(project: Project, name: str) -> Table:
    table = project.definition.tables.get(name)
    if table is None or not is_planned(table):
        raise Http404
    return table


def _back_to_plan(request: ProjectRequest, project: Project, table: Table) -> HttpResponse:
    messages.success(request, _("Saved."))
    return redirect(f"{reverse('calculations:plan', args=[project.pk])}#plan-{table.name}")
