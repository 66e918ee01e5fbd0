from allauth.core import ratelimit
from django.conf import settings
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from projects.access import Permission, ProjectRequest, project_view
from projects.forms.fields import errors_shown_in
from projects.forms.members import InvitationForm, RoleForm, TokenForm
from projects.models import Project, Role
from projects.services import invitations, members, tokens
from projects.views.common import outcome_shown, posted


@project_view(Permission.VIEW)
def member_list(request: ProjectRequest, project: Project) -> HttpResponse:
    context = {
        "members": project.members.select_related("user__organisation").order_by("id"),
        "invitations": project.invitations.order_by("id"),
        "roles": Role.choices,
    }
    return render(request, "projects/members.html", context)


@project_view(Permission.MANAGE)
@never_cache
def invite(request: ProjectRequest, project: Project) -> HttpResponse:
    form = InvitationForm(posted(request))
    if form.is_valid():
        if not ratelimit.consume(request, action="invite"):
            return render(request, "429.html", status=429)
        with errors_shown_in(form):
            link = invitations.invite(request.user, project, **form.cleaned_data)
            if settings.EMBEDDED:
                return render(request, "projects/invite.html", {"link": link, "email": form.cleaned_data["email"]})
            messages.success(request, _("An invitation is on its way to %(email)s.") % form.cleaned_data)
            return redirect("projects:members", project.pk)
    return render(request, "projects/invite.html", {"form": form})


@project_view(Permission.MANAGE)
@require_POST
def withdraw_invitation(request: ProjectRequest, project: Project, invitation_id: int) -> HttpResponse:
    with outcome_shown(request, _("The invitation is withdrawn.")):
        invitations.withdraw_invitation(request.user, get_object_or_404(project.invitations, pk=invitation_id))
    return redirect("projects:members", project.pk)


@project_view(Permission.MANAGE)
@require_POST
def change_role(request: ProjectRequest, project: Project, member_id: int) -> HttpResponse:
    member = get_object_or_404(project.members, pk=member_id)
    form = RoleForm(request.POST)
    if form.is_valid():
        with outcome_shown(request, _("The role is changed.")):
            members.change_role(request.user, project, member.user, form.cleaned_data["role"])
    else:
        messages.error(request, _("Choose one of the roles."))
    return redirect("projects:members", project.pk)


@project_view(Permission.VIEW)
@require_POST
def remove_member(request: ProjectRequest, project: Project, member_id: int) -> HttpResponse:
    person = get_object_or_404(project.members, pk=member_id).user
    with outcome_shown(request, _("%(person)s is no longer a member of this project.") % {"person": person}):
        members.remove_member(request.user, project, person)
    if project.members.filter(user=request.user).exists():
        return redirect("projects:members", project.pk)
    return redirect("/")


@project_view(Permission.VIEW)
@never_cache
def token_list(request: ProjectRequest, project: Project) -> HttpResponse:
    form, secret = TokenForm(posted(request)), ""
    if form.is_valid():
        _token, secret = tokens.create_token(request.user, project, form.cleaned_data["name"])
        form = TokenForm()
    shown = project.tokens.filter(revoked_at=None).select_related("user").order_by("-id")
    if Permission.MANAGE not in request.permissions:
        shown = shown.filter(user=request.user)
    return render(request, "projects/tokens.html", {"form": form, "secret": secret, "tokens": shown})


@project_view(Permission.VIEW)
@require_POST
def revoke_token(request: ProjectRequest, project: Project, token_id: int) -> HttpResponse:
    with outcome_shown(request, _("The token is revoked.")):
        tokens.revoke_token(request.user, get_object_or_404(project.tokens, pk=token_id))
    return redirect("projects:tokens", project.pk)
