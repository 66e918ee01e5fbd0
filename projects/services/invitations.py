from django.conf import settings
from django.urls import reverse
from django.utils.translation import gettext as _

from projects import mail
from projects.access import Permission
from projects.errors import Conflict
from projects.models import Invitation, Member, Project, Role, User
from projects.secrets import digest, new_secret
from projects.services.members import admit, require_independence
from projects.writes import change, system_change


def invite(actor: User, project: Project, email: str, role: Role, *, colleague: bool = False) -> str:
    """E-mail an invitation, replacing any earlier one to that address, and return its link."""
    email = email.lower()
    with change(actor, project, Permission.MANAGE) as write:
        if project.members.filter(user__email=email).exists():
            raise Conflict(_("%(person)s is already a member of this project.") % {"person": email})
        if colleague and role == Role.VERIFIER:
            raise Conflict(_("A verifier must belong to another organisation than those who prepare the project."))
        if known := User.objects.filter(email=email).first():
            require_independence(project, known, role)
        project.invitations.filter(email=email).delete()
        secret = new_secret()
        invitation = project.invitations.create(
            email=email, role=Role(role), colleague=colleague, secret_hash=digest(secret), invited_by=actor
        )
        write.log("invitation.sent", after=invitation.facts(), affects_results=False)
        link: str = settings.SITE_URL.rstrip("/") + reverse("projects:invitation", args=[secret])
        mail.send(known or email, "projects/mail/invitation", {"invitation": invitation, "link": link})
    return link


def withdraw_invitation(actor: User, invitation: Invitation) -> None:
    with change(actor, invitation.project, Permission.MANAGE) as write:
        _close(invitation)
        write.log("invitation.withdrawn", before=invitation.facts(), affects_results=False)


def find_invitation(secret: str) -> Invitation | None:
    invitation = Invitation.objects.select_related("project", "invited_by").filter(secret_hash=digest(secret)).first()
    return None if invitation is None or invitation.expired else invitation


def accept_invitation(actor: User, invitation: Invitation) -> Member:
    if actor.email != invitation.email:
        raise Conflict(_("This invitation is for %(email)s. Sign in with that address.") % {"email": invitation.email})
    with system_change(invitation.project, actor) as write:
        _close(invitation)
        return admit(write, actor, invitation.role)


def _close(invitation: Invitation) -> None:
    deleted, _by_model = Invitation.objects.filter(pk=invitation.pk).delete()
    if not deleted:
        raise Conflict(_("This invitation has already been used or withdrawn."))
