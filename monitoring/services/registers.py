"""Register entries: strata, routes, the project's own factors, answers, instruments."""

from collections.abc import Callable, Collection, Iterator, Sequence

from django.utils.translation import gettext as _

from methodologies.engine.columns import Reference
from methodologies.engine.errors import Problem
from methodologies.engine.registers import keys_of
from methodologies.engine.tables import Row, Table
from monitoring.rules import entry_problems, registers_after
from monitoring.selectors.records import key_in_use
from projects.errors import Conflict
from projects.models import Project, RegisterEntry, User
from projects.revisions.ledger import Ledger

#: For programs that keep logs outside Husk. Each gives one of the keys that a column of a log still names, if any.
log_reference_finders: list[Callable[[Project, Table, str, Collection[str]], str | None]] = []


class Registers(Ledger[RegisterEntry]):
    model = RegisterEntry

    def problems(
        self, project: Project, table: Table, added: Sequence[Row], removed: Sequence[RegisterEntry]
    ) -> list[Problem]:
        return entry_problems(project, table, added, removed)

    def require_removable(
        self, project: Project, table: Table, removed: Sequence[RegisterEntry], added: Sequence[Row]
    ) -> None:
        remaining = registers_after(project, table, added, removed)
        lost = {str(entry.values[table.key[0]]) for entry in removed} - keys_of(table, remaining)
        for citing, key in _citations(project, table, lost, remaining) if lost else ():
            said = _("'{key}' is still named in the table {table}. Correct or withdraw those rows first.")
            raise Conflict(said.format(key=key, table=_(citing.label)))


def _citations(
    project: Project, register: Table, keys: set[str], registers: dict[str, list[Row]]
) -> Iterator[tuple[Table, str]]:
    for table in project.definition.tables.values():
        for column in table.columns:
            if not (isinstance(column, Reference) and column.register == register.name):
                continue
            if table.is_log:
                named: list[object] = [key_in_use(project, table, column.name, keys)]
                named += [find(project, table, column.name, keys) for find in log_reference_finders]
            else:
                named = [row.values.get(column.name) for row in registers.get(table.name, ())]
            yield from ((table, str(key)) for key in named if key in keys)


REGISTERS = Registers()


def add_entries(actor: User, project: Project, table: str, rows: Sequence[Row]) -> list[RegisterEntry]:
    return REGISTERS.add(actor, project, table, rows)
