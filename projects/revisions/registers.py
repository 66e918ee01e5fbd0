"""A project's registers and set-up as the engine takes them."""

from collections.abc import Iterable

from methodologies.catalogue import find_methodology
from methodologies.engine.dataset import Period, Setup
from methodologies.engine.tables import Row
from projects.models import Project, RegisterEntry


def setup_with(project: Project, periods: Iterable[Period] = ()) -> Setup:
    return Setup(
        project.name,
        find_methodology(project.methodology, project.version),
        project.scale,
        project.crediting_start,
        project.crediting_years,
        tuple(periods),
        project.options,
        None if project.sources is None else tuple(project.sources),
        project.details,
    )


def registers_of(project: Project, as_of: int | None = None, *, without: Iterable[int] = ()) -> dict[str, list[Row]]:
    """The current rows of each register that has any, less the revisions in `without`. One query."""
    tables = find_methodology(project.methodology, project.version).tables
    registers: dict[str, list[Row]] = {}
    entries = RegisterEntry.objects.filter(project=project, table__in=tables).exclude(id__in=without)
    for entry in sorted(entries.current(as_of), key=lambda entry: entry.original_id):
        registers.setdefault(entry.table, []).append(entry.as_row(tables[entry.table]))
    return registers
