"""One record or register entry: its page, and adding, correcting and withdrawing it."""

from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from methodologies.engine.meters.columns import FROM
from methodologies.engine.tables import Table
from monitoring.cells import Cell, cells_of, series_columns, shown_columns, summary_of, typed, with_amounts
from monitoring.forms.filters import FilterForm
from monitoring.forms.rows import FURTHER, CorrectionForm, RowForm, WithdrawalForm, next_bill, texts_of, unit_field
from monitoring.links import table_url
from monitoring.models import Record
from monitoring.rules import RecordRules
from monitoring.selectors.tables import keeps_bills, latest_units
from monitoring.services.records import ledger_of
from monitoring.views.common import table_or_404
from projects.access import Permission, ProjectRequest, project_view
from projects.errors import SeemsHeld
from projects.forms.fields import errors_shown_in
from projects.models import Project, Revision
from projects.revisions.ledger import Doubles
from projects.views.common import posted

#: Templates that higher apps add to a row's page. Each sees `project`, `revision` and `can`.
row_panels: list[str] = []


@project_view(Permission.ENTER_DATA)
def add(request: ProjectRequest, project: Project, table_name: str) -> HttpResponse:
    table = table_or_404(project, table_name)
    form = RowForm(project, table, posted(request), initial=_known_so_far(request, project, table))
    form.expects_a_bill = keeps_bills(project, table)
    if form.is_valid():
        with errors_shown_in(form):
            added = _add(request, project, form)
            messages.success(request, _("Saved: {row}").format(row=summary_of(table, form.row)))
            if "another" not in request.POST:
                return redirect(added)
            alike = series_columns(table) if table.is_log else ()
            where = {name: [typed(form.row.values[name])] for name in alike if name in form.row.values}
            day = form.row.day if table.is_log else None
            return redirect(table_url(project.pk, table.name, where, end=day, route="monitoring:add"))
    return render(request, "monitoring/row_form.html", {"table": table, "form": form})


def _add(request: ProjectRequest, project: Project, form: RowForm) -> Revision:
    stop = Doubles.unless(bool(form.cleaned_data.get(FURTHER)))
    try:
        return ledger_of(form.table).add(request.user, project, form.table.name, [form.row], stop=stop)[0]
    except SeemsHeld:
        form.ask_if_further()
        raise


def _known_so_far(request: ProjectRequest, project: Project, table: Table) -> dict[str, Any]:
    listing = FilterForm(project, table, request.GET).listing()
    units = latest_units(project, table)
    initial = {unit_field(column): units[column.name] for column in table.numbers}
    initial |= {name: values[0] for name, values in listing.where.items() if len(values) == 1}
    if table.is_log:
        today = timezone.localdate()
        initial["date"] = typed(min(listing.end or today, today))
        if table.meters and listing.end and (last := listing.ordered().first()) and last.day == listing.end:
            initial |= next_bill(table, last.as_row(table))
    elif table.name == "factors":
        factors = {factor.name: factor for factor in project.definition.factors}
        if not initial.get("unit") and initial.get("factor") in factors:
            initial["unit"] = factors[initial["factor"]].unit
    return initial


def _history(project: Project, model: type[Revision], original_id: int) -> list[Any]:
    history = list(model.objects.filter(project=project).history_of(original_id).select_related("author"))
    if not history or history[0].original:
        raise Http404
    for revision in history:
        revision.project = project
    return history


def _reaches_a_period(project: Project, table: Table, record: Record) -> bool:
    """A bill counts for its earlier days, and a cumulative reading for those since the one before."""
    row = record.as_row(table)
    if FROM.name in table.billing.intersection(row.values):
        return project.periods.filter(start__lte=row.day, end__gte=row.values[FROM.name]).exists()
    return any(meter.present in row.values and meter.previous not in row.values for meter in table.meters)


def _worth_showing(cells: list[Cell]) -> list[Cell]:
    return [cell for cell in cells if cell.text or not cell.column.billing]


