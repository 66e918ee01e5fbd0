"""Batches: storing one, all or nothing, and withdrawing one."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from typing import Any

from django.core.files import File
from django.db import connection
from django.db.models import Q
from django.utils.translation import gettext as _

from methodologies.engine.errors import InputError
from methodologies.engine.tables import Row, Table
from methodologies.engine.text import Json
from monitoring.imports.intake import Intake, Terms
from monitoring.imports.overlap import Held
from monitoring.models import Batch, BatchWithdrawal, Record
from monitoring.selectors.history import undone_ranges
from monitoring.services.records import ledger_of
from projects.access import Permission
from projects.audit.chain import plain
from projects.errors import Conflict
from projects.models import User
from projects.models.registers import RevisionQuerySet
from projects.revisions.appending import Appender, Lineage, appending, next_id
from projects.revisions.ledger import find_table, require_reason
from projects.services.evidence import store_evidence
from projects.writes import Write, change

_ROWS_AT_ONCE = 10_000


@dataclass
class OpenBatch:
    """`batch` is set afterwards, unless there was nothing to store."""

    intake: Intake
    appender: Appender
    batch: Batch | None = None


@contextmanager
def storing_batch(
    write: Write,
    table: Table,
    name: str,
    *,
    on_conflict: str = "",
    original: File[Any] | None = None,
    mapping: Json | None = None,
    terms: Terms = Terms(),  # noqa: B008
) -> Iterator[OpenBatch]:
    """Give the rows to its `intake`. Raises InputError for those that the project cannot take."""
    assert write.actor is not None
    batch = Batch(next_id(Batch), project=write.project, table=table.name, name=name, author=write.actor)
    with appending(write, ledger_of(table).model, table, batch_id=batch.pk) as appender:
        intake = Intake(write.project, table, on_conflict, partial(_append, appender), appender.pause, terms)
        stored = OpenBatch(intake, appender)
        yield stored
        intake.finish()
    if intake.problems:
        raise InputError(*intake.problems)
    if intake.conflicting and not on_conflict:
        said = (
            _("Rows that repeat others of the file, or that Husk already holds: {count}. Say what to do with them.")
            if intake.repeated
            else _("Rows that Husk already holds with other values: {count}. Say what to do with them.")
        )
        raise Conflict(said.format(count=intake.conflicting))
    if not appender.count:
        return
    batch.above, batch.last, batch.mapping = appender.above, appender.last, plain(mapping or {})
    batch.added, batch.replaced = appender.count - intake.replaced, intake.replaced
    if original:
        batch.evidence = store_evidence(write.actor, write.project, original, subject=batch.subject)
    batch.save(force_insert=True)
    facts = {"table": table.name, "file": name, "added": batch.added, "replaced": batch.replaced}
    if intake.conflicting:
        facts |= {"conflicting": intake.conflicting, "on_conflict": str(on_conflict)}
    if intake.withdrawn:
        facts["brought_back" if terms.bring_back else "left_withdrawn"] = intake.withdrawn
    write.log("batch.imported", subject=batch.subject, after=facts | {"mapping": mapping, "seal": appender.seal()})
    stored.batch = batch


def _append(appender: Appender, row: Row, replacing: Held | None) -> None:
    appender.add(row, Lineage(replacing.original_id, replacing.pk) if replacing else Lineage())


def refresh_statistics() -> None:
    """For a reader that follows a large batch at once, long before autovacuum would tell the planner of its rows."""
    with connection.cursor() as cursor:
        cursor.execute(f'ANALYZE (SKIP_LOCKED) {Record._meta.db_table} (project_id, "table", replaces, withdrawn, id)')


def withdraw_batch(actor: User, batch: Batch, reason: str) -> None:
    """Withdraw the rows that it added, with any later corrections. Those that it replaced get their values back,
    unless someone has corrected them again since."""
    with change(actor, batch.project, Permission.ENTER_DATA) as write:
        require_reason(reason)
        if BatchWithdrawal.objects.filter(batch=batch).exists():
            raise Conflict(_("This import has already been withdrawn."))
        table = find_table(write.project, batch.table)
        ledger = ledger_of(table)
        everything: RevisionQuerySet[Any] = ledger.model.objects.filter(project=write.project, table=table.name)
        own = everything.filter(batch_id=batch.pk, id__gt=batch.above, id__lte=batch.last)
        firsts = own.filter(original=None)
        corrected = everything.filter(original__in=firsts.values("id"))
        with appending(write, ledger.model, table, reason=reason) as appender:
            for ended in (firsts, corrected):
                for revisions in _in_parts(ended.current(appender.above)):
                    ledger.require_removable(write.project, table, revisions, [])
                    for each in revisions:
                        appender.add(each.as_row(table), Lineage.after(each, withdrawn=True))
                    appender.pause()
            for replacing in _in_parts(own.exclude(original=None)):
                restored = _restorations(batch, table, everything, [each.original for each in replacing])
                revisions, rows = list(restored), [each.as_row(table) for each in restored.values()]
                ledger.check(write.project, table, rows, revisions)
                for each, row in zip(revisions, rows, strict=True):
                    appender.add(row, Lineage.after(each))
                appender.pause()
        BatchWithdrawal.objects.create(batch=batch, author=actor, reason=plain(reason))
        after = {"table": table.name, "file": batch.name, "seal": appender.seal()}
        write.log("batch.withdrawn", subject=batch.subject, after=after, reason=reason)


def _restorations(
    batch: Batch, table: Table, everything: RevisionQuerySet[Any], original_ids: list[int]
) -> dict[Any, Any]:
    """For each of these rows in which the batch has the last word: its newest revision, and the one to go back to.

    Imports that were withdrawn earlier have no say, nor have the copies of old values that withdrawing them wrote.
    """
    withdrawn = set(batch.project.batches.exclude(withdrawal=None).values_list("id", flat=True))
    undone = undone_ranges(batch.project, table)
    histories = defaultdict(list)
    for each in everything.filter(Q(id__in=original_ids) | Q(original__in=original_ids)).order_by("id"):
        histories[each.original_id].append(each)
    found = {}
    for history in histories.values():
        standing = [
            each
            for each in history
            if each.batch_id not in withdrawn and not any(above < each.pk <= last for above, last in undone)
        ]
        if not history[-1].withdrawn and standing[-1].batch_id == batch.pk:
            found[history[-1]] = standing[-2]
    return found


def _in_parts(revisions: RevisionQuerySet[Any]) -> Iterator[list[Any]]:
    ids = list(revisions.order_by("id").values_list("id", flat=True))
    for start in range(0, len(ids), _ROWS_AT_ONCE):
        yield list(revisions.model.objects.filter(id__in=ids[start : start + _ROWS_AT_ONCE]).order_by("id"))
