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
from monitoring.imports.intake import Terms
from monitoring.imports.repeats import repeated_batch
from monitoring.imports.tickets import restart_of
from monitoring.models import Batch
from monitoring.selectors.datasets import setup_of
from monitoring.selectors.history import withdrawn_singly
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
        return self._read_with(self.mapping)

    def terms(self, *, bring_back: bool) -> Terms:
        return Terms(bring_back, restart_of(self.mapping), self.earlier_batch is not None)

    @property
    def adds_nothing(self) -> bool:
        """Whether it is a repeat, and the table has no withdrawn row that it could bring back."""
        return self.earlier_batch is not None and not withdrawn_singly(self.project, self.table).exists()

    @property
    def is_recognised(self) -> bool:
        return any(each.signature == self.mapping.signature for each in self._remembered)

    @cached_property
    def earlier_batch(self) -> Batch | None:
        """The import of these very bytes, read to the same effect. Its rows may have been corrected since."""
        return repeated_batch(self._of_the_same_bytes, self.table, self.mapping, self._read_with)

    @cached_property
    def _of_the_same_bytes(self) -> list[Batch]:
        return list(self._standing.filter(evidence__sha256=hashlib.sha256(self.data).hexdigest()).order_by("id"))

    def _read_with(self, mapping: FileMapping) -> Reading:
        return Reading(self.sheets, self.table, mapping, self.context)

    @cached_property
    def _remembered(self) -> list[FileMapping]:
        stored = self._standing.order_by("-id").values_list("mapping", flat=True)[:_REMEMBERED]
        return [_undated(FileMapping.from_json(each)) for each in stored]

    def _suggest(self, start: FileMapping | None) -> FileMapping:
        if start is None and self._of_the_same_bytes:
            # What was said about later files does not change what this one means.
            return FileMapping.from_json(self._of_the_same_bytes[-1].mapping)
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
