"""Who may do what. Services enforce it through `projects.writes`; views through the decorators here."""

from collections.abc import Callable
from enum import StrEnum
from functools import wraps
from typing import Any

from django.contrib.auth.decorators import login_required
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest
from django.http.response import HttpResponseBase
from django.utils.translation import gettext as _
from django_htmx.middleware import HtmxDetails

from projects.models import Member, Project, Role, User

View = Callable[..., HttpResponseBase]


class Permission(StrEnum):
    VIEW = "view"  # read and export everything in the project
    ENTER_DATA = "enter_data"  # records, registers, imports, evidence, explanations
    MANAGE = "manage"  # settings, periods, members
    SUBMIT = "submit"  # submit a period, record its registration and issuance
    DISCUSS = "discuss"  # write and attach files on findings
    VERIFY = "verify"  # raise and close findings, sample, give an opinion


GRANTS: dict[str, frozenset[Permission]] = {
    Role.OWNER: frozenset(Permission) - {Permission.VERIFY},
    Role.DATA_ENTRY: frozenset({Permission.VIEW, Permission.ENTER_DATA, Permission.DISCUSS}),
    Role.VIEWER: frozenset({Permission.VIEW}),
    Role.VERIFIER: frozenset({Permission.VIEW, Permission.DISCUSS, Permission.VERIFY}),
}


class SignedInRequest(HttpRequest):
    user: User
    htmx: HtmxDetails


class ProjectRequest(SignedInRequest):
    """What a view under `project_view` receives."""

    member: Member
    permissions: frozenset[Permission]


def permissions_of(user: User, project: Project) -> frozenset[Permission]:
    """Read afresh each time, so that a removal takes effect at once."""
    member = Member.objects.filter(project=project, user=user, user__is_active=True).first()
    return GRANTS[member.role] if member else frozenset()


def require(user: User, project: Project, permission: Permission) -> None:
    _require_among(permissions_of(user, project), permission)


def _require_among(granted: frozenset[Permission], permission: Permission) -> None:
    if permission not in granted:
        raise PermissionDenied(_("Your role in this project does not allow this."))


def require_administrator(user: User) -> None:
    if not User.objects.filter(pk=user.pk, is_administrator=True, is_active=True).exists():
        raise PermissionDenied(_("Only an administrator of this site can do this."))


def project_view(permission: Permission) -> Callable[[View], View]:
    """Turn the route's `project_id` into a `project` argument: 404 for a non-member, 403 without `permission`."""

    def decorate(view: View) -> View:
        @wraps(view)
        def guarded(request: Any, project_id: int, **arguments: Any) -> HttpResponseBase:
            members = Member.objects.select_related("project__organisation")
            member = members.filter(project__id=project_id, user=request.user).first()
            if member is None:
                raise Http404
            request.member, request.permissions = member, GRANTS[member.role]
            _require_among(request.permissions, permission)
            return view(request, member.project, **arguments)

        return login_required(guarded)

    return decorate


def administrator_view(view: View) -> View:
    @wraps(view)
    def guarded(request: Any, **arguments: Any) -> HttpResponseBase:
        require_administrator(request.user)
        return view(request, **arguments)

    return login_required(guarded)
