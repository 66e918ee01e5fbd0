"""The "ready to submit" list."""

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from calculations.forms import ExplanationForm
from calculations.selectors import Standing, explanations_of, standing_of
from calculations.selectors.readiness import readiness_from
from calculations.services import explain_warning
from calculations.views.common import chosen_period, live_view
from projects.access import Permission, ProjectRequest, project_view
from projects.forms.fields import errors_shown_in
from projects.models import Project
from projects.views.common import posted


@live_view
def checks(request: ProjectRequest, standing: Standing) -> HttpResponse:
    figures = chosen_period(request, standing) or standing.in_hand
    context: dict[str, object] = {"standing": standing, "figures": figures}
    if figures:
        readiness = readiness_from(standing.project, figures)
        warnings = [(check, readiness.explanations.get(check.key)) for check in readiness.warnings]
        context |= {"readiness": readiness, "warnings": warnings}
    return render(request, "calculations/checks.html", context)


@project_view(Permission.ENTER_DATA)
def explain(request: ProjectRequest, project: Project, key: str) -> HttpResponse:
    """In place on the list through htmx, or as a page of its own."""
    standing = standing_of(project)
    figures = chosen_period(request, standing) or standing.in_hand
    key = standing.present_key(key)
    earlier = explanations_of(project, run=standing.run).get(key)
    form = ExplanationForm(posted(request), initial={"text": earlier.text if earlier else ""}, auto_id=f"%s-{key}")
    back = reverse("calculations:checks", args=[project.pk]) + (f"?period={figures.period.pk}" if figures else "")
    if form.is_valid():
        with errors_shown_in(form):
            explain_warning(request.user, project, key, form.cleaned_data["text"])
            return redirect(f"{back}#check-{key}")
    check = next((each for each in figures.checks if each.key == key), None) if figures else None
    return render(request, "calculations/explain.html", {"form": form, "check": check, "back": back})
