"""What a project holds or once held in one table, and which of it each row of a file is."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import date
from enum import Enum, auto
from functools import cached_property
from typing import Any, NamedTuple

from methodologies.engine.general_checks.monthly_totals import doubles, takes_totals, total_of
from methodologies.engine.periods import ONE_DAY, month_of
from methodologies.engine.tables import Row, Table
from monitoring.imports.overlap import Held, HeldRows
from monitoring.imports.tickets import Tickets
from monitoring.selectors.history import before_moves, last_revisions, withdrawn_singly
from monitoring.selectors.monthly_totals import may_double, quiet_months, records_by_month, totals_near, totals_of
from monitoring.selectors.records import month_span, records_of, watermarks_of
from projects.models import Project, RegisterEntry


class Kind(Enum):
    NEW = auto()
    EQUAL = auto()
    #: A held row with other values, which the file's row could correct.
    RIVAL = auto()
    #: Its ticket is that of another row of the file, or of a held record that another row stands for.
    TWIN = auto()
    WITHDRAWN = auto()


class Match(NamedTuple):
    """`line` is that of a twin's other row, if it is known. A twin `is_held` as well if a record equals it."""

    kind: Kind
    held: Held | None = None
    line: int = 0
    is_held: bool = False


_NEW, _EQUAL = Match(Kind.NEW), Match(Kind.EQUAL)


