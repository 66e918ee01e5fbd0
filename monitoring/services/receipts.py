"""Adding rows once, however often a sender repeats its request."""

import hashlib
import json
from collections.abc import Sequence

from django.utils.translation import gettext as _

from methodologies.engine.tables import Row, Table
from monitoring.models import Receipt
from monitoring.services.records import ledger_of
from projects.access import Permission
from projects.errors import Conflict
from projects.models import Project, Revision, User
from projects.revisions.ledger import Doubles
from projects.writes import change


def add_once(
    actor: User, project: Project, table: Table, rows: Sequence[Row], key: str, *, stop: Doubles = Doubles.COPIES
) -> tuple[Sequence[Revision], bool]:
    """The revisions that the first request with this key added, and whether this was that request."""
    described = [table.name, [[dict(row.values), dict(row.units)] for row in rows]]
    digest = hashlib.sha256(json.dumps(described, sort_keys=True, default=str).encode()).hexdigest()
    ledger = ledger_of(table)
    with change(actor, project, Permission.ENTER_DATA):
        receipt = Receipt.objects.filter(project=project, key=key).first()
        if receipt is None:
            added = ledger.add(actor, project, table.name, rows, stop=stop)
            Receipt.objects.create(
                project=project, key=key, request_digest=digest, revision_ids=[each.pk for each in added]
            )
            return added, True
    if receipt.request_digest != digest:
        raise Conflict(_("This idempotency key was already used for other records."))
    return list(ledger.model.objects.filter(pk__in=receipt.revision_ids).order_by("id")), False
