import re
import textwrap

from django.contrib import messages
from django.http import FileResponse, Http404, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET, require_POST
from django_htmx.http import HttpResponseClientRedirect, HttpResponseClientRefresh

from monitoring.views.common import XLSX
from projects.access import Permission, ProjectRequest, project_view
from projects.errors import StoreUnavailable
from projects.models import Project
from projects.services.evidence import clean_name
from reports import services
from reports.models import CLAIM_KINDS, FILE_NAMES, Document, Kind, State
from verification.models import Version

_CONTENT_TYPES = {"pdf": "application/pdf", "xlsx": XLSX, "zip": "application/zip"}
_LONGEST_PROJECT_NAME = 50


@project_view(Permission.VIEW)
@require_POST
def draft(request: ProjectRequest, project: Project, period_id: int, kind: str) -> HttpResponse:
    period = get_object_or_404(project.periods, pk=period_id)
    if kind not in CLAIM_KINDS:
        raise Http404
    return _asked_for(request, services.request_draft(request.user, period, kind))


@project_view(Permission.VIEW)
@require_POST
def of_version(request: ProjectRequest, project: Project, version_id: int, kind: str) -> HttpResponse:
    version = get_object_or_404(Version, project=project, pk=version_id)
    if kind not in Kind.values:
        raise Http404
    return _asked_for(request, services.request_of_version(request.user, version, kind))


@project_view(Permission.VIEW)
@require_GET
def progress(request: ProjectRequest, project: Project, document_id: int) -> HttpResponse:
    document = project.documents.filter(pk=document_id).first()
    if document is None:  # a draft that was cleared away under an open page
        return HttpResponseClientRefresh() if request.htmx else HttpResponse(status=404)
    return _status(request, document, fetch="fetch" in request.GET)


@project_view(Permission.VIEW)
@require_GET
def download(request: ProjectRequest, project: Project, document_id: int) -> HttpResponseBase:
    document = get_object_or_404(project.documents, pk=document_id, state=State.READY)
    if request.htmx:  # only a navigation can save a file
        return HttpResponseClientRedirect(request.path)
    try:
        file = document.open()
    except StoreUnavailable:
        return render(request, "projects/store_unavailable.html", status=503)
    name = _file_name(document)
    headers = {"Cache-Control": "private, no-store"}
    content_type = _CONTENT_TYPES[name.rpartition(".")[2]]
    return FileResponse(file, as_attachment=True, filename=name, content_type=content_type, headers=headers)


def _asked_for(request: ProjectRequest, document: Document) -> HttpResponse:
    if request.htmx:
        return _status(request, document, fetch=True)
    if document.is_ready:
        return redirect(document)
    messages.info(request, _("The document is being prepared. Ask for it again in a moment."))
    return redirect(document.version or document.period)


def _status(request: ProjectRequest, document: Document, *, fetch: bool) -> HttpResponse:
    """With `fetch`, the download starts as soon as the document is ready."""
    return render(request, "reports/status.html", {"document": document, "fetch": fetch})


def _file_name(document: Document) -> str:
    version = document.version
    start, end = (version or document.period).span
    standing = [*([f"v{version.number}"] if version else []), *([] if document.is_final else ["draft"])]
    project = next(iter(textwrap.wrap(re.sub(r"[/\\:]", " ", document.project.name), _LONGEST_PROJECT_NAME)), "")
    return clean_name(" ".join([project, f"{start}_{end}", *standing, FILE_NAMES[document.kind]]))
