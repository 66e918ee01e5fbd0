from django.core.files.base import ContentFile

from projects.models import Role
from projects.services.evidence import store_evidence
from projects.services.invitations import invite
from projects.services.tokens import create_token
from tests.access.matrix import ADMINISTRATOR, ANYONE, EDITORS, MEMBERS, OWNER, SIGNED_IN, Route
from tests.support.factories import make_member


def member(world):
    return {"member_id": make_member(world.project, Role.VIEWER).memberships.get().pk}


def invitation_secret(world):
    return {"secret": invite(world.owner, world.project, "new@example.org", Role.VIEWER).split("/")[-2]}


def invitation(world):
    invitation_secret(world)
    return {"invitation_id": world.project.invitations.get().pk}


def owners_token(world):
    return {"token_id": create_token(world.owner, world.project, "Weighbridge")[0].pk}


def subject(world):
    return {"subject": f"project:{world.project.pk}"}


def evidence(world):
    file = ContentFile(b"invoice", name="invoice.txt")
    return {"evidence_id": store_evidence(world.owner, world.project, file, **subject(world)).pk}


def attachment(world):
    evidence(world)
    return {"attachment_id": world.project.attachments.get().pk}


ROUTES = [
    Route("projects:language", ANYONE, "post"),
    Route("projects:invitation", ANYONE, arguments=invitation_secret),
    Route("projects:profile", SIGNED_IN),
    Route("projects:create", SIGNED_IN),
    Route("projects:set_up", SIGNED_IN, arguments=lambda world: {"name": "tver-02-02", "version": "01"}),
    Route("projects:site_audit", ADMINISTRATOR),
    Route("projects:settings", MEMBERS),
    Route("projects:settings", OWNER, "post"),
    Route("projects:members", MEMBERS),
    Route("projects:members_invite", OWNER),
    Route("projects:members_uninvite", OWNER, "post", invitation),
    Route("projects:members_role", OWNER, "post", member),
    Route("projects:members_remove", OWNER, "post", member),
    Route("projects:tokens", MEMBERS),
    Route("projects:tokens_revoke", OWNER, "post", owners_token),
    Route("projects:evidence", MEMBERS),
    Route("projects:evidence", EDITORS, "post"),
    Route("projects:evidence_file", MEMBERS, arguments=evidence),
    Route("projects:attachments", MEMBERS, arguments=subject),
    Route("projects:attachments", EDITORS, "post", subject),
    Route("projects:detach", EDITORS, "post", attachment),
    Route("projects:audit", MEMBERS),
]
