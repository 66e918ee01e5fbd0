"""Pages of figures keep themselves up to date: see templates/calculations/freshness.html."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse

from calculations.selectors import PeriodFigures, Standing, standing_of
from projects.access import Permission, ProjectRequest, View, project_view
from projects.models import Project


def is_unchanged(request: HttpRequest, token: str) -> bool:
    """Whether the page that asks shows this already. The answer is then 204, which htmx takes as "leave it"."""
    return request.headers.get("Husk-Seen") == token


def live_view(view: Callable[..., HttpResponse]) -> View:
    """A project page that gets the project's standing in place of the project."""

    @wraps(view)
    def answer(request: ProjectRequest, project: Project, **arguments: Any) -> HttpResponse:
        standing = standing_of(project)
        response = (
            HttpResponse(status=204) if is_unchanged(request, standing.token) else view(request, standing, **arguments)
        )
        # Or the back button would show, as current, figures that no longer are.
        response["Cache-Control"] = "private, no-store"
        return response

    return project_view(Permission.VIEW)(answer)


def chosen_period(request: HttpRequest, standing: Standing) -> PeriodFigures | None:
    """The one that `?period=` names, if any."""
    if not (chosen := request.GET.get("period")):
        return None
    for figures in standing.periods:
        if str(figures.period.pk) == chosen:
            return figures
    raise Http404
