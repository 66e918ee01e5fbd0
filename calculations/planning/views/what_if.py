"""Supposed changes beside the present figures. Nothing here writes to a project."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass
from urllib.parse import parse_qsl, urlencode

from django.core.cache import cache
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET

from calculations import tasks
from calculations.models import Advice
from calculations.planning.selectors import dataset_with_plan
from calculations.planning.suppositions import KINDS, OFFERED, FollowedAdvice, OtherOption, Supposition
from calculations.selectors import current_run, standing_of
from calculations.views.results import term_rows
from calculations.waterfall import CREDITS, total_of
from methodologies.engine.calculation import calculate
from methodologies.engine.dataset import Dataset
from methodologies.engine.errors import InputError
from methodologies.engine.result import STOPPING_CODES, Result
from methodologies.engine.text import Json
from methodologies.planning.advice import Gain, open_slices, rests_on_absent_records
from methodologies.planning.expansion import planned_dataset
from projects import display
from projects.access import Permission, ProjectRequest, project_view
from projects.models import Project

logger = logging.getLogger(__name__)

MOST_CHANGES = 4
_ON_THE_HOME_PAGE = 3
_QUEUED_FOR = 60


@dataclass(frozen=True)
class Trial:
    title: str
    result: Result
    warnings: Sequence[str] = ()
    without_url: str = ""


@project_view(Permission.VIEW)
@require_GET
def what_if(request: ProjectRequest, project: Project) -> HttpResponse:
    own = dataset_with_plan(project)
    settled = {each.period for each in own.settled}
    has_open = any(period not in settled for period in own.setup.periods)
    on_plan = bool(own.plan) and (request.GET.get("on") == "plan" or not has_open)
    try:
        dataset = planned_dataset(own) if on_plan else own
    except InputError:
        return redirect("calculations:plan", project.pk)
    run = None if on_plan else current_run(project)
    present = run.result if run else calculate(dataset)

    def address(changes: Sequence[str]) -> str:
        return _address(project, changes, on_plan=on_plan)

    asked = list(dict.fromkeys(request.GET.getlist("change")))[:MOST_CHANGES]
    bound = {text: _bound(dataset, present, dict(parse_qsl(text))) for text in asked}
    supposed = {text: form for text, form in bound.items() if form is not None and form.is_valid()}
    new = _bound(dataset, present, request.GET.dict()) if len(supposed) < MOST_CHANGES else None
    if new is not None and new.is_valid():
        text = urlencode({"kind": new.kind} | {name: new.data[name] for name in new.fields})
        return redirect(address([*supposed, text]) + "#comparison")

    trials = [
        _trial(form.describe(), dataset, present, [form], address([each for each in supposed if each != text]))
        for text, form in supposed.items()
    ]
    if len({(form.kind, form.subject) for form in supposed.values()}) == len(supposed) > 1:
        trials.append(_trial(_("All of these together"), dataset, present, list(supposed.values())))
    forms = (new if isinstance(new, kind) else kind(dataset, present) for kind in OFFERED)
    slices, rows = open_slices(present), _rows(project, present, trials)
    credits = next(row["cells"] for row in rows if row["term"].name == CREDITS)
    context = {
        "on_plan": on_plan,
        "both_bases": has_open and bool(own.plan),
        "has_open": has_open,
        "span": slices and (slices[0].span.start, slices[-1].span.end),
        "lacking": [check for check in present.checks if check.code in STOPPING_CODES][:3],
        "changes": list(supposed),
        "dropped": len(supposed) < len(asked),
        "trials": trials,
        "changes_in_credits": [(trial, change) for trial, (_value, change) in zip(trials, credits, strict=True)],
        "rows": rows,
        "forms": [form for form in forms if form.targets] if len(supposed) < MOST_CHANGES else [],
    }
    return render(request, "calculations/planning/what_if.html", context)


def _address(project: Project, changes: Sequence[str], *, on_plan: bool = False) -> str:
    query = urlencode({"on": ["plan"] * on_plan, "change": changes}, doseq=True)
    return f"{reverse('calculations:what_if', args=[project.pk])}?{query}"


def _bound(dataset: Dataset, present: Result, data: dict[str, str]) -> Supposition | None:
    kind = KINDS.get(data.get("kind", ""))
    return kind(dataset, present, data) if kind else None


def _trial(title: str, dataset: Dataset, present: Result, forms: Sequence[Supposition], without_url: str = "") -> Trial:
    trial = dataset
    try:
        for form in forms:
            trial = form.apply(trial)
    except InputError as error:
        return Trial(title, Result([], [], present.trace, ""), [display.say(each) for each in error.problems])
    result = calculate(trial)
    known = {(check.code, check.period, check.fix) for check in present.checks}
    errors = {
        check.code: display.say(check.message)
        for check in reversed(result.checks)
        if check.level == "error" and (check.code, check.period, check.fix) not in known
    }
    warnings = list(errors.values())[:2]
    other_options = trial.setup.options != dataset.setup.options
    if result.complete and other_options and rests_on_absent_records(dataset, present, trial, result):
        warnings.insert(0, _("This may leave out emissions only because the records that it needs are absent."))
    return Trial(title, result, warnings, without_url)


def _rows(project: Project, present: Result, trials: Sequence[Trial]) -> list[Json]:
    """The totals, and the terms that some trial moves."""
    rows = []
    for row in term_rows(project.definition):
        now, *others = (
            total_of(open_slices(each), row["term"].name) for each in (present, *(t.result for t in trials))
        )
        if row["is_total"] or any(each not in (now, None) for each in others):
            cells = [(each, None if each is None or now is None else each - now) for each in others]
            rows.append(row | {"now": now, "cells": cells})
    return rows


@project_view(Permission.VIEW)
@require_GET
def advice(request: ProjectRequest, project: Project) -> HttpResponse:
    """A card that another page fetches. It asks again until the worker has answered."""
    version, brief = standing_of(project).version, "brief" in request.GET
    answered = Advice.objects.filter(project=project, version=version)
    if not answered.exists() and cache.add(f"calculations:advice:{project.pk}:{version}", True, _QUEUED_FOR):
        try:
            tasks.find_advice.delay(project.pk)
        except Exception:
            logger.exception("Could not queue the search for gains.")
    found = answered.first()
    gains = [Gain.from_json(each) for each in found.gains or ()] if found else []
    shown = [(gain, _comparison_url(project, gain)) for gain in gains[: _ON_THE_HOME_PAGE if brief else None]]
    return render(request, "calculations/planning/advice.html", {"advice": found, "gains": shown, "brief": brief})


def _comparison_url(project: Project, gain: Gain) -> str:
    kind = OtherOption if gain.is_option else FollowedAdvice
    return _address(project, [urlencode({"kind": kind.kind, "target": gain.key})]) + "#comparison"
