"""Accounts for every row and column of a file: what is left unread, and could change an amount, becomes a question."""

from collections import Counter
from collections.abc import Iterator, Sequence

from methodologies.engine.errors import Problem
from methodologies.engine.text import Message
from methodologies.reading.batches import Batch
from methodologies.reading.body import Body
from methodologies.reading.feed import Feed
from methodologies.reading.file_totals import wrong_total
from methodologies.reading.formats.sheet import MarkedRow
from methodologies.reading.marks import RowMarks
from methodologies.reading.outcome import Outcome
from methodologies.reading.rising import RisingAmounts
from methodologies.reading.terms import Term
from methodologies.reading.unread import UnreadColumns


class Account:
    """`feeds` are those of the file's sheets. What it finds goes into `outcome`."""

    def __init__(self, feeds: Sequence[Feed], outcome: Outcome) -> None:
        self._outcome, self._mapping = outcome, feeds[0].mapping
        self._columns = {feed: UnreadColumns(feed) for feed in feeds}
        self._marks = RowMarks(self._mapping.answers, outcome)
        self._rising = RisingAmounts(feeds[0].table, self._mapping)
        self._read: list[tuple[Feed, Body]] = []
        self._hidden_rows: Counter[str] = Counter()

    def records(self, feed: Feed, body: Body) -> Iterator[tuple[Sequence[int], list[list[str]]]]:
        """The chunks of a sheet, without its cancelled rows."""
        self._read.append((feed, body))
        for lines, rows in self._marks.records(feed, body):
            self._columns[feed].look_at(rows)
            yield lines, rows

    def look_at(self, batch: Batch, body: Body) -> None:
        self._rising.look_at(batch)
        if hidden := {line for line, row in body.odd_rows.items() if isinstance(row, MarkedRow) and row.hidden}:
            self._hidden_rows[batch.file] += len(hidden.intersection(batch.lines))

    def ask(self) -> None:
        """Totals come last: until all else is settled, rows may be missing from the sums."""
        outcome = self._outcome
        of_columns = (question for feed, _body in self._read for question in self._columns[feed].questions())
        for question in (*of_columns, *self._marks.questions(), *self._rising.questions()):
            if all(question.key != asked.key for asked in outcome.questions):
                outcome.questions.append(question)
        if outcome.ok and "file_total" not in self._mapping.answers:
            outcome.questions += filter(None, [wrong_total(self._read, outcome.left_out)])

    def report(self) -> None:
        """What several sheets have alike is said once."""
        unread = {each.header: each for columns in reversed(self._columns.values()) for each in columns.listed()}
        self._outcome.unread += unread.values()
        said = {cause: feed.layout.sheet.place for feed in reversed(self._columns) for cause in _arithmetic(feed)}
        self._outcome.notes += [Problem(cause, place) for cause, place in said.items()]
        self._outcome.notes += [
            Problem(Message("Hidden rows that were counted: {count}.", count=count), place)
            for place, count in (+self._hidden_rows).items()
        ]


def _arithmetic(feed: Feed) -> Iterator[Message]:
    named = feed.mapping.constants | feed.mapping.columns
    for column in feed.table.numbers:
        label, own = column.full_label, named.get(column.name, "")
        plus, less, times, checks = ([named[each] for each in feed.terms(column, term)] for term in Term)
        if plus or less or times:
            formula = " − ".join([" + ".join([own, *plus]), *less])
            formula = " × ".join([f"({formula})" if times and (plus or less) else formula, *times])
            yield Message("{label} is read as {formula}.", label=label, formula=formula)
        if checks:
            yield Message("{label} is checked against {formula}.", label=label, formula=" + ".join(checks))
        if own and feed.layout.is_hidden(own):
            yield Message("{label} is read from the hidden column '{header}'.", label=label, header=own)
