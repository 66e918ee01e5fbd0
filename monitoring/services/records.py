"""Records: the dated rows of logs."""

from collections.abc import Sequence

from methodologies.engine.errors import Problem
from methodologies.engine.tables import Row, Table
from methodologies.engine.text import Message
from monitoring.models import Record
from monitoring.rules import RecordRules
from monitoring.selectors.monthly_totals import second_totals
from monitoring.services.registers import REGISTERS, Registers
from projects import display
from projects.errors import Conflict
from projects.models import Project, User
from projects.revisions.ledger import Doubles, Ledger


class Logs(Ledger[Record]):
    model = Record

    def problems(
        self, project: Project, table: Table, added: Sequence[Row], removed: Sequence[Record]
    ) -> list[Problem]:
        rules = RecordRules(project, table)
        return [problem for row in added for problem in rules.problems(row)]

    def require_removable(
        self, project: Project, table: Table, removed: Sequence[Record], added: Sequence[Row]
    ) -> None:
        rules = RecordRules(project, table)
        for record in removed:
            if cause := rules.lock_on_record(record.pk, record.day):
                raise Conflict(display.say(cause))

    def seeming_doubles(
        self, project: Project, table: Table, added: Sequence[Row], *, only_copies: bool
    ) -> list[Problem]:
        return [
            Problem(
                Message(
                    "The record of {day} looks like the same month's total. With this one, it would count twice.",
                    day=held.day,
                ),
                row.file,
                row.line,
                "date",
            )
            for row, held, is_copy in second_totals(project, table, added)
            if is_copy or not only_copies
        ]


LOGS = Logs()


def ledger_of(table: Table) -> Logs | Registers:
    """For code that treats logs and registers alike."""
    return LOGS if table.is_log else REGISTERS


def add_records(
    actor: User, project: Project, table: str, rows: Sequence[Row], *, stop: Doubles = Doubles.COPIES
) -> list[Record]:
    """All or nothing. Each problem carries the `file` and `line` of its row."""
    return LOGS.add(actor, project, table, rows, stop=stop)


def correct_record(actor: User, record: Record, row: Row, reason: str) -> Record:
    """`record` is the revision that the actor saw; if it is no longer the newest, this raises Conflict."""
    return LOGS.correct(actor, record, row, reason)


def withdraw_record(actor: User, record: Record, reason: str) -> Record:
    return LOGS.withdraw(actor, record, reason)
