"""The one write path: lock, check permission, change, log in the same transaction, and announce after commit."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial

from django.db import connection, transaction
from django.utils import timezone

from projects.access import Permission, require, require_administrator
from projects.audit.chain import GENESIS, link_hash, plain
from projects.models import AuditEvent, Project, User
from projects.signals import project_changed

_SITE_CHAIN_LOCK = int.from_bytes(b"husksite")


@dataclass
class Write:
    """An open change to a project, which is locked and freshly read."""

    actor: User | None
    project: Project
    _revised: bool = field(default=False, init=False)

    def log(
        self,
        action: str,
        *,
        subject: str = "",
        before: object = None,
        after: object = None,
        reason: str = "",
        affects_results: bool = True,
    ) -> AuditEvent:
        if affects_results and not self._revised:
            self._revise()
        return _append(self.project, self.actor, action, subject, before, after, reason)

    def _revise(self) -> None:
        self._revised = True
        # A change nested in this one may have raised it meanwhile.
        self.project.refresh_from_db(fields=["revision"])
        self.project.revision += 1
        self.project.save(update_fields=["revision"])
        transaction.on_commit(
            partial(project_changed.send_robust, Project, project_id=self.project.pk, revision=self.project.revision)
        )


@dataclass
class SiteWrite:
    """An open change to something that all projects share."""

    actor: User | None

    def log(
        self, action: str, *, subject: str = "", before: object = None, after: object = None, reason: str = ""
    ) -> AuditEvent:
        return _append(None, self.actor, action, subject, before, after, reason)


@contextmanager
def change(actor: User, project: Project, permission: Permission) -> Iterator[Write]:
    """Change `project` as `actor`. Permission is checked under the lock, so a removal cannot be outrun."""
    with system_change(project, actor) as write:
        require(actor, project, permission)
        yield write


@contextmanager
def system_change(project: Project, actor: User | None = None) -> Iterator[Write]:
    """Like `change`, where the authority is not a role: a worker's own step, a new library factor, an invitation."""
    with transaction.atomic():
        # NO KEY: rows that merely refer to the project, such as runs, need not wait.
        project.refresh_from_db(from_queryset=Project.objects.select_for_update(no_key=True))
        yield Write(actor, project)


@contextmanager
def site_change(actor: User | None) -> Iterator[SiteWrite]:
    """Change the site as an administrator or, with no actor, from the server's command line."""
    with transaction.atomic():
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_xact_lock(%s)", [_SITE_CHAIN_LOCK])
        if actor is not None:
            require_administrator(actor)
        yield SiteWrite(actor)


def _append(
    project: Project | None, actor: User | None, action: str, subject: str, before: object, after: object, reason: str
) -> AuditEvent:
    head = AuditEvent.objects.filter(project=project).order_by("-sequence").values_list("sequence", "hash").first()
    sequence, previous_hash = head or (0, GENESIS)
    event = AuditEvent(
        project=project,
        sequence=sequence + 1,
        at=timezone.now(),
        actor=actor,
        actor_name=actor.name if actor else "",
        actor_email=actor.email if actor else "",
        action=action,
        subject=plain(subject),
        before=plain(before),
        after=plain(after),
        reason=plain(reason),
        previous_hash=previous_hash,
    )
    event.hash = link_hash(event.as_link())
    event.save()
    return event