class Holdings:
    """Each stored row is paired with one row of the file at most. It calls `pause` before it queries the database.

    Make it before any row of the file is stored.
    """

    def __init__(
        self, project: Project, table: Table, lacking: frozenset[str], restart: str, pause: Callable[[], None]
    ) -> None:
        self._project, self._table, self._lacking, self._pause = project, table, lacking, pause
        self._tickets = Tickets(table, restart)
        self._doubtful: list[Row] = []
        self._months: dict[date | None, HeldRows | None] = {}
        self._withdrawals = withdrawn_singly(project, table)
        self._withdrawn = HeldRows(table, self._withdrawals, lacking)
        self._as_of = watermarks_of(project).records
        filled = records_by_month(project, table) if table.is_log else {}
        self._months |= dict.fromkeys(filled)
        self._quiet_months = quiet_months(filled)
        if not table.is_log:
            entries = RegisterEntry.objects.filter(project=project, table=table.name)
            self._months[None] = HeldRows(table, entries.current(), lacking)
        elif filled and table.identity not in ("", *lacking):
            self._tickets.load(records_of(project, table.name))
        moved = before_moves(project, table) if table.is_log else self._withdrawals.none()
        self._moved = HeldRows(table, moved, lacking)
        gone, earlier = self._withdrawn.by_original.values(), list(self._moved.by_original)
        standing = last_revisions(project, table, earlier).filter(withdrawn=False)
        self._moved_to = dict(standing.values_list("original", "day")) if earlier else {}
        self._withdrawn_tickets = {
            self._tickets.name(held.day, held.identity) for held in gone if held.day and held.identity
        }
        self._past_days = {held.day for held in gone} | set(moved.values_list("day", flat=True) if earlier else ())

    def is_clear(self, columns: Mapping[str, Sequence[Any]], days: set[date]) -> bool:
        """Whether all these records, given by column, are new."""
        months = {day.replace(day=1) for day in days}
        if not (months.isdisjoint(self._months) and days.isdisjoint(self._past_days)):
            return False
        names = self._tickets.names_in(columns)
        if len(names) < len(columns["date"]) and not months.isdisjoint(self._months_near_totals):
            return False
        return self._tickets.are_new(names) and not (self._withdrawn_tickets and self._withdrawn_tickets & set(names))

    def note_tickets(self, columns: Mapping[str, Sequence[Any]]) -> None:
        """Of records that were found clear, and so will not be matched one by one."""
        self._tickets.lines.update(dict.fromkeys(self._tickets.names_in(columns), 0))

    def match(self, row: Row) -> Match | None:
        """None if that depends on the file's other rows. `settle` then tells."""
        name, lines = self._tickets.name_of(row), self._tickets.lines
        is_known = name in self._tickets.held or name in self._withdrawn_tickets
        held = self._beside(row)
        is_held = held is not None and held.take_equal(row)
        if name is not None and not is_known:
            if name in lines:
                return Match(Kind.TWIN, line=lines[name], is_held=is_held)
            lines[name] = row.line
        if is_held:
            if is_known:
                lines.setdefault(name, row.line)
            return _EQUAL
        if is_known or (held and held.has_rivals(row)) or self._may_be_of_the_past(row) or self._may_be_a_total(row):
            self._doubtful.append(row)
            return None
        return _NEW

    def settle(self, *, bring_back: bool) -> Iterator[tuple[Row, Match]]:
        """The rows that waited, in their order. One that is brought back comes twice: as withdrawn, then as what else
        it is. The surest signs are tried first, on all the rows."""
        rows = dict(enumerate(self._doubtful))
        gone: dict[int, Match] = {}
        found: dict[int, Match] = {}

        def note(index: int, match: Match | None) -> None:
            if match is None:
                return
            (gone if match.kind is Kind.WITHDRAWN else found)[index] = match
            if not (bring_back and match.kind is Kind.WITHDRAWN):
                row = rows.pop(index)
                self._tickets.lines.setdefault(self._tickets.name_of(row), row.line)

        for sign, is_of_the_past in self._signs():
            for index, row in list(rows.items()):
                if not (is_of_the_past and index in gone):
                    note(index, sign(row))
        for index, match in self._second_totals(rows):
            note(index, None if match.kind is Kind.WITHDRAWN and index in gone else match)
        for index, row in enumerate(self._doubtful):
            if index in gone:
                yield row, gone[index]
            if bring_back or index not in gone:
                yield row, found.get(index, _NEW)

    def _signs(self) -> list[tuple[Callable[[Row], Match | None], bool]]:
        withdrawn, moved = self._withdrawn, self._moved
        signs: list[tuple[Callable[[Row], Match | None], bool]] = [
            (lambda row: _as(Kind.WITHDRAWN, withdrawn.take_alike(row)), True),
            (lambda row: self._since_moved(moved.take_alike(row)), True),
        ]
        if self._table.identity not in ("", *self._lacking):
            signs += [
                (lambda row: self._namesake(row, row.day, row.day.__eq__), False),
                (lambda row: _as(Kind.WITHDRAWN, withdrawn.take_namesake(row, row.day.__eq__)), True),
                (lambda row: self._since_moved(moved.take_namesake(row, row.day.__eq__)), True),
                (lambda row: self._namesake(row, row.day, self._in_the_run_of(row)), False),
                (self._namesake_in_another_month, False),
                (self._withdrawn_namesake, True),
                (self._twin, False),
            ]
        return [
            *signs,
            (self._in_its_place, False),
            (lambda row: _as(Kind.WITHDRAWN, withdrawn.take_in_its_place(row)), True),
        ]

    def _in_its_place(self, row: Row) -> Match | None:
        held = self._beside(row)
        return _as(Kind.RIVAL, held.take_in_its_place(row)) if held else None

    def _in_the_run_of(self, row: Row) -> Callable[[date], bool]:
        return lambda day: self._tickets.run_of(day) == self._tickets.run_of(row.day)

    def _namesake(self, row: Row, near: date, on: Callable[[date], bool]) -> Match | None:
        held = self._month_of(near)
        return _as(Kind.RIVAL, held.take_namesake(row, on)) if held else None

    def _namesake_in_another_month(self, row: Row) -> Match | None:
        day = self._tickets.held.get(self._tickets.name_of(row))
        return self._namesake(row, day, self._in_the_run_of(row)) if day else None

    def _withdrawn_namesake(self, row: Row) -> Match | None:
        if self._tickets.name_of(row) in self._tickets.held:
            return None
        return _as(Kind.WITHDRAWN, self._withdrawn.take_namesake(row, self._in_the_run_of(row)))

    def _twin(self, row: Row) -> Match | None:
        name, lines = self._tickets.name_of(row), self._tickets.lines
        if name in self._tickets.held or (name in self._withdrawn_tickets and name in lines):
            return Match(Kind.TWIN, line=lines.get(name, 0))
        lines.setdefault(name, row.line)
        return None

    def _since_moved(self, earlier: Held | None) -> Match | None:
        """What has become of a record since it stood where the file has it."""
        if earlier is None:
            return None
        day = self._moved_to.get(earlier.original_id)
        rows = self._month_of(day) if day else self._withdrawn
        held = rows.by_original.get(earlier.original_id) if rows else None
        return _claimed(Kind.RIVAL if day else Kind.WITHDRAWN, held)

    def _second_totals(self, rows: Mapping[int, Row]) -> Iterator[tuple[int, Match]]:
        """`rows` may shrink meanwhile."""
        table = self._table
        waiting = {total_of(table, table.converted(row)): at for at, row in rows.items() if self._may_be_a_total(row)}
        if not waiting:
            return
        self._pause()
        held = totals_near(self._project, table, {total.day for total in waiting}, self._quiet_months, self._as_of)
        for new, old in doubles(table, list(held), list(waiting)).items():
            month = self._month_of(old.day)
            assert month is not None
            record = month.by_original[held[old].original_id]
            yield waiting.pop(new), _claimed(Kind.RIVAL, record) or Match(Kind.TWIN, record)
        gone = totals_of(table, self._withdrawals.all())
        for new, old in doubles(table, [*held, *gone], list(waiting)).items() if gone else ():
            if old in gone and new.has_the_figures_of(old):
                yield waiting[new], Match(Kind.WITHDRAWN, self._withdrawn.by_original[gone[old].original_id])

    def _may_be_of_the_past(self, row: Row) -> bool:
        if self._table.is_log and row.day not in self._past_days:
            return False
        return self._withdrawn.resembles(row) or self._moved.resembles(row)

    def _may_be_a_total(self, row: Row) -> bool:
        return (
            bool(self._months_near_totals)
            and may_double(self._table, row)
            and row.day.replace(day=1) in self._months_near_totals
        )

    @cached_property
    def _months_near_totals(self) -> set[date]:
        if not takes_totals(self._table):
            return set()
        gone = {held.day for held in self._withdrawn.by_original.values() if held.day}
        spans = {month_of(day) for day in self._quiet_months | gone}
        return {day.replace(day=1) for start, end in spans for day in (start - ONE_DAY, start, end + ONE_DAY)}

    def _beside(self, row: Row) -> HeldRows | None:
        return self._month_of(row.day) if self._table.is_log else self._months[None]

    def _month_of(self, day: date) -> HeldRows | None:
        month = day.replace(day=1)
        if month in self._months and self._months[month] is None:
            self._pause()
            records = records_of(self._project, self._table.name, month_span(month))
            self._months[month] = HeldRows(self._table, records, self._lacking)
        return self._months.get(month)


def _as(kind: Kind, held: Held | None) -> Match | None:
    return Match(kind, held) if held else None


def _claimed(kind: Kind, held: Held | None) -> Match | None:
    if held is None or held.taken:
        return None
    held.taken = True
    return Match(kind, held)
