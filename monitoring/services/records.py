"""Records: the dated rows of logs."""

from collections.abc import Sequence
from datetime import date

from methodologies.engine.columns import Reference
from methodologies.engine.errors import Fix, Problem
from methodologies.engine.registers import keys_of
from methodologies.engine.tables import Row, Table
from methodologies.engine.text import Message
from methodologies.engine.validation import unknown_reference
from monitoring.models import Record
from projects import display
from projects.errors import Conflict
from projects.models import Project, User
from projects.revisions.ledger import Ledger, find_table
from projects.revisions.registers import registers_of
from projects.services.registers import REGISTERS, Registers


class RecordRules:
    """What a project asks of a new record: a day that is not locked, and names that its registers hold."""

    def __init__(self, project: Project, table: Table) -> None:
        registers = registers_of(project)
        references = [column for column in table.columns if isinstance(column, Reference)]
        self._registers = {column.name: find_table(project, column.register) for column in references}
        self.keys = {name: keys_of(register, registers) for name, register in self._registers.items()}
        self._locked = [period.span for period in project.periods.locked()]

    def lock_on(self, day: date) -> Message | None:
        for start, end in self._locked:
            if start <= day <= end:
                return Message(
                    "The period {start} to {end} has been submitted, so its records cannot change.",
                    start=start,
                    end=end,
                )
        return None

    def problems(self, row: Row) -> list[Problem]:
        found = []
        for name, keys in self.keys.items():
            key = row.values.get(name)
            if key is not None and key not in keys:
                register = self._registers[name]
                fix = Fix(register.name, ((register.key[0], str(key)),))
                found.append(Problem(unknown_reference(str(key), register), row.file, row.line, name, fix))
        if self._locked and (cause := self.lock_on(row.day)):
            found.append(Problem(cause, row.file, row.line, "date"))
        return found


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
            if cause := rules.lock_on(record.day):
                raise Conflict(display.say(cause))


LOGS = Logs()


def ledger_of(table: Table) -> Logs | Registers:
    """For code that treats logs and registers alike."""
    return LOGS if table.is_log else REGISTERS


def add_records(actor: User, project: Project, table: str, rows: Sequence[Row]) -> list[Record]:
    """All or nothing. Each problem carries the `file` and `line` of its row."""
    return LOGS.add(actor, project, table, rows)


def correct_record(actor: User, record: Record, row: Row, reason: str) -> Record:
    """`record` is the revision that the actor saw; if it is no longer the newest, this raises Conflict."""
    return LOGS.correct(actor, record, row, reason)


def withdraw_record(actor: User, record: Record, reason: str) -> Record:
    return LOGS.withdraw(actor, record, reason)
