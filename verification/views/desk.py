"""The inputs that matter most, and the judgements that touched the result."""

from decimal import Decimal
from itertools import groupby

from django.http import HttpResponse
from django.shortcuts import redirect, render

from projects.access import Permission, ProjectRequest, project_view, require
from projects.forms.fields import errors_shown_in
from projects.models import Project
from projects.views.common import page_of, posted
from verification.desk.influence import TRIED_ERROR, Probe, rank_inputs
from verification.desk.judgements import KINDS, judgements_of
from verification.forms import MaterialityForm
from verification.selectors import materiality_of
from verification.services.desk import set_materiality
from verification.views.common import version_or_404


@project_view(Permission.VIEW)
def influence(request: ProjectRequest, project: Project, version_id: int) -> HttpResponse:
    version = version_or_404(project, version_id)
    percent = materiality_of(version)
    form = MaterialityForm(posted(request), initial={"percent": percent})
    if form.is_bound:
        require(request.user, project, Permission.VERIFY)
    if form.is_valid():
        with errors_shown_in(form):
            set_materiality(request.user, version.period, **form.cleaned_data)
            return redirect(request.path)
    tonnes = version.credits * percent / 100
    probe = Probe(version.run.result, version.span)
    ranked = rank_inputs(probe)
    page = page_of(request, ranked)
    thresholds = version.period.thresholds.select_related("author").order_by("id")
    if hasattr(version, "opinion"):
        thresholds = thresholds.filter(created_at__lte=version.opinion.created_at)
    context = {
        "version": version,
        "form": form,
        "percent": percent.normalize(),
        "tonnes": tonnes,
        "threshold": thresholds.last(),
        "tried": TRIED_ERROR,
        "page": page,
        "largest": abs(ranked[0].effect) if ranked else Decimal(0),
        "rows": [
            (each, abs(each.effect), probe.error_to_move(each.nodes, tonnes) if tonnes else None) for each in page
        ],
    }
    return render(request, "verification/influence.html", context)


@project_view(Permission.VIEW)
def judgements(request: ProjectRequest, project: Project, version_id: int) -> HttpResponse:
    version = version_or_404(project, version_id)
    found = judgements_of(version.run.result, version.slices)
    by_kind = {kind: list(each) for kind, each in groupby(found, lambda each: each.kind)}
    groups = [(kind, label, by_kind.get(kind, [])) for kind, label in KINDS.items()]
    return render(request, "verification/judgements.html", {"version": version, "groups": groups})
