"""The audit pages. Each serves a project's chain to its members, and the site's to administrators."""

from collections.abc import Iterable

from django.http import HttpResponse, JsonResponse, StreamingHttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.utils.http import content_disposition_header

from projects.access import SignedInRequest
from projects.audit.chain import chain_name, export_chain
from projects.audit.checkpoints import Checkpoint, fingerprint
from projects.audit.export import as_csv
from projects.audit.signing import links_of, make_checkpoint, site_public_keys
from projects.audit.wording import action_label, differences
from projects.forms.audit import EventFilter
from projects.models import AuditEvent, Project
from projects.views.common import page_of


def audit_log(request: SignedInRequest, project: Project | None = None) -> HttpResponseBase:
    """The page, or with `?download=` the filtered events as CSV, the whole chain, or a checkpoint."""
    chain = AuditEvent.objects.filter(project=project)
    search = EventFilter(request.GET, chain)
    events = search.qs if search.is_valid() else chain.none()
    stem = f"audit-{chain_name(project.pk if project else None).replace(':', '-')}"
    match request.GET.get("download"):
        case "csv" if search.is_valid():
            links = (event.as_link() for event in events.order_by("sequence").iterator())
            return _download(as_csv(links), f"{stem}.csv", "text/csv; charset=utf-8")
        case "chain":
            return _download(export_chain(links_of(project)), f"{stem}.jsonl", "application/jsonl")
        case "checkpoint" if chain.exists():
            return _checkpoint(project, stem)
    page = page_of(request, events.order_by("-sequence"))
    tables = project.definition.tables if project else {}
    context = {
        "layout": "projects/layout.html" if project else "base.html",
        "form": search.form,
        "page": page,
        "rows": [(event, action_label(event.action), differences(event, tables)) for event in page],
        "fingerprints": [fingerprint(key) for key in site_public_keys()],
    }
    return render(request, "projects/audit.html", context)


def _checkpoint(project: Project | None, stem: str) -> HttpResponse:
    checkpoint = make_checkpoint(project, {"project": project.name} if project else {})
    return checkpoint_file(checkpoint, f"{stem}-checkpoint-{checkpoint['sequence']}.json")


def checkpoint_file(checkpoint: Checkpoint, name: str) -> HttpResponse:
    headers = {"Content-Disposition": _attachment(name)}
    return JsonResponse(checkpoint, json_dumps_params={"indent": 2, "ensure_ascii": False}, headers=headers)


def _download(parts: Iterable[str | bytes], name: str, content_type: str) -> StreamingHttpResponse:
    return StreamingHttpResponse(parts, content_type=content_type, headers={"Content-Disposition": _attachment(name)})


def _attachment(name: str) -> str:
    return content_disposition_header(as_attachment=True, filename=name) or ""
