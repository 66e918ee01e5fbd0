"""All of a person's projects."""

from collections import defaultdict

from django.contrib.auth.decorators import login_required
from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.views.decorators.cache import never_cache

from calculations.data_calendar import tasks_of
from calculations.links import total_url
from calculations.models import Explanation
from calculations.selectors import Readiness, Standing, standings_of
from calculations.selectors.readiness import under_keys_of
from calculations.views.common import is_unchanged
from calculations.waterfall import CREDITS
from methodologies.engine.text import Json
from projects.access import SignedInRequest
from projects.models import Project
from projects.views.common import page_of


@never_cache
@login_required
def portfolio(request: SignedInRequest) -> HttpResponse:
    search = request.GET.get("q", "").replace("\0", "").strip()
    projects = Project.objects.visible_to(request.user).filter(name__icontains=search)
    page = page_of(request, projects.values_list("id", flat=True))
    standings = standings_of(list(page))
    token = ",".join(standing.token for standing in standings)
    if is_unchanged(request, token):
        return HttpResponse(status=204)

    explanations: dict[int, dict[str, Explanation]] = defaultdict(dict)
    for each in Explanation.objects.filter(project__in=list(page)).only("project", "key"):
        explanations[each.project_id][each.key] = each
    context = {
        "page": page,
        "search": search,
        "token": token,
        "updating": any(standing.state == "updating" for standing in standings),
        "rows": [_row(standing, explanations[standing.project.pk]) for standing in standings],
    }
    return render(request, "calculations/portfolio.html", context)


def _row(standing: Standing, explanations: dict[str, Explanation]) -> Json:
    figures = standing.in_hand
    is_open = figures is not None and not figures.period.is_locked
    tasks = tasks_of(figures.activity, timezone.localdate()) if figures and is_open and figures.activity else []
    return {
        "standing": standing,
        "figures": figures,
        "credits_url": total_url(standing.project.pk, standing.periods, CREDITS),
        "readiness": Readiness(figures, under_keys_of(figures.run, explanations)) if figures and is_open else None,
        "task": tasks[0] if tasks else None,
    }
