"""Adding, correcting and withdrawing one row, alike for registers and logs."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from datetime import date, datetime
from decimal import Decimal
from enum import Enum, auto
from typing import Generic, TypeVar

from django.utils.translation import gettext as _

from methodologies.engine.columns import Column, Day, Flag, Moment, Number
from methodologies.engine.errors import InputError, Problem
from methodologies.engine.tables import Row, Table
from methodologies.engine.text import Message
from methodologies.engine.validation import FIRST_YEAR, LAST_YEAR
from projects import display
from projects.access import Permission
from projects.audit.chain import plain
from projects.errors import Conflict, SeemsHeld
from projects.models import Project, Revision, User
from projects.revisions.appending import Lineage, appending
from projects.writes import Write, change

LONGEST_TEXT = 2000

_Model = TypeVar("_Model", bound=Revision)
_TYPES: dict[type[Column], type] = {Number: Decimal, Flag: bool, Day: date, Moment: datetime}


class Doubles(Enum):
    """Which new rows are stopped for looking like held ones."""

    #: For a caller that cannot ask anyone: only held figures under another date.
    COPIES = auto()
    ALL = auto()
    #: Someone has confirmed that they are further records.
    NONE = auto()

    @classmethod
    def unless(cls, confirmed: bool) -> "Doubles":
        return cls.NONE if confirmed else cls.ALL


def find_table(project: Project, name: str) -> Table:
    tables = project.definition.tables
    if name not in tables:
        raise InputError(Problem(Message("'{value}' is not one of: {choices}.", value=name, choices=list(tables))))
    return tables[name]


def require_reason(reason: str) -> None:
    if not reason.strip():
        raise InputError(Problem(Message("Say why: the verifier will read it."), column="reason"))


def row_problems(table: Table, row: Row) -> list[Problem]:
    """`Table.problems`, for a row that may hold any names and types."""
    found = [Problem(cause, row.file, row.line, name) for name, cause in _misfits(table, row)]
    return found or table.problems(row)


def _misfits(table: Table, row: Row) -> Iterator[tuple[str, Message]]:
    for name in row.units.keys() - {column.name for column in table.numbers}:
        yield name, Message("This column takes no unit.")
    for name, value in row.values.items():
        column = table.by_name.get(name)
        if column is None:
            yield name, Message("'{value}' is not one of: {choices}.", value=name, choices=list(table.by_name))
        elif type(value) is not next((held for kind, held in _TYPES.items() if isinstance(column, kind)), str):
            yield name, Message("This is not the kind of value that the column holds.")
        elif isinstance(value, str) and (not 0 < len(value) <= LONGEST_TEXT or plain(value) != value):
            yield name, Message("Give plain text of at most {most} characters.", most=LONGEST_TEXT)
        elif name == "date" and table.is_log and not FIRST_YEAR <= row.day.year < LAST_YEAR:
            yield (
                name,
                Message("Give dates in the Common Era, from {first} to {last}.", first=FIRST_YEAR, last=LAST_YEAR - 1),
            )


class Ledger(ABC, Generic[_Model]):
    model: type[_Model]

    @abstractmethod
    def problems(
        self, project: Project, table: Table, added: Sequence[Row], removed: Sequence[_Model]
    ) -> list[Problem]:
        """What the rest of the project has against rows that are valid in themselves."""

    @abstractmethod
    def require_removable(
        self, project: Project, table: Table, removed: Sequence[_Model], added: Sequence[Row]
    ) -> None:
        """Raises Conflict if these revisions cannot give way to `added`."""

    def seeming_doubles(
        self, project: Project, table: Table, added: Sequence[Row], *, only_copies: bool
    ) -> list[Problem]:
        """Of valid rows, those that look like held ones, although they may be further records."""
        return []

    def add(
        self, actor: User, project: Project, table_name: str, rows: Sequence[Row], *, stop: Doubles = Doubles.COPIES
    ) -> list[_Model]:
        """All or nothing, under one audit event. Raises SeemsHeld for the doubles that it is to `stop`."""
        with change(actor, project, Permission.ENTER_DATA) as write:
            table = find_table(project, table_name)
            self.check(project, table, rows)
            doubles = self.seeming_doubles(project, table, rows, only_copies=stop is Doubles.COPIES)
            if doubles and stop is not Doubles.NONE:
                said = _("Nothing was saved, as Husk seems to hold this already. {cause}")
                raise SeemsHeld(said.format(cause=display.say(doubles[0].message)), *doubles)
            return self._append(write, table, "added", rows, Lineage(), further=len(doubles)) if rows else []

    def correct(self, actor: User, revision: _Model, row: Row, reason: str) -> _Model:
        with change(actor, revision.project, Permission.ENTER_DATA) as write:
            table = revision.declaration
            self._require_newest(revision)
            self.check(write.project, table, [row], [revision])
            require_reason(reason)
            row = row._replace(file=revision.file, line=revision.line)
            if _says_the_same(table, row, revision.as_row(table)):
                raise InputError(Problem(Message("Nothing was changed.")))
            return self._append(write, table, "corrected", [row], Lineage.after(revision), revision, reason)[0]

    def withdraw(self, actor: User, revision: _Model, reason: str) -> _Model:
        with change(actor, revision.project, Permission.ENTER_DATA) as write:
            table, lineage = revision.declaration, Lineage.after(revision, withdrawn=True)
            self._require_newest(revision)
            self.check(write.project, table, [], [revision])
            require_reason(reason)
            return self._append(write, table, "withdrawn", [revision.as_row()], lineage, revision, reason)[0]

    def check(self, project: Project, table: Table, added: Sequence[Row], removed: Sequence[_Model] = ()) -> None:
        if table.is_log != hasattr(self.model, "day"):
            raise InputError(Problem(Message("The table {table} does not hold rows of this kind.", table=table.name)))
        faults = [row_problems(table, row) for row in added]
        sound = [row for row, found in zip(added, faults, strict=True) if not found]
        if removed and len(sound) == len(added):
            self.require_removable(project, table, removed, added)
        problems = [problem for found in faults for problem in found] + self.problems(project, table, sound, removed)
        if problems:
            raise InputError(*sorted(problems, key=lambda problem: problem.line))

    def _require_newest(self, revision: _Model) -> None:
        newest = self.model.objects.history_of(revision.original_id).latest("id")
        if newest.withdrawn or newest.pk != revision.pk:
            said = (
                _("{name} withdrew this row on {when}.")
                if newest.withdrawn
                else _("{name} changed this row on {when}.")
            )
            raise Conflict(said.format(name=newest.author.name, when=display.moment(newest.created_at)))

    def _append(
        self,
        write: Write,
        table: Table,
        verb: str,
        rows: Sequence[Row],
        lineage: Lineage,
        earlier: _Model | None = None,
        reason: str = "",
        further: int = 0,
    ) -> list[_Model]:
        with appending(write, self.model, table, reason=reason) as appender:
            for row in rows:
                appender.add(row, lineage)
        ours = self.model.objects.filter(project=write.project, table=table.name)
        written = list(ours.filter(id__gt=appender.above, id__lte=appender.last).order_by("id"))
        single = written[0] if len(written) == 1 else None
        shown = _described(single) if single and not single.withdrawn else {"table": table.name}
        write.log(
            f"{self.model.kind}.{verb}",
            subject=single.subject if single else "",
            before=earlier and _described(earlier),
            after={**shown, **({"further": further} if further else {}), "seal": appender.seal()},
            reason=reason,
        )
        return written


def _says_the_same(table: Table, one: Row, other: Row) -> bool:
    filled = [column for column in table.numbers if column.name in one.values]
    return one.values == other.values and all(one.unit_of(column) == other.unit_of(column) for column in filled)


def _described(revision: Revision) -> dict[str, object]:
    return {"table": revision.table, "values": revision.values, "units": revision.units}
