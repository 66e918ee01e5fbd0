from collections.abc import Callable, Mapping, Sequence
from datetime import date
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from methodologies.engine.errors import InputError, Problem
from methodologies.engine.text import Message
from methodologies.engine.validation import setup_problems
from projects.access import Permission
from projects.audit.chain import plain
from projects.errors import Conflict
from projects.models import Project, Role, User
from projects.services.members import admit
from projects.writes import change, system_change

LONGEST_NAME = 200
LONGEST_DETAIL = 4000

#: Higher apps add functions that raise Conflict if a project's new, unsaved settings clash with what they hold.
settings_guards: list[Callable[[Project], None]] = []


@transaction.atomic
def create_project(
    actor: User,
    *,
    name: str,
    methodology: str,
    version: str,
    scale: str,
    crediting_start: date,
    crediting_years: int,
    options: Mapping[str, str | bool] | None = None,
    sources: Sequence[str] | None = None,
    details: Mapping[str, str] | None = None,
) -> Project:
    """A project of the actor's organisation, with the actor as its owner."""
    project = Project(
        organisation=actor.organisation,
        name=name,
        methodology=methodology,
        version=version,
        scale=scale,
        crediting_start=crediting_start,
        crediting_years=crediting_years,
        options=dict(options or {}),
        sources=None if sources is None else list(sources),
        details=dict(details or {}),
    )
    _validate(project)
    project.save()
    with system_change(project, actor) as write:
        write.log("project.created", after=project.settings())
        admit(write, actor, Role.OWNER)
    return project


def change_project(actor: User, project: Project, *, reason: str = "", **settings: Any) -> None:
    """Change any of `create_project`'s arguments but the methodology. Submitted versions keep their own settings."""
    with change(actor, project, Permission.MANAGE) as write:
        before = project.settings()
        if unknown := settings.keys() - before.keys():
            raise TypeError(f"A project has no setting {', '.join(sorted(unknown))}.")
        changed = {name: value for name, value in settings.items() if value != before[name]}
        if not changed:
            return
        if changed.keys() & {"methodology", "version"}:
            raise Conflict(
                _("A project keeps its methodology, because its records belong to it. Create a new project.")
            )
        proposed = Project(pk=project.pk, organisation_id=project.organisation_id, **(before | changed))
        _validate(proposed)
        for guard in settings_guards:
            guard(proposed)
        proposed.save(update_fields=changed)
        write.log("project.changed", before={name: before[name] for name in changed}, after=changed, reason=reason)
    project.refresh_from_db()


def _validate(project: Project) -> None:
    problems = setup_problems(project.setup())
    if not 0 < len(project.name.strip()) <= len(project.name) <= LONGEST_NAME or set(project.name) & set("\0\r\n"):
        cause = Message("Give a name of one line and at most {most} characters.", most=LONGEST_NAME)
        problems.append(Problem(cause, column="name"))
    for key, text in project.details.items():
        if len(text) > LONGEST_DETAIL or plain(key + text) != key + text:
            cause = Message("Give plain text of at most {most} characters.", most=LONGEST_DETAIL)
            problems.append(Problem(cause, column=f"details.{plain(key)}"))
    if problems:
        raise InputError(*problems)
