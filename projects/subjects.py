"""A subject is a string `kind:key` naming what an event, a file or a finding is about. Apps register their kinds."""

from collections.abc import Callable
from dataclasses import dataclass

from django.urls import NoReverseMatch, reverse
from django_stubs_ext import StrOrPromise

from projects.access import Permission
from projects.models import Project


@dataclass(frozen=True)
class Kind:
    label: StrOrPromise
    #: The route of its page, which takes the project's id and the key.
    route: str = ""
    #: Whether the project has the subject with this id. Only kinds that can tell take evidence on a page.
    exists: Callable[[Project, int], bool] | None = None
    #: What it takes to attach or detach a file.
    permission: Permission = Permission.ENTER_DATA


kinds: dict[str, Kind] = {}


def permission_to_attach(subject: str) -> Permission:
    kind = kinds.get(subject.partition(":")[0])
    return kind.permission if kind else Permission.ENTER_DATA


def takes_evidence(project: Project, subject: str) -> bool:
    name, _, key = subject.partition(":")
    kind = kinds.get(name)
    is_id = key.isdecimal() and len(key) < 19 and key == str(int(key))
    return bool(kind and kind.exists and is_id and kind.exists(project, int(key)))


def describe(project_id: int | None, subject: str) -> tuple[str, str]:
    """A subject in words, and the address of its page if it has one. Makes no query."""
    name, _, key = subject.partition(":")
    if name not in kinds:
        return subject, ""
    try:
        url = reverse(kinds[name].route, args=[key] if project_id is None else [project_id, key])
    except NoReverseMatch:
        url = ""
    return f"{kinds[name].label} {key}", url
