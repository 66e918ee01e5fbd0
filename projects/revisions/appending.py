"""Writes revisions with COPY, and digests them so that the audit log can seal them.

The lines are in the format `husk-copy-1` of docs/seals.md. Stored seals rest on every byte of it.
"""

import hashlib
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from datetime import UTC, date, datetime
from functools import cache
from itertools import repeat
from operator import is_
from typing import Any, NamedTuple

from django.db import connection
from django.utils import timezone

from methodologies.engine.tables import Row, Table
from projects.audit.chain import plain
from projects.models import Revision
from projects.revisions.seal_format import SEAL_FORMAT, json_of_column, json_of_row, sealed_json
from projects.writes import Write

_COLUMNS = (
    *("project_id", "table", "author_id", "created_at", "batch_id", "reason"),
    *("original", "replaces", "withdrawn"),
    *("units", "file", "values", "line"),
)
# Small enough for a socket's buffer, so that PostgreSQL stores one block while the next is prepared.
_BLOCK_ROWS = 250


class Lineage(NamedTuple):
    original: int | None = None
    replaces: int | None = None
    withdrawn: bool = False

    @classmethod
    def after(cls, revision: Revision, *, withdrawn: bool = False) -> "Lineage":
        return cls(revision.original_id, revision.pk, withdrawn)


def _fields(*values: object) -> bytes:
    """In COPY's text format, each followed by a tab."""
    return "".join(r"\N" "\t" if value is None else _escaped(f"{value}") + "\t" for value in values).encode()


def _escaped(text: str) -> str:
    return text.replace("\\", r"\\").replace("\t", r"\t").replace("\n", r"\n").replace("\r", r"\r")


def _json(cells: Mapping[str, object]) -> bytes:
    return json_of_row(cells).replace(b"\\", b"\\\\")


def _members(name: str, cells: Sequence[object]) -> list[bytes]:
    """Each cell as `,"name":value`, or nothing for a blank. A whole column is encoded in one call."""
    listed = json_of_column(cells).replace(b"\\", b"\\\\")
    key = f",{sealed_json(name)}:".encode().replace(b"\\", b"\\\\")
    members = (key + listed.replace(b"\n", b"\n" + key) + b"\n").replace(key + b"null\n", b"\n")
    return members.split(b"\n")[:-1]


def _shared(project_id: int, table: str, author_id: int, at: datetime, batch_id: int | None, reason: str) -> bytes:
    return _fields(project_id, table, author_id, at.astimezone(UTC).isoformat(), batch_id, reason)


def stored_line(stored: Revision) -> bytes:
    """The line that wrote a revision, rebuilt from what the database now holds."""
    day = getattr(stored, "day", None)
    lineage = Lineage(stored.original, stored.replaces, stored.withdrawn)
    return b"%b%b%d%b" % (
        _shared(stored.project_id, stored.table, stored.author_id, stored.created_at, stored.batch_id, stored.reason),
        _fields(*lineage, sealed_json(stored.units), stored.file, sealed_json(stored.values)),
        stored.line,
        _ending(day) if day else b"\n",
    )


def _ending(day: date) -> bytes:
    return f"\t{day}\n".encode()


class Appender:
    """Get one from `appending`. Call `pause` before any other query."""

    def __init__(self, write: Write, model: type[Revision], table: Table, batch_id: int | None, reason: str) -> None:
        assert write.actor is not None
        self.count = 0
        self._model, self._table, self._dated = model, table, table.is_log
        self._shared = _shared(write.project.pk, table.name, write.actor.pk, timezone.now(), batch_id, plain(reason))
        self._digest = hashlib.sha256()
        self._lines: list[bytes] = []
        self._stack = ExitStack()
        self._copy: Any = None
        self._endings = cache(_ending)
        self._alike: tuple[object, ...] = ()
        self._beginning = b""
        self.above = self.last = next_id(model)

    def add(self, row: Row, lineage: Lineage = Lineage()) -> None:  # noqa: B008
        values, units, file, line = row
        if (lineage, units, file) != self._alike:
            self._alike = (lineage, units, file)
            self._beginning = self._begin(lineage, units, file)
        ending = self._endings(row.day) if self._dated else b"\n"
        self._lines.append(b"%b%b\t%d%b" % (self._beginning, _json(values), line, ending))
        if len(self._lines) >= _BLOCK_ROWS:
            self._send()

    def add_columns(
        self, columns: Mapping[str, Sequence[Any]], units: Mapping[str, str], file: str, lines: Sequence[int]
    ) -> None:
        """New records of a log, None for a blank cell. The same lines as from `add`, at a third of the cost."""
        names = sorted(columns)
        values = map(b"".join, zip(*(_members(name, columns[name]) for name in names), strict=True))
        blanks = zip(*(map(is_, columns[name], repeat(None)) for name in units), strict=True)
        days = columns["date"]
        endings = map(self._endings, map(datetime.date, days) if isinstance(days[0], datetime) else days)

        @cache
        def beginning(blank: tuple[bool, ...]) -> bytes:
            used = {name: unit for (name, unit), absent in zip(units.items(), blank, strict=True) if not absent}
            return self._begin(Lineage(), used, file)

        starts = map(beginning, blanks) if units else repeat(beginning(()))
        self._lines += [
            b"%b{%b}\t%d%b" % (start, members[1:], line, ending)
            for start, members, line, ending in zip(starts, values, lines, endings, strict=False)
        ]
        self._send()

    def pause(self) -> None:
        if self._lines:
            self._send()
        self._copy = None
        self._stack.close()

    def seal(self) -> dict[str, object]:
        """For the audit event: the project's revisions with ids in (`above`, `last`] have this digest."""
        return {
            "format": SEAL_FORMAT,
            "kind": self._model.kind,
            "above": self.above,
            "last": self.last,
            "count": self.count,
            "digest": self._digest.hexdigest(),
        }

    def _begin(self, lineage: Lineage, units: Mapping[str, str], file: str) -> bytes:
        return b"%b%b%b\t%b" % (self._shared, _fields(*lineage), _json(units), _fields(plain(file)))

    def _send(self) -> None:
        if self._copy is None:
            columns = ", ".join(f'"{name}"' for name in (*_COLUMNS, *(["day"] if self._dated else [])))
            self._stack.enter_context(connection.wrap_database_errors)
            cursor = self._stack.enter_context(connection.cursor())
            statement = f"COPY {self._model._meta.db_table} ({columns}) FROM STDIN"
            self._copy = self._stack.enter_context(cursor.copy(statement))
        block = b"".join(self._lines)
        self._copy.write(block)
        self._digest.update(block)
        self.count += len(self._lines)
        self._lines.clear()


@contextmanager
def appending(
    write: Write, model: type[Revision], table: Table, *, batch_id: int | None = None, reason: str = ""
) -> Iterator[Appender]:
    """The caller must log the appender's `seal` in the same change."""
    appender = Appender(write, model, table, batch_id, reason)
    with appender._stack:
        yield appender
        appender.pause()
    appender.last = _sequence("currval", model)


def next_id(model: type[Any]) -> int:
    return _sequence("nextval", model)


def _sequence(function: str, model: type[Any]) -> int:
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT {function}(pg_get_serial_sequence(%s, 'id'))", [model._meta.db_table])
        return int(cursor.fetchone()[0])
