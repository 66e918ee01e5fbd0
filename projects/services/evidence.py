import unicodedata
from pathlib import PureWindowsPath
from typing import Any

from django.core.files import File
from django.utils.translation import gettext as _

from methodologies.engine.text import Message
from methodologies.reading.limits import check_size, refusal
from projects import store
from projects.access import Permission, require
from projects.errors import Conflict
from projects.models import Attachment, Evidence, Project, User
from projects.subjects import permission_to_attach
from projects.writes import Write, change


def store_evidence(
    actor: User,
    project: Project,
    file: File[Any],
    *,
    subject: str = "",
    note: str = "",
    permission: Permission | None = None,
) -> Evidence:
    """Keep a file, and attach it to `subject` if one is given. Giving the same file again adds nothing.

    The bytes go first, so a row never names a file that is not there.
    """
    permission = permission or permission_to_attach(subject)
    require(actor, project, permission)
    name = clean_name(file.name or "")
    if not file.size:
        raise refusal(Message("This file is empty."), name)
    check_size(file.size, name)
    size, sha256 = file.size, store.keep(file)
    with change(actor, project, permission) as write:
        evidence, created = project.evidence.get_or_create(
            sha256=sha256, name=name, defaults={"size": size, "uploaded_by": actor}
        )
        if created:
            write.log(
                "evidence.stored", subject=f"evidence:{evidence.pk}", after=evidence.facts(), affects_results=False
            )
        if subject:
            _attach(write, actor, evidence, subject, note)
    return evidence


def attach_evidence(actor: User, evidence: Evidence, subject: str, note: str = "") -> Attachment:
    """Attach a file that the project already holds, such as one invoice for many records."""
    with change(actor, evidence.project, permission_to_attach(subject)) as write:
        return _attach(write, actor, evidence, subject, note)


def detach_evidence(actor: User, attachment: Attachment, reason: str = "") -> None:
    """The file stays in the project, and in every version that was submitted with it."""
    permission = permission_to_attach(attachment.subject)
    with change(actor, attachment.project, permission) as write:
        if not may_detach(actor, attachment):
            raise Conflict(_("In a discussion, only the person who attached a file can detach it."))
        if not Attachment.objects.current().filter(pk=attachment.pk).exists():
            raise Conflict(_("This file has already been detached."))
        write.project.attachments.create(
            evidence=attachment.evidence, subject=attachment.subject, cancels=attachment, author=actor
        )
        write.log(
            "evidence.detached",
            subject=attachment.subject,
            before=attachment.facts(),
            reason=reason,
            affects_results=False,
        )


def may_detach(actor: User, attachment: Attachment) -> bool:
    return permission_to_attach(attachment.subject) != Permission.DISCUSS or attachment.author_id == actor.pk


def _attach(write: Write, actor: User, evidence: Evidence, subject: str, note: str) -> Attachment:
    attachment = write.project.attachments.current().filter(evidence=evidence, subject=subject).first()
    if attachment is None:
        attachment = write.project.attachments.create(evidence=evidence, subject=subject, note=note, author=actor)
        write.log("evidence.attached", subject=subject, after=attachment.facts(), affects_results=False)
    return attachment


def clean_name(name: str) -> str:
    """Without folders, and without the control characters that could break a header or disguise an extension."""
    visible = "".join(letter for letter in name if unicodedata.category(letter) not in ("Cc", "Cf", "Cs"))
    return PureWindowsPath(visible).name.strip(". ")[-200:] or "file"
