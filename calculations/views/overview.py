"""The project home."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from calculations.data_calendar import STATES, calendar_of, tasks_of
from calculations.estimates import estimate_for
from calculations.links import total_url
from calculations.selectors import PeriodFigures, Standing
from calculations.selectors.readiness import readiness_from
from calculations.views.common import chosen_period, live_view
from calculations.waterfall import CREDITS, total_of, waterfall
from methodologies.engine.checks import Check
from methodologies.engine.errors import Fix
from methodologies.engine.result import STOPPING_CODES
from methodologies.engine.text import Json
from methodologies.engine.units import typeset
from monitoring.links import fix_url
from monitoring.models import LogDay
from projects import display
from projects.access import ProjectRequest
from projects.models import RegisterEntry


@live_view
def overview(request: ProjectRequest, standing: Standing) -> HttpResponse:
    project = standing.project
    figures = chosen_period(request, standing) or standing.in_hand
    context: Json = {"standing": standing, "figures": figures}
    has_records = LogDay.objects.filter(project=project, rows__gt=0).exists()
    if figures is None or not has_records:
        context |= {"has_records": has_records, "has_entries": RegisterEntry.objects.filter(project=project).exists()}
        return render(request, "calculations/first_steps.html", context)

    readiness = readiness_from(project, figures)
    context |= _headline(standing) | _waterfall(standing, figures) | _activity(figures)
    context |= {
        "readiness": readiness,
        "blockers": _one_of_each_kind([*readiness.errors, *readiness.unexplained]),
        "missing": [check for check in figures.checks if check.code in STOPPING_CODES],
    }
    return render(request, "calculations/overview.html", context)


@live_view
def totals(request: ProjectRequest, standing: Standing) -> HttpResponse:
    """One line of totals, for the pages on which records are entered."""
    rows = [(figures, total_url(standing.project.pk, [figures], CREDITS)) for figures in standing.periods]
    return render(request, "calculations/totals.html", {"standing": standing, "rows": rows})


@live_view
def period_totals(request: ProjectRequest, standing: Standing, period_id: int) -> HttpResponse:
    """A period's totals and what blocks it, for the period's own page."""
    if (figures := standing.figures_of(period_id)) is None:
        raise Http404
    context = {
        "standing": standing,
        "figures": figures,
        "credits_url": total_url(standing.project.pk, [figures], CREDITS),
        "totals": _totals(standing, [figures]),
        "readiness": readiness_from(standing.project, figures),
    }
    return render(request, "calculations/period_totals.html", context)


def _totals(standing: Standing, periods: Sequence[PeriodFigures]) -> list[Json]:
    project, slices = standing.project, [each for figures in periods for each in figures.slices]
    return [
        {
            "label": project.definition.terms[term].label,
            "value": total_of(slices, term),
            "url": total_url(project.pk, periods, term),
        }
        for term in ("BE", "PE", "LE")
    ]


def _one_of_each_kind(checks: Sequence[Check]) -> list[tuple[Check, int]]:
    """The first with each code, and how many more have it."""
    kinds = defaultdict(list)
    for check in checks:
        kinds[check.code].append(check)
    return [(first, len(others)) for first, *others in kinds.values()]


def _headline(standing: Standing) -> Json:
    project = standing.project
    estimate = estimate_for(project, [figures.period.span for figures in standing.periods])
    comparable = estimate and estimate > 0 and standing.credits is not None
    return {
        "credits_url": total_url(project.pk, standing.periods, CREDITS),
        "estimate": estimate,
        "share": Decimal(100) * (standing.credits or 0) / estimate if comparable and estimate else None,
        "totals": _totals(standing, standing.periods),
    }


def _waterfall(standing: Standing, figures: PeriodFigures) -> Json:
    steps = waterfall(standing.project.definition, figures.slices) if figures.slices else []
    urls = [total_url(standing.project.pk, [figures], step.term) for step in steps]
    bars = [
        {
            "kind": step.kind,
            "url": url,
            "span": None if step.change is None else [float(step.start), float(step.start + step.change)],
        }
        for step, url in zip(steps, urls, strict=True)
    ]
    return {"steps": list(zip(steps, urls, strict=True)), "bars": bars}


def _activity(figures: PeriodFigures) -> Json:
    if not (activity := figures.activity):
        return {}
    period, today = figures.period, timezone.localdate()
    months = list(period.span.months())
    trends = [
        {
            "title": display.say(trend["title"]) + (f" ({typeset(trend['unit'])})" if trend["unit"] else ""),
            "unit": typeset(trend["unit"]),
            "totals": trend["totals"],
            "urls": [
                fix_url(period.project_id, replace(Fix.from_json(trend["fix"]), start=month.start, end=month.end))
                for month in months
            ],
        }
        for trend in activity["trends"]
    ]
    return {
        "months": months,
        "trend_data": {"months": [display.month(month.start) for month in months], "trends": trends},
        "trend_rows": [(each["title"], list(zip(each["totals"], each["urls"], strict=True))) for each in trends],
        "calendar": calendar_of(activity, period.span, today),
        "calendar_states": STATES,
        "tasks": [] if period.is_locked else tasks_of(activity, today),
    }
