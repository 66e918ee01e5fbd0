"""What `husk audit` checks: every chain, and that the tables still say what their chains logged."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

import pgtrigger
from django.db import connection, transaction

from projects import store
from projects.audit.chain import chain_name, check_chain, plain
from projects.audit.checkpoints import Checkpoint, check_checkpoint, is_signed
from projects.audit.signing import links_of, site_public_keys
from projects.models import AuditEvent, Project


def settings_match_log(project: Project) -> Iterator[str]:
    events = project.events.filter(action__in=["project.created", "project.changed"]).order_by("sequence")
    logged = {name: value for event in events for name, value in (event.after or {}).items()}
    for name, value in plain(project.settings()).items():
        if logged.get(name, value) != value:
            yield f"the setting '{name}' is not what was last logged"
    if project.revision and not project.events.exists():
        yield "the project has been changed, but its log is empty"


def members_match_log(project: Project) -> Iterator[str]:
    events = project.events.filter(action__startswith="member.").order_by("sequence")
    logged = {event.subject: (event.after or {}).get("role") for event in events}
    held = {f"user:{member.user_id}": member.role for member in project.members.all()}
    for person in sorted(logged.keys() | held.keys()) if logged else ():
        if held.get(person) != logged.get(person):
            yield f"{person} has the role {held.get(person)}, but the log gives {logged.get(person)}"


def evidence_matches_log(project: Project) -> Iterator[str]:
    logged = dict(project.events.filter(action="evidence.stored").values_list("subject", "after"))
    for evidence in project.evidence.order_by("id"):
        if logged.pop(f"evidence:{evidence.pk}", None) != evidence.facts():
            yield f"evidence:{evidence.pk} ({evidence.name}) is not what was logged"
        elif not store.is_intact(evidence.sha256):
            yield f"the file of evidence:{evidence.pk} ({evidence.name}) is missing or altered"
    yield from (f"{subject} was logged, but is gone" for subject in logged)


def attachments_match_log(project: Project) -> Iterator[str]:
    events = project.events.filter(action__in=["evidence.attached", "evidence.detached"]).order_by("sequence")
    logged = {
        (event.after or event.before or {}).get("attachment"): event.after and (event.subject, event.after)
        for event in events
    }
    attachments = project.attachments.current().select_related("evidence")
    held: dict[object, object] = {each.pk: (each.subject, each.facts()) for each in attachments}
    for key in sorted(logged.keys() | held.keys(), key=str):
        if logged.get(key) != held.get(key):
            yield f"attachment {key} is not what was logged"


def triggers_are_in_force() -> Iterator[str]:
    for model, trigger in pgtrigger.registered():
        status, enabled = trigger.get_installation_status(model)
        if status != "INSTALLED" or not enabled:
            yield f"the trigger {trigger.name} on {model._meta.db_table} is missing, altered or switched off"


#: Higher apps add their own in `AppConfig.ready()`. A check yields one sentence for each fault.
project_checks: list[Callable[[Project], Iterable[str]]] = [
    settings_match_log,
    members_match_log,
    evidence_matches_log,
    attachments_match_log,
]
site_checks: list[Callable[[], Iterable[str]]] = [triggers_are_in_force]


def inspect_project(project: Project) -> list[str]:
    with _one_snapshot():
        project.refresh_from_db()
        return [*check_chain(links_of(project)), *(fault for check in project_checks for fault in check(project))]


def inspect_site() -> list[str]:
    with _one_snapshot():
        orphans = AuditEvent.objects.exclude(project=None).exclude(project__in=Project.objects.all())
        gone = orphans.values_list("project_id", flat=True).distinct()
        return [
            *check_chain(links_of(None)),
            *(f"project {project_id} has a log, but is gone" for project_id in gone),
            *(fault for check in site_checks for fault in check()),
        ]


def inspect_checkpoint(checkpoint: Checkpoint) -> list[str]:
    """Compare a checkpoint that someone kept with the chain as it is now."""
    if not is_signed(checkpoint):
        return ["this is not a checkpoint, or its signature is not valid"]
    events = AuditEvent.objects.filter(sequence=checkpoint["sequence"]).iterator()
    links = [event.as_link() for event in events if chain_name(event.project_id) == checkpoint["chain"]]
    faults = list(check_checkpoint(checkpoint, links))
    if checkpoint["public_key"] not in site_public_keys():
        faults.append("it was signed with a key that this site does not list as its own")
    return faults


@contextmanager
def _one_snapshot() -> Iterator[None]:
    """So that a save made during the audit does not look like a mismatch."""
    outermost = not connection.in_atomic_block
    with transaction.atomic():
        if outermost:
            with connection.cursor() as cursor:
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
        yield
