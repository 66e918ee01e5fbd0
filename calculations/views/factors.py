"""The factor library. Everyone who is signed in reads it; administrators add to it."""

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from calculations.effects import Effect
from calculations.forms import FactorValueForm
from calculations.library import (
    ListedFactor,
    ListedValue,
    factors_named,
    library_name_of,
    library_values,
    listed_factors,
)
from calculations.models import FactorDraft, PublishedFactor
from calculations.scopes import covers, scope_choices, scope_label, write_scope
from calculations.services import factors
from calculations.views.common import is_unchanged
from methodologies.catalogue import all_methodologies
from methodologies.engine.factors import STATUSES
from projects.access import SignedInRequest, administrator_view
from projects.display import say
from projects.errors import Conflict
from projects.forms.fields import errors_shown_in
from projects.models import Evidence
from projects.views.common import posted
from projects.views.evidence import serve

_DOUBTFUL = ("second_hand", "unconfirmed", "example")
# From a value to the form for its successor.
_COPIED = ("key", "value", "unit", "year", "until")


@login_required
def factor_list(request: SignedInRequest) -> HttpResponse:
    search, chosen = request.GET.get("q", "").strip(), request.GET.get("methodology", "")
    published = library_values()
    rows = []
    for listed in listed_factors().values():
        words = f"{listed.name} {listed.factor.label} {say(listed.factor.label)} {listed.document.name}".casefold()
        if search.casefold() in words and (not chosen or covers(chosen, listed.methodologies)):
            values = [each.value for each in listed.values(published) if each.in_force]
            doubtful = sum(value.status in _DOUBTFUL for value in values)
            rows.append({"listed": listed, "values": values, "doubtful": doubtful})
    drafts = list(FactorDraft.objects.order_by("id")) if request.user.is_administrator else []
    context = {
        "rows": rows,
        "search": search,
        "chosen": chosen,
        "methodologies": scope_choices(all_methodologies()),
        "drafts": [(draft, library_name_of(draft.as_value())) for draft in drafts],
    }
    return render(request, "calculations/factor_list.html", context)


@login_required
def factor_values(request: SignedInRequest, name: str) -> HttpResponse:
    listed = _listed(name)
    of_this_name = PublishedFactor.objects.filter(factor=listed.factor.name).select_related("published_by")
    published = {str(row.pk): row for row in of_this_name}
    values = listed.values([each.as_value() for each in published.values()])
    rows = [(each, published.get(each.value.reference), _supersede_url(each, listed)) for each in values]
    context = {
        "listed": listed,
        "rows": rows,
        "has_keys": any(each.value.key for each in values),
        "namesakes": [other for other in factors_named(listed.factor.name) if other.name != listed.name],
        "passed_over": listed.factor.namesake and of_this_name.filter(methodology="", belongs_to="").exists(),
    }
    return render(request, "calculations/factor_values.html", context)


def _supersede_url(row: ListedValue, listed: ListedFactor) -> str:
    """The form, filled in with all but the source, which is for the administrator to look up."""
    held = row.value.to_json()
    query = {name: held[name] for name in _COPIED if held[name]}
    if row.value.methodology:
        query["methodology"] = write_scope(row.value.methodology, row.value.version)
    elif others := [user for user in listed.methodologies if user not in row.methodologies]:
        first = row.methodologies[0]
        query["methodology"] = write_scope(first.name, first.version if covers(first.name, others) else "")
    return reverse("calculations:factor_add", args=[listed.name], query=query)


@login_required
def published_value(request: SignedInRequest, published_id: int) -> HttpResponse:
    published = get_object_or_404(PublishedFactor, pk=published_id)
    return redirect(
        reverse("calculations:factor", args=[library_name_of(published.as_value())]) + f"#value-{published.pk}"
    )


@login_required
def document(request: SignedInRequest, published_id: int) -> FileResponse:
    published = get_object_or_404(PublishedFactor, pk=published_id)
    return serve(Evidence(sha256=published.document_sha256, name=published.document_name))


@administrator_view
def add_value(request: SignedInRequest, name: str) -> HttpResponse:
    listed = _meant(name, request.POST.get("methodology") or request.GET.get("methodology", ""))
    initial = {name: request.GET[name] for name in (*_COPIED, "methodology") if name in request.GET}
    form = FactorValueForm(listed, posted(request), request.FILES or None, initial=initial)
    if form.is_valid():
        with errors_shown_in(form):
            draft = factors.draft_factor(request.user, form.factor_value(), form.cleaned_data["document"])
            return redirect("calculations:factor_preview", draft.pk)
    return render(request, "calculations/factor_add.html", {"listed": listed, "form": form})


@administrator_view
def preview(request: SignedInRequest, draft_id: int) -> HttpResponse:
    draft = get_object_or_404(FactorDraft, pk=draft_id)
    if request.method == "POST":
        return _decide(request, draft)
    trials = list(draft.trials.select_related("project__organisation").order_by("project__name", "id"))
    done = [trial for trial in trials if trial.effects is not None]
    if is_unchanged(request, str(len(done))):
        return HttpResponse(status=204)
    value = draft.as_value()
    listed = _listed(library_name_of(value))
    effects = [(trial.project, Effect.from_json(each)) for trial in done for each in trial.effects or ()]
    changes = [effect.change for _project, effect in effects if effect.change is not None]
    context = {
        "draft": draft,
        "value": value,
        "status_label": STATUSES[value.status],
        "listed": listed,
        "scope": value.methodology and scope_label(value.methodology, value.version),
        "reached": listed.reached_by(value),
        "outdated": factors.is_outdated(draft),
        "projects": len(trials),
        "done": len(done),
        "failed": [trial.project for trial in done if trial.failed],
        "effects": effects,
        "changes": changes,
        "change": sum(changes),
    }
    return render(request, "calculations/factor_preview.html", context)


def _decide(request: SignedInRequest, draft: FactorDraft) -> HttpResponse:
    try:
        match request.POST.get("action"):
            case "publish":
                published = factors.publish_factor(request.user, draft)
                messages.success(request, _("Published. Open periods are being recalculated, and their owners told."))
                return redirect("calculations:factor", library_name_of(published.as_value()))
            case "discard":
                factors.discard_draft(request.user, draft)
                return redirect("calculations:factor", library_name_of(draft.as_value()))
            case "again":
                factors.preview_again(request.user, draft)
    except Conflict as conflict:
        messages.error(request, str(conflict))
    return redirect("calculations:factor_preview", draft.pk)


def _meant(name: str, scope: str) -> ListedFactor:
    """With a methodology beside it, a name that several factors have means that methodology's."""
    return next((listed for listed in factors_named(name) if covers(scope, listed.methodologies)), None) or _listed(
        name
    )


def _listed(name: str) -> ListedFactor:
    if listed := listed_factors().get(name):
        return listed
    raise Http404
