"""A file opened for one table of a project."""

import hashlib
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property

from methodologies.engine.errors import Problem
from methodologies.engine.tables import Table
from methodologies.engine.text import Message
from methodologies.reading.context import Context
from methodologies.reading.mapping import FileMapping
from methodologies.reading.reader import Reading
from methodologies.reading.sheets import open_file
from methodologies.reading.suggest import suggest_mapping
from monitoring.models import Batch
from monitoring.selectors.datasets import setup_of
from projects.models import Project
from projects.revisions.registers import registers_of

Progress = Callable[[float], None]

_REMEMBERED = 20


class OpenedFile:
    """Raises InputError if it cannot be opened. Without a mapping that names columns, one is suggested."""

    def __init__(self, project: Project, table: Table, name: str, data: bytes, mapping: FileMapping | None) -> None:
        self.project, self.table, self.name, self.data = project, table, name, data
        self.sheets = open_file(data, name)
        self.setup = setup_of(project)
        self.context = Context.of(self.setup, registers_of(project))
        self._standing = project.batches.filter(table=table.name, withdrawal=None).exclude(evidence=None)
        self.mapping = mapping if mapping and (mapping.columns or mapping.months) else self._suggest(mapping)

    def read(self) -> Reading:
        return Reading(self.sheets, self.table, self.mapping, self.context)

    @property
    def is_recognised(self) -> bool:
        return any(each.signature == self.mapping.signature for each in self._remembered)

    @cached_property
    def earlier_batch(self) -> Batch | None:
        """The import of these very bytes, read in the same way. Its rows may have been corrected since."""
        same = self._standing.filter(evidence__sha256=hashlib.sha256(self.data).hexdigest())
        return same.filter(mapping=self.mapping.to_json()).first()

    @cached_property
    def _remembered(self) -> list[FileMapping]:
        stored = self._standing.order_by("-id").values_list("mapping", flat=True)[:_REMEMBERED]
        return [_undated(FileMapping.from_json(each)) for each in stored]

    def _suggest(self, start: FileMapping | None) -> FileMapping:
        row, names = (start.header_row or None, start.sheets) if start else (None, [])
        return suggest_mapping(
            self.sheets, self.table, self.context, self._remembered, header_row=row, sheet_names=names
        )


def _undated(mapping: FileMapping) -> FileMapping:
    """A date or a year that was typed for one file must not pass silently to the next."""
    constants = {target: text for target, text in mapping.constants.items() if target.partition(".")[0] != "date"}
    return replace(mapping, constants=constants)


def problems_of(reading: Reading) -> Iterator[Problem]:
    """What stops an import, its open questions included."""
    yield from reading.problems
    for question in reading.questions:
        cause = Message(
            "{question} In the mapping's answers, set {key} to one of: {choices}.",
            question=question.message,
            key=question.key,
            choices=list(question.choices),
        )
        yield Problem(cause, question.file, question.line, question.column)
