from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from projects.access import Permission, ProjectRequest, project_view, require
from projects.forms.fields import errors_shown_in
from projects.models import Project
from projects.views.common import posted
from verification import services
from verification.forms import CommentForm, FindingForm
from verification.selectors import findings_of
from verification.selectors.subjects import find_subject
from verification.services.findings import is_settled

_ACTIONS = {"close": services.close_finding, "reopen": services.reopen_finding}


@project_view(Permission.VERIFY)
def raise_finding(request: ProjectRequest, project: Project, period_id: int) -> HttpResponse:
    """`?about=` names a record, entry, factor or node. Without it, the finding is about the period as a whole."""
    period = get_object_or_404(project.periods, pk=period_id)
    subject, version = request.GET.get("about") or period.subject, period.versions.last()
    about = find_subject(version, subject) if version else None
    form = FindingForm(posted(request), initial={"text": request.GET.get("text", "")})
    if form.is_valid():
        with errors_shown_in(form):
            raised = services.raise_finding(request.user, period, about=subject, **form.cleaned_data)
            messages.success(request, _("The finding is raised, and the proponent has been told."))
            return redirect(raised)
    if about is None and not form.is_bound:
        raise Http404
    return render(
        request, "verification/raise_finding.html", {"form": form, "target": version or period, "about": about}
    )


@project_view(Permission.VIEW)
def finding(request: ProjectRequest, project: Project, finding_id: int) -> HttpResponse:
    finding = get_object_or_404(findings_of(project), pk=finding_id)
    form = CommentForm(posted(request), request.FILES or None)
    if form.is_bound:
        require(request.user, project, Permission.DISCUSS)
    if form.is_valid():
        with errors_shown_in(form):
            service = _ACTIONS.get(request.POST.get("action", ""), services.answer_finding)
            comment = service(request.user, finding, **form.cleaned_data)
            return redirect(f"{finding.get_absolute_url()}#comment-{comment.pk}")
    context = {
        "finding": finding,
        "form": form,
        "about": find_subject(finding.version, finding.about),
        "comments": finding.comments.select_related("author__organisation", "evidence"),
        "settled": is_settled(finding),
    }
    return render(request, "verification/finding.html", context)
