"""Importing a file in one step."""

from typing import NamedTuple

from django.core.files.base import ContentFile

from methodologies.engine.errors import InputError
from methodologies.reading.mapping import FileMapping
from monitoring.imports.files import OpenedFile, Progress, problems_of
from monitoring.models import Batch
from monitoring.services.batches import storing_batch
from projects.access import Permission
from projects.models import Project, User
from projects.revisions.ledger import find_table
from projects.services.evidence import clean_name
from projects.writes import change


class Imported(NamedTuple):
    """`batch` is None if the file held nothing new. `repeats` is the earlier import of the very same file.

    `withdrawn` counts the rows that someone had withdrawn, whether or not they were brought back.
    """

    batch: Batch | None = None
    added: int = 0
    replaced: int = 0
    equal: int = 0
    conflicting: int = 0
    skipped: int = 0
    repeats: Batch | None = None
    withdrawn: int = 0


def import_file(
    actor: User,
    project: Project,
    table_name: str,
    name: str,
    data: bytes,
    mapping: FileMapping | None = None,
    *,
    on_conflict: str = "",
    bring_back: bool = False,
    progress: Progress = lambda share: None,
) -> Imported:
    """All or nothing. Raises InputError, or Conflict if rows differ from held ones and `on_conflict` is not given.

    A row that someone withdrew is left out, unless asked to `bring_back` such rows.
    """
    with change(actor, project, Permission.ENTER_DATA) as write:
        file = OpenedFile(project, find_table(project, table_name), clean_name(name), data, mapping)
        if file.earlier_batch and not bring_back:
            return Imported(repeats=file.earlier_batch)
        reading, original = file.read(), ContentFile(data, file.name)
        with storing_batch(
            write,
            file.table,
            file.name,
            on_conflict=on_conflict,
            original=original,
            mapping=file.mapping.to_json(),
            terms=file.terms(bring_back=bring_back),
        ) as opened:
            intake = opened.intake
            for block in reading.batches():
                if file.table.is_log and intake.is_clear(block.columns):
                    opened.appender.add_columns(block.columns, block.units, block.file, block.lines)
                    intake.count_clear(block.columns)
                else:
                    intake.take(block.rows(), block.columns)
                progress(reading.progress)
            if not reading.ok:
                raise InputError(*problems_of(reading), *intake.problems)
    counts = intake.added, intake.replaced, intake.equal, intake.conflicting, reading.skipped_count
    return Imported(opened.batch, *counts, file.earlier_batch, intake.withdrawn)
