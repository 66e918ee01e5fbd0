"""What the plan comes to by year, and the registered estimate."""

import csv
import io
from collections.abc import Sequence
from decimal import Decimal

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET, require_POST

from calculations.estimates import yearly_estimates
from calculations.planning import services
from calculations.planning.forms import AdoptionForm, EstimateForm, days_label
from calculations.planning.selectors import monitored_by_year, stored_lines
from calculations.planning.views.plan import outcome_of
from calculations.views.results import term_rows
from calculations.waterfall import figure_of, total_of
from methodologies.engine.estimate import PLACES
from methodologies.engine.numbers import plain
from methodologies.engine.result import SliceResult
from methodologies.engine.text import Json
from monitoring.views.common import download
from projects import display
from projects.access import Permission, ProjectRequest, project_view
from projects.forms.fields import errors_shown_in
from projects.models import Project
from projects.services.evidence import clean_name
from projects.views.common import posted


@project_view(Permission.VIEW)
@require_GET
def estimate(request: ProjectRequest, project: Project) -> HttpResponse:
    return _page(request, project)


@project_view(Permission.MANAGE)
@require_POST
def adopt(request: ProjectRequest, project: Project) -> HttpResponse:
    form = AdoptionForm(request.POST, {}, replaces=project.estimates.exists())
    if form.is_valid():
        with errors_shown_in(form):
            services.adopt_plan(request.user, project, form.cleaned_data["seen"], form.cleaned_data.get("reason", ""))
            return _registered(request, project)
    return _page(request, project, form)


@project_view(Permission.MANAGE)
def enter(request: ProjectRequest, project: Project) -> HttpResponse:
    form = EstimateForm(project, yearly_estimates(project), posted(request))
    if form.is_valid():
        with errors_shown_in(form):
            services.register_estimate(request.user, project, form.yearly, form.cleaned_data.get("reason", ""))
            return _registered(request, project)
    return render(request, "calculations/planning/enter.html", {"form": form})


@project_view(Permission.VIEW)
@require_GET
def table_file(request: ProjectRequest, project: Project) -> HttpResponse:
    context = outcome_of(project) if stored_lines(project) else {}
    if context.get("total") is None:
        return redirect("calculations:estimate", project.pk)
    slices = context["forecast"].result.slices
    text = io.StringIO()
    writer = csv.writer(text)
    years = [days_label(each.span) for each in slices]
    writer.writerow([_("Symbol"), f"{_('Figure')} [tCO2e]", *years, _("Total"), _("Yearly average")])
    for row in _rows(project, slices):
        figures = (
            plain(round(each, PLACES)) for each in (*row["cells"], row["sum"], row["sum"] / project.crediting_years)
        )
        writer.writerow([row["term"].name, display.say(row["term"].label), *figures])
    return download(text.getvalue().encode("utf-8-sig"), clean_name(f"{project.name} - estimate.csv"), "text/csv")


def _page(request: ProjectRequest, project: Project, refused: AdoptionForm | None = None) -> HttpResponse:
    registered = yearly_estimates(project)
    context: Json = {"registered": registered} | (outcome_of(project) if stored_lines(project) else {})
    if found := context.get("forecast"):
        slices = found.result.slices
        form = AdoptionForm(None, found.yearly, replaces=bool(registered))
        context |= {
            "years": [days_label(each.span) for each in slices],
            "rows": [
                row for row in _rows(project, slices) if row["is_total"] or any(each != 0 for each in row["cells"])
            ],
            "form": form,
        }
        # The figures may have moved, so the form is offered afresh, with what was typed.
        form.initial["reason"] = refused.data.get("reason", "") if refused else ""
    planned = found.yearly if found and found.yearly != registered else {}
    if planned or registered:
        context["comparison"] = _comparison(planned, registered, monitored_by_year(project))
    context["refusals"] = [error for errors in refused.errors.values() for error in errors] if refused else []
    return render(request, "calculations/planning/estimate.html", context)


def _comparison(planned: dict[int, Decimal], registered: dict[int, Decimal], monitored: dict[int, Decimal]) -> Json:
    """For the chart and for the table under it. `colour` names one of the charts' colours."""
    years = sorted({*planned, *registered, *monitored})
    offered = (
        (_("This plan"), "leakage", planned),
        (_("Registered estimate"), "adjustment", registered),
        (_("Monitored so far"), "credits", monitored),
    )
    series = [
        {"label": label, "colour": colour, "values": [yearly.get(year) for year in years], "sum": sum(yearly.values())}
        for label, colour, yearly in offered
        if yearly
    ]
    return {"years": [display.year(year) for year in years], "series": series}


def _rows(project: Project, slices: Sequence[SliceResult]) -> list[Json]:
    return [
        row
        | {"cells": [figure_of(each, row["term"].name) for each in slices], "sum": total_of(slices, row["term"].name)}
        for row in term_rows(project.definition)
    ]


def _registered(request: ProjectRequest, project: Project) -> HttpResponse:
    messages.success(request, _("The registered estimate has been saved."))
    return redirect("calculations:estimate", project.pk)
