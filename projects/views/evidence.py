import re
from typing import Any

from django.contrib import messages
from django.db.models import Prefetch
from django.http import FileResponse, Http404, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.text import slugify
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from projects import store
from projects.access import Permission, ProjectRequest, project_view, require
from projects.errors import StoreUnavailable
from projects.forms.evidence import AttachForm, UploadForm
from projects.forms.fields import errors_shown_in
from projects.models import Attachment, Evidence, Project
from projects.services.evidence import attach_evidence, detach_evidence, may_detach, store_evidence
from projects.subjects import permission_to_attach, takes_evidence
from projects.views.common import outcome_shown, page_of, posted

# Only these are shown in the browser, and by their first bytes, never by a name or type that the uploader chose.
_SHOWN = {
    rb"\x89PNG\r\n\x1a\n": "image/png",
    rb"\xff\xd8\xff": "image/jpeg",
    rb"GIF8[79]a": "image/gif",
    rb"(?s)RIFF....WEBP": "image/webp",
    rb"%PDF-": "application/pdf",
}


@project_view(Permission.VIEW)
def evidence_list(request: ProjectRequest, project: Project) -> HttpResponse:
    form = UploadForm(posted(request), request.FILES or None)
    if form.is_bound:
        require(request.user, project, Permission.ENTER_DATA)
    if form.is_valid():
        with errors_shown_in(form):
            evidence = store_evidence(request.user, project, form.cleaned_data["file"])
            messages.success(request, _("%(file)s is uploaded.") % {"file": evidence})
            return redirect("projects:evidence", project.pk)
    text = request.GET.get("text", "").replace("\0", "").strip()
    files = (
        project.evidence.filter(name__icontains=text)
        .select_related("uploaded_by")
        .prefetch_related(Prefetch("attachments", Attachment.objects.current().order_by("id"), to_attr="uses"))
    )
    context = {"form": form, "text": text, "page": page_of(request, files.order_by("-id"))}
    return render(request, "projects/evidence.html", context)


@project_view(Permission.VIEW)
def evidence_file(request: ProjectRequest, project: Project, evidence_id: int) -> HttpResponseBase:
    evidence = get_object_or_404(project.evidence, pk=evidence_id)
    try:
        return serve(evidence)
    except StoreUnavailable:
        return render(request, "projects/store_unavailable.html", status=503)


def serve(evidence: Evidence) -> FileResponse:
    """A user's file, in a way that cannot run as a page of this site."""
    with store.reading(evidence.sha256, _("The file cannot be read just now")):
        file = evidence.open()
        start = file.read(12)
    file.seek(0)
    shown_as = next((kind for pattern, kind in _SHOWN.items() if re.match(pattern, start)), None)
    # Browsers' PDF viewers do not start in a sandbox.
    confinement = "object-src 'self'" if shown_as == "application/pdf" else "sandbox"
    return FileResponse(
        file,
        as_attachment=shown_as is None,
        filename=evidence.name,
        content_type=shown_as or "application/octet-stream",
        headers={
            "Content-Security-Policy": f"default-src 'none'; frame-ancestors 'none'; {confinement}",
            "Cache-Control": "private, no-store",
            "X-Content-Type-Options": "nosniff",
        },
    )


@project_view(Permission.VIEW)
def attachments(request: ProjectRequest, project: Project, subject: str) -> HttpResponse:
    if not takes_evidence(project, subject):
        raise Http404
    if request.method != "POST":
        return _show(request, subject)
    require(request.user, project, permission_to_attach(subject))
    form = _attach_form(project, subject, request.POST, request.FILES)
    if form.is_valid():
        with errors_shown_in(form):
            file, note = form.cleaned_data["file"], form.cleaned_data["note"]
            if file:
                store_evidence(request.user, project, file, subject=subject, note=note)
            else:
                attach_evidence(request.user, project.evidence.get(pk=form.cleaned_data["held"]), subject, note)
            return redirect("projects:attachments", project.pk, subject)
    return _show(request, subject, form)


@project_view(Permission.DISCUSS)
@require_POST
def detach(request: ProjectRequest, project: Project, attachment_id: int) -> HttpResponse:
    attachment = get_object_or_404(project.attachments, pk=attachment_id)
    with outcome_shown(request, _("%(file)s is detached. It stays in the project.") % {"file": attachment.evidence}):
        detach_evidence(request.user, attachment)
    return redirect("projects:attachments", project.pk, attachment.subject)


def attachments_panel(request: ProjectRequest, subject: str, form: AttachForm | None = None) -> dict[str, object]:
    """The context of projects/attachments.html."""
    project = request.member.project
    may_attach = permission_to_attach(subject) in request.permissions
    attached = project.attachments.current().filter(subject=subject).select_related("evidence", "author")
    return {
        "project": project,
        "subject": subject,
        "attached": [(each, may_attach and may_detach(request.user, each)) for each in attached.order_by("id")],
        "form": (form or _attach_form(project, subject)) if may_attach else None,
    }


def _attach_form(project: Project, subject: str, *data: Any) -> AttachForm:
    return AttachForm(project, *data, auto_id=f"attach-{slugify(subject)}-%s")


def _show(request: ProjectRequest, subject: str, form: AttachForm | None = None) -> HttpResponse:
    template = "projects/attachments.html" if request.htmx else "projects/attachments_page.html"
    return render(request, template, {"alone": bool(request.htmx), **attachments_panel(request, subject, form)})
