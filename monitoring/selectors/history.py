"""What a table held once and holds no more."""

from typing import Any

from django.db import connection
from django.db.models import Q

from methodologies.engine.tables import Table
from monitoring.cells import series_columns
from monitoring.models import Record
from projects.models import Project, RegisterEntry
from projects.models.registers import RevisionQuerySet

_MOVES = f"""
    SELECT later.original, max(later.id)
    FROM {Record._meta.db_table} later JOIN {Record._meta.db_table} earlier ON earlier.id = later.replaces
    WHERE later.project_id = %(project)s AND later."table" = %(table)s AND later.original IS NOT NULL
        AND NOT later.withdrawn AND later."values" - %(others)s::text[] <> earlier."values" - %(others)s::text[]
    GROUP BY 1
"""


def _revisions(project: Project, table: Table) -> RevisionQuerySet[Any]:
    return (Record if table.is_log else RegisterEntry).objects.filter(project=project, table=table.name)


def undone_ranges(project: Project, table: Table) -> list[tuple[int, int]]:
    """For each withdrawal of a whole import: the revisions that it wrote have ids above the one, up to the other."""
    events = project.events.filter(action="batch.withdrawn", after__table=table.name)
    return [(seal["above"], seal["last"]) for seal in events.values_list("after__seal", flat=True)]


def withdrawn_singly(project: Project, table: Table) -> RevisionQuerySet[Any]:
    """The last revisions of rows that someone withdrew. Nobody judged those that went with their whole import."""
    found = _revisions(project, table).filter(original__isnull=False, withdrawn=True)
    for above, last in undone_ranges(project, table):
        found = found.exclude(id__gt=above, id__lte=last)
    return found


def before_moves(project: Project, table: Table) -> RevisionQuerySet[Any]:
    """The earlier revisions of records that were corrected to another date, ticket or series."""
    naming = {"date", "time", table.identity, *series_columns(table)}
    others = [name for name in table.by_name if name not in naming]
    with connection.cursor() as cursor:
        cursor.execute(_MOVES, {"project": project.pk, "table": table.name, "others": others})
        moved = dict(cursor.fetchall())
    histories = _revisions(project, table).filter(Q(id__in=moved) | Q(original__in=moved))
    earlier = [pk for pk, original in histories.values_list("id", "original") if pk < moved[original or pk]]
    return _revisions(project, table).filter(id__in=earlier)


def last_revisions(project: Project, table: Table, original_ids: list[int]) -> RevisionQuerySet[Any]:
    """Of rows that have been corrected or withdrawn."""
    return _revisions(project, table).filter(original__in=original_ids).newest()
