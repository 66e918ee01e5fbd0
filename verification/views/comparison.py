"""What changed between two versions of a period, or since one."""

from django.http import Http404, HttpResponse
from django.shortcuts import render

from calculations.selectors import current_run
from methodologies.engine.tables import Row
from methodologies.engine.text import Json
from monitoring.cells import cells_of, shown_columns, summary_of
from projects.access import Permission, ProjectRequest, project_view
from projects.audit.wording import action_label, differences
from projects.models import AuditEvent, Project
from projects.revisions.encoding import decode
from projects.views.common import page_of
from verification.desk.comparison import Comparison, Side
from verification.models import Version
from verification.views.common import version_or_404

_NOW = "now"
# A longer comparison shows what it has, and the page asks for the rest.
_SECONDS_A_REQUEST = 1.5
_EVENTS_A_CHANGE = 50


@project_view(Permission.VIEW)
def compare(request: ProjectRequest, project: Project, version_id: int) -> HttpResponse:
    """`?with=` is the number of another version of the period, or `now` while the period is being corrected."""
    version = version_or_404(project, version_id)
    others = {str(each.number): each for each in version.period.versions.exclude(pk=version.pk)}
    choices = [*others, *([] if version.period.is_locked else [_NOW])]
    chosen = request.GET.get("with") or (str(version.number - 1) if version.number > 1 else next(iter(choices), ""))
    context: dict[str, object] = {"version": version, "others": others, "chosen": chosen}
    if chosen in others:
        old, new = sorted((version, others[chosen]), key=lambda each: each.number)
        context |= _compared(request, project, old, Side.of(new))
    elif chosen == _NOW:
        if version.period.is_locked:  # submitted again since the link was made
            newest = version.period.versions.latest("number")
            context |= _compared(request, project, version, Side.of(newest)) if newest != version else {}
        elif run := current_run(project):
            context |= _compared(request, project, version, Side(run, version.period.span))
        else:
            context["pending"] = True
    elif chosen:
        raise Http404
    return render(request, "verification/compare.html", context)


def _compared(request: ProjectRequest, project: Project, old: Version, new: Side) -> Json:
    comparison = Comparison(old, new)
    changes = comparison.changes(_SECONDS_A_REQUEST)
    events = project.events.in_bulk([each for change in changes for each in change.events[:_EVENTS_A_CHANGE]])
    page = page_of(request, comparison.changes_in_words())
    return {
        "comparison": comparison,
        "changes": [
            (
                change,
                [_described(project, events[each]) for each in change.events[:_EVENTS_A_CHANGE]],
                len(change.events[_EVENTS_A_CHANGE:]),
            )
            for change in changes
        ],
        "pending": any(change.pending for change in changes),
        "page": page,
        "in_words": [_described(project, event) for event in page],
    }


def _described(project: Project, event: AuditEvent) -> Json:
    """A single row in the words of its table, and anything else as the audit log has it."""
    described = {"event": event, "action": action_label(event.action)}
    states = [each for each in (event.before, event.after) if each and "values" in each]
    table = project.definition.tables.get((event.after or {}).get("table", ""))
    if table is None or not states:
        listed = [each for each in differences(event) if not table or each.after != table.name]
        return described | {"table": table, "differences": listed}
    rows = [Row(decode(table, dict(each["values"])), each["units"]) for each in states]
    before, after = (cells_of(row, shown_columns(table)) for row in (rows[0], rows[-1]))
    cells = [(old, new) for old, new in zip(before, after, strict=True) if old != new]
    return described | {"table": table, "summary": summary_of(table, rows[-1]), "cells": cells}
