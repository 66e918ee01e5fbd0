"""An example account for each of the three roles, with a generated password."""

import json
import secrets
from dataclasses import dataclass
from pathlib import Path

from django.conf import settings

from husk.files import write_atomically
from projects.models import Organisation, User
from projects.services.people import create_user, set_administrator

_ORGANISATIONS = {
    "proponent": "Example Biomass Co., Ltd.",
    "verifier": "Example Verification Body",
    "administrator": "Example Site Operator",
}
_EMAILS = {role: f"{role}@husk.example" for role in _ORGANISATIONS}


@dataclass(frozen=True)
class Accounts:
    proponent: User
    verifier: User
    administrator: User


def create_accounts() -> Accounts:
    users = {
        role: create_user(_EMAILS[role], f"Example {role}", Organisation.objects.create(name=name), password=None)
        for role, name in _ORGANISATIONS.items()
    }
    set_administrator(users["administrator"], True)
    _generate_passwords()
    return Accounts(**_example_users())


def describe_sign_ins() -> str:
    """The lines printed at every start. A password that its user has since changed is no longer known."""
    if not _sign_ins_file().exists():  # restored from a backup, or removed to get new passwords
        _generate_passwords()
    generated = json.loads(_sign_ins_file().read_text())
    lines = []
    for role, user in _example_users().items():
        password, hashed = generated.get(user.email, ("", ""))
        unchanged = hashed == user.password or user.check_password(password)
        lines.append(f"  {role.capitalize():14} {user.email:27} {password if unchanged else '(password changed)'}\n")
    return "".join(lines)


def deactivate_accounts() -> int:
    return User.objects.filter(email__in=_EMAILS.values(), is_active=True).update(is_active=False)


def _example_users() -> dict[str, User]:
    users = User.objects.filter(is_active=True).in_bulk(_EMAILS.values(), field_name="email")
    return {role: users[email] for role, email in _EMAILS.items() if email in users}


def _generate_passwords() -> None:
    generated = {}
    for user in _example_users().values():
        password = "-".join(secrets.token_hex(3) for _ in range(3))
        user.set_password(password)
        user.save(update_fields=["password"])
        generated[user.email] = (password, user.password)
    write_atomically(_sign_ins_file(), json.dumps(generated, indent=2).encode())


def _sign_ins_file() -> Path:
    return Path(settings.DATA_DIR) / "example-sign-ins.json"
