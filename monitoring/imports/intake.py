"""Decides what becomes of each incoming row, for the preview and for the import alike."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from datetime import datetime
from typing import Any, NamedTuple

from methodologies.engine.errors import InputError, Problem
from methodologies.engine.tables import Row, Table
from methodologies.engine.text import Message
from methodologies.reading.limits import MOST_PROBLEMS
from monitoring.imports.absent_columns import corrected, lacking_columns
from monitoring.imports.holdings import Holdings, Kind, Match
from monitoring.imports.overlap import Held
from monitoring.models import OnConflict, Record
from monitoring.rules import RecordRules, entry_problems
from projects.models import Project, RegisterEntry

_SHOWN_CONFLICTS = 50
_CORRECTED_AT_ONCE = 5000


class Terms(NamedTuple):
    """`restart` says when ticket numbers start again. A file that `is_repeat` can only bring withdrawn rows back."""

    bring_back: bool = False
    restart: str = ""
    is_repeat: bool = False


class Intake:
    """Passes each row that is to be stored to `accept`, with the revision that it replaces, if any.

    It calls `pause` before it queries the database. Rows must be valid in themselves.

    Of the `conflicting` rows, some are `repeated`: they stand for a record that another row of the file stands for.
    The `withdrawn` ones are left out unless the terms bring them back. The lists hold the first few of each kind.
    """

    def __init__(
        self,
        project: Project,
        table: Table,
        on_conflict: str,
        accept: Callable[[Row, Held | None], None],
        pause: Callable[[], None] = lambda: None,
        terms: Terms = Terms(),  # noqa: B008
    ) -> None:
        self.project, self.table, self.on_conflict, self._terms = project, table, on_conflict, terms
        self.added = self.replaced = self.equal = self.conflicting = self.repeated = self.withdrawn = 0
        self.conflicts: list[tuple[Row, Held]] = []
        self.twins: list[tuple[Row, Match]] = []
        self.withdrawals: list[tuple[Row, Held]] = []
        #: Whether a row has the ticket of one of another day, as it has where numbers start again.
        self.meets_other_days = False
        self.problems: list[Problem] = []
        self.causes: Counter[tuple[Message, str]] = Counter()
        self._accept, self._pause = accept, pause
        self._rules = RecordRules(project, table)
        self._lacking: frozenset[str] = frozenset()
        self._holdings: Holdings | None = None
        self._corrections: list[tuple[Row, Held]] = []
        self._entries: list[tuple[Row, Held | None]] = []

    def is_clear(self, columns: Mapping[str, Sequence[Any]]) -> bool:
        """Whether these records, given by column, would all be passed on as new, so that none needs looking at."""
        days = {when.date() if isinstance(when, datetime) else when for when in set(columns["date"])}
        if self._terms.is_repeat or any(map(self._rules.lock_on, days)):
            return False
        if not all(set(columns.get(name, ())) - {None} <= keys for name, keys in self._rules.keys.items()):
            return False
        return self._holdings_for(columns).is_clear(columns, days)

    def count_clear(self, columns: Mapping[str, Sequence[Any]]) -> None:
        """Records that were found clear, and that the caller stores itself."""
        self._holdings_for(columns).note_tickets(columns)
        self.added += len(columns["date"])

    def take(self, rows: Iterable[Row], columns: Collection[str] | None = None) -> None:
        """`columns` are those that the file has, if not all."""
        holdings = self._holdings_for(self.table.by_name if columns is None else columns)
        for row in rows:
            if (match := holdings.match(row)) and not self._terms.is_repeat:
                self._follow(row, match)

    def finish(self) -> None:
        withdrawn = None
        for row, match in self._holdings.settle(bring_back=self._terms.bring_back) if self._holdings else ():
            withdrawn = row if match.kind is Kind.WITHDRAWN else withdrawn
            if row is withdrawn or not self._terms.is_repeat:
                self._follow(row, match)
        self._pass_on_corrections()
        if self._entries:
            self._pass_on_entries()

    def _holdings_for(self, columns: Collection[str]) -> Holdings:
        if self._holdings is None:
            self._pause()
            self._lacking = lacking_columns(self.table, columns)
            self._holdings = Holdings(self.project, self.table, self._lacking, self._terms.restart, self._pause)
        return self._holdings

    def _follow(self, row: Row, match: Match) -> None:
        kind, held = match.kind, match.held
        if kind is Kind.NEW:
            self._pass_on(row)
        elif kind is Kind.EQUAL:
            self.equal += 1
        else:
            self._note(row, match)
            if kind is not Kind.WITHDRAWN and self.on_conflict == OnConflict.ADD and not match.is_held:
                self._pass_on(row)
            elif kind is Kind.RIVAL and held and self.on_conflict == OnConflict.REPLACE:
                self._corrections.append((row, held))
                # A register's entries stay in the order of the file.
                if len(self._corrections) >= _CORRECTED_AT_ONCE or not self.table.is_log:
                    self._pass_on_corrections()

    def _note(self, row: Row, match: Match) -> None:
        kind, held = match.kind, match.held
        self.withdrawn += kind is Kind.WITHDRAWN
        self.conflicting += kind is not Kind.WITHDRAWN
        self.repeated += kind is Kind.TWIN
        self.meets_other_days |= self.table.identity in row.values and (held is None or held.day != row.day)
        shown = self.withdrawals if kind is Kind.WITHDRAWN else self.conflicts
        if kind is Kind.TWIN and len(self.twins) < _SHOWN_CONFLICTS:
            self.twins.append((row, match))
        elif kind is not Kind.TWIN and held and len(shown) < _SHOWN_CONFLICTS:
            shown.append((row, held))

    def _pass_on_corrections(self) -> None:
        if not self._corrections:
            return
        self._pause()
        model = Record if self.table.is_log else RegisterEntry
        stored = model.objects.only("values", "units", "file", "line").in_bulk(
            [held.pk for _row, held in self._corrections]
        )
        for row, held in self._corrections:
            try:
                self._pass_on(corrected(self.table, row, stored[held.pk].as_row(self.table), self._lacking), held)
            except InputError as error:
                self._refuse(list(error.problems))
        self._corrections.clear()

    def _pass_on(self, row: Row, replacing: Held | None = None) -> None:
        if not self.table.is_log:
            self._entries.append((row, replacing))
            return
        problems = self._rules.problems(row)
        lock = replacing and replacing.day and self._rules.lock_on_record(replacing.pk, replacing.day)
        if lock and not problems:
            problems = [Problem(lock, row.file, row.line, "date")]
        if problems:
            self._refuse(problems)
        else:
            self._count(row, replacing)

    def _pass_on_entries(self) -> None:
        """A register is checked as a whole. A replaced entry has the key of its successor, so references hold."""
        replaced = RegisterEntry.objects.filter(id__in=[held.pk for _row, held in self._entries if held])
        self._refuse(entry_problems(self.project, self.table, [row for row, _held in self._entries], list(replaced)))
        for row, replacing in () if self.problems else self._entries:
            self._count(row, replacing)

    def _count(self, row: Row, replacing: Held | None) -> None:
        self._accept(row, replacing)
        self.added += replacing is None
        self.replaced += replacing is not None

    def _refuse(self, problems: list[Problem]) -> None:
        self.causes.update((problem.message, problem.column) for problem in problems)
        self.problems += problems[: MOST_PROBLEMS - len(self.problems)]
