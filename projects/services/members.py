from django.utils.translation import gettext as _

from projects.access import Permission
from projects.errors import Conflict
from projects.models import Member, Organisation, Project, Role, User
from projects.services.tokens import revoke
from projects.writes import Write, change

_PREPARERS = (Role.OWNER, Role.DATA_ENTRY)


def add_member(actor: User, project: Project, user: User, role: Role) -> Member:
    """Add someone without asking them. Pages invite instead."""
    with change(actor, project, Permission.MANAGE) as write:
        return admit(write, user, role)


def change_role(actor: User, project: Project, user: User, role: Role) -> None:
    with change(actor, project, Permission.MANAGE) as write:
        member = _member(project, user)
        if member.role == role:
            return
        require_independence(project, user, role)
        _stand_down(write, member)
        before = _facts(member)
        member.role = role
        member.save(update_fields=["role"])
        write.log(
            "member.changed", subject=f"user:{user.pk}", before=before, after=_facts(member), affects_results=False
        )


def remove_member(actor: User, project: Project, user: User) -> None:
    """Takes effect with the next request, and revokes their tokens. Anyone may remove themselves."""
    with change(actor, project, Permission.VIEW if actor == user else Permission.MANAGE) as write:
        member = _member(project, user)
        _stand_down(write, member)
        for token in project.tokens.filter(user=user, revoked_at=None):
            revoke(write, token)
        write.log("member.removed", subject=f"user:{user.pk}", before=_facts(member), affects_results=False)
        member.delete()


def admit(write: Write, user: User, role: str) -> Member:
    if write.project.members.filter(user=user).exists():
        raise Conflict(_("%(person)s is already a member of this project.") % {"person": user})
    require_independence(write.project, user, role)
    member = Member.objects.create(project=write.project, user=user, role=Role(role))
    write.log("member.added", subject=f"user:{user.pk}", after=_facts(member), affects_results=False)
    return member


def require_independence(project: Project, user: User, role: str) -> None:
    """A verifier shares no organisation with the project or with those who prepare its claim, and never was one."""
    others = project.members.exclude(user=user).select_related("user__organisation")
    if role == Role.VERIFIER:
        preparers = [project.organisation, *(each.user.organisation for each in others.filter(role__in=_PREPARERS))]
        if _among(user.organisation, preparers):
            raise Conflict(_("A verifier must belong to another organisation than those who prepare the project."))
        if project.events.filter(subject=f"user:{user.pk}", after__role__in=_PREPARERS).exists():
            raise Conflict(_("Someone who has been able to enter this project's data cannot verify it."))
    elif role in _PREPARERS:
        verifiers = [each.user.organisation for each in others.filter(role=Role.VERIFIER)]
        if _among(user.organisation, verifiers):
            raise Conflict(_("Someone from the verifier's organisation cannot prepare the project's data."))


def _among(organisation: Organisation, others: list[Organisation]) -> bool:
    """By name, since colleagues who sign up apart each get an organisation of their own."""
    name, *names = ("".join(each.name.casefold().split()) for each in (organisation, *others))
    return name in names


def _member(project: Project, user: User) -> Member:
    member = project.members.filter(user=user).first()
    if member is None:
        raise Conflict(_("%(person)s is no longer a member of this project.") % {"person": user})
    return member


def _stand_down(write: Write, member: Member) -> None:
    """An owner who goes must leave another behind, and their open invitations go with them."""
    if member.role != Role.OWNER:
        return
    if not write.project.members.filter(role=Role.OWNER).exclude(pk=member.pk).exists():
        raise Conflict(_("A project needs an owner. Make someone else an owner first."))
    for invitation in write.project.invitations.filter(invited_by=member.user):
        write.log("invitation.withdrawn", before=invitation.facts(), affects_results=False)
        invitation.delete()


def _facts(member: Member) -> dict[str, str]:
    return {"email": member.user.email, "organisation": member.user.organisation.name, "role": member.role}
