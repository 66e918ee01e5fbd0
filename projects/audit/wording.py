"""Audit events in words. The log itself holds only codes, so it reads the same in every language."""

import json
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from projects.display import ABSENT
from projects.models import AuditEvent

#: Each app adds its own actions in `AppConfig.ready()`.
actions: dict[str, StrOrPromise] = {
    "project.created": _("Project created"),
    "project.changed": _("Settings changed"),
    "member.added": _("Member added"),
    "member.changed": _("Role changed"),
    "member.removed": _("Member removed"),
    "invitation.sent": _("Invitation sent"),
    "invitation.withdrawn": _("Invitation withdrawn"),
    "token.created": _("API token created"),
    "token.revoked": _("API token revoked"),
    "evidence.stored": _("File uploaded"),
    "evidence.attached": _("File attached"),
    "evidence.detached": _("File detached"),
    "administrator.appointed": _("Administrator appointed"),
    "administrator.removed": _("Administrator removed"),
}


@dataclass(frozen=True)
class Difference:
    name: str
    before: str
    after: str


def action_label(action: str) -> str:
    return str(actions.get(action, action))


def differences(event: AuditEvent) -> list[Difference]:
    before, after = _flatten(event.before), _flatten(event.after)
    cleared = ABSENT if before and after else ""
    return [
        Difference(name, before.get(name, ""), after.get(name, cleared))
        for name in before | after
        if before.get(name) != after.get(name)
    ]


def _flatten(value: Any, name: str = "") -> dict[str, str]:
    match value:
        case None | "":
            return {}
        case dict():
            parts = (_flatten(item, f"{name} › {key}" if name else key) for key, item in value.items())
            return {key: text for part in parts for key, text in part.items()}
        case list() if all(isinstance(item, str) for item in value):
            return {name: ", ".join(value) or "[]"}
    return {name: value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)}
