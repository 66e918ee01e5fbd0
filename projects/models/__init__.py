from projects.models.audit import AuditEvent
from projects.models.evidence import Attachment, Evidence
from projects.models.members import ApiToken, Invitation, Member, Role
from projects.models.people import Organisation, User
from projects.models.project import Project, Scale
from projects.models.registers import RegisterEntry, Revision

__all__ = [
    "ApiToken",
    "Attachment",
    "AuditEvent",
    "Evidence",
    "Invitation",
    "Member",
    "Organisation",
    "Project",
    "RegisterEntry",
    "Revision",
    "Role",
    "Scale",
    "User",
]
