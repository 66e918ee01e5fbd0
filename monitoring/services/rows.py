"""Several additions and corrections as one change."""

from collections.abc import Sequence

from methodologies.engine.errors import InputError, Problem
from methodologies.engine.tables import Row, Table
from monitoring.services.records import ledger_of
from projects.access import Permission
from projects.errors import SeemsHeld
from projects.models import Project, Revision, User
from projects.revisions.ledger import Doubles
from projects.writes import change


def save_rows(
    actor: User,
    project: Project,
    table: Table,
    rows: Sequence[tuple[Row, Revision | None]],
    reason: str,
    *,
    stop: Doubles = Doubles.COPIES,
) -> None:
    """All or nothing. Each row is new, or corrects the revision beside it."""
    ledger = ledger_of(table)
    problems: list[Problem] = []
    with change(actor, project, Permission.ENTER_DATA):
        for row, seen in rows:
            if seen:
                try:
                    ledger.correct(actor, seen, row, reason)  # type: ignore[arg-type]
                except InputError as error:
                    problems += error.problems
        try:
            ledger.add(actor, project, table.name, [row for row, seen in rows if not seen], stop=stop)
        except InputError as error:
            problems += error.problems
        except SeemsHeld:
            if not problems:
                raise
        if problems:
            raise InputError(*dict.fromkeys(problems))