@project_view(Permission.VIEW)
def detail(request: ProjectRequest, project: Project, model: type[Revision], original_id: int) -> HttpResponse:
    history = _history(project, model, original_id)
    newest, table = history[-1], table_or_404(project, history[-1].table)
    states = [cells_of(each.as_row(table), shown_columns(table)) for each in history]
    batches = project.batches.select_related("evidence").in_bulk({each.batch_id for each in history})
    steps = [
        {
            "revision": revision,
            "batch": batches.get(revision.batch_id),
            "changes": [(old, new) for old, new in zip(before, after, strict=True) if old != new],
        }
        for revision, before, after in zip(history, [states[0], *states], states, strict=False)
    ]
    naming = ("date", table.identity) if table.is_log else table.key
    dated = isinstance(newest, Record)
    context = {
        "table": table,
        "revision": newest,
        "heading": " · ".join(cell.text for cell in states[-1] if cell.text and cell.column.name in naming),
        "cells": _worth_showing(with_amounts(table, newest.as_row(table), states[-1])),
        "steps": steps[::-1],
        "panels": row_panels,
        "reaches_a_period": dated and _reaches_a_period(project, table, newest),
        "bill_lock": dated
        and FROM.name in newest.values
        and RecordRules(project, table).lock_on_record(newest.pk, newest.day),
        "period": project.periods.filter(start__lte=newest.day, end__gte=newest.day).first() if dated else None,
    }
    return render(request, "monitoring/row.html", context)


@project_view(Permission.ENTER_DATA)
def correct(request: ProjectRequest, project: Project, model: type[Revision], original_id: int) -> HttpResponse:
    history = _history(project, model, original_id)
    newest, table = history[-1], table_or_404(project, history[-1].table)
    units = {unit_field(table.by_name[name]): unit for name, unit in latest_units(project, table).items()}  # type: ignore[arg-type]
    initial = units | texts_of(table, newest.as_row(table)) | {"seen_revision": newest.pk}
    form = CorrectionForm(project, table, posted(request), initial=initial)
    if form.is_valid():
        with errors_shown_in(form):
            seen = _seen(history, form)
            ledger_of(table).correct(request.user, seen, form.row, form.cleaned_data["change_reason"])
            messages.success(request, _("The correction is saved."))
            return redirect(newest)
    context = {"table": table, "form": form, "revision": newest, "now": _news(form, table, newest)}
    return render(request, "monitoring/row_form.html", context)


@project_view(Permission.ENTER_DATA)
def withdraw(request: ProjectRequest, project: Project, model: type[Revision], original_id: int) -> HttpResponse:
    history = _history(project, model, original_id)
    newest, table = history[-1], table_or_404(project, history[-1].table)
    form = WithdrawalForm(posted(request), initial={"seen_revision": newest.pk})
    if form.is_valid():
        with errors_shown_in(form):
            ledger_of(table).withdraw(request.user, _seen(history, form), form.cleaned_data["reason"])
            messages.success(request, _("The row is withdrawn. Its history stays."))
            return redirect("monitoring:table", project.pk, table.name)
    context = {"table": table, "form": form, "revision": newest, "now": _news(form, table, newest)}
    return render(
        request, "monitoring/row_withdraw.html", context | {"summary": summary_of(table, newest.as_row(table))}
    )


def _seen(history: list[Any], form: CorrectionForm | WithdrawalForm) -> Any:
    return next((each for each in history if each.pk == form.cleaned_data["seen_revision"]), history[0])


def _news(form: Any, table: Table, newest: Revision) -> str:
    """After a conflict, the row as it now stands. The user has then seen it, so saving again goes through."""
    if (
        not (form.is_bound and form.non_field_errors())
        or form.cleaned_data.get("seen_revision") == newest.pk
        or newest.withdrawn
    ):
        return ""
    form.data = form.data.dict() | {"seen_revision": newest.pk}
    return summary_of(table, newest.as_row(table))
