"""A project's registers as the engine takes them."""

from collections.abc import Iterable

from methodologies.engine.tables import Row
from projects.models import Project, RegisterEntry


def registers_of(project: Project, as_of: int | None = None, *, without: Iterable[int] = ()) -> dict[str, list[Row]]:
    """The current rows of each register that has any, less the revisions in `without`. One query."""
    tables = project.definition.tables
    registers: dict[str, list[Row]] = {}
    entries = RegisterEntry.objects.filter(project=project, table__in=tables).exclude(id__in=without)
    for entry in sorted(entries.current(as_of), key=lambda entry: entry.original_id):
        registers.setdefault(entry.table, []).append(entry.as_row(tables[entry.table]))
    return registers
