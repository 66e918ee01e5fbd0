"""Reading a file into one table."""

from collections.abc import Iterator, Sequence
from datetime import date
from itertools import combinations
from typing import cast

from methodologies.engine.columns import Day, Moment
from methodologies.engine.errors import InputError, Problem
from methodologies.engine.tables import Row, Table
from methodologies.engine.text import Message
from methodologies.reading.account import Account
from methodologies.reading.batches import Batch, BatchMaker
from methodologies.reading.body import Body
from methodologies.reading.context import NO_CONTEXT, Context
from methodologies.reading.feed import Feed
from methodologies.reading.headers import assign
from methodologies.reading.layout import Layout, chosen_sheets, first_layout, layout_like
from methodologies.reading.limits import MOST_ROWS, refusal, too_many_rows
from methodologies.reading.mapping import FileMapping
from methodologies.reading.outcome import Outcome
from methodologies.reading.plan import header_questions, mapping_problems, with_answers
from methodologies.reading.questions import Clue, Clues, Question
from methodologies.reading.sheets import Sheet
from methodologies.reading.stated_units import unit_conflict
from methodologies.reading.statuses import STATUS_HEADERS
from methodologies.reading.suggest import is_for_another_table, units_over
from methodologies.reading.terms import with_terms
from methodologies.reading.words import fold

__all__ = ["Batch", "Reading"]


class Reading(Outcome):
    """One pass over a file, as rows or, faster, as `batches()`. It raises nothing for bad data.

    What it yields is provisional: the last row can show that the first was ambiguous. Use it only if `ok` at the end.
    """

    def __init__(
        self, sheets: Sequence[Sheet], table: Table, mapping: FileMapping, context: Context = NO_CONTEXT
    ) -> None:
        super().__init__()
        self.count = 0
        self.progress = 0.0
        self._sheets, self._table, self._context = sheets, table, context
        self._first = first_layout(sheets, mapping)
        self._mapping = with_answers(mapping, table, self._first.headers)
        self._clues = Clues(self._mapping.answers)
        self._spans: dict[str, tuple[date, date]] = {}

    def __iter__(self) -> Iterator[Row]:
        for batch in self.batches():
            yield from batch.rows()

    def batches(self) -> Iterator[Batch]:
        feeds = [self._feed(self._first)]
        self.questions += header_questions(self._first, self._table, feeds[0].mapping)
        feeds += map(self._feed, self._further_layouts())
        for feed in feeds:
            layout = feed.layout
            self._add(*mapping_problems(layout, self._table, feed.mapping, self._context))
            if cause := unit_conflict(units_over(layout) - units_over(self._first), feed.units_not_in_headers()):
                self.add_problem(cause, layout.sheet.place, layout.row)
        self.forget_problems([question.column for question in self.questions if question.column])
        account = Account(feeds, self)
        if self.ok:
            try:
                yield from self._read(feeds, account)
            except InputError as error:
                self._add(*error.problems)
            self._conclude(feeds[0])
            account.ask()
        account.report()
        self.progress = 1.0

    def _feed(self, layout: Layout) -> Feed:
        return Feed(layout, self._table, with_terms(layout, self._table, self._mapping))

    def _add(self, *problems: Problem) -> None:
        for problem in problems:
            self.add_problem(problem.message, problem.file, problem.line, problem.column)

    def _further_layouts(self) -> Iterator[Layout]:
        chosen = chosen_sheets(self._sheets, self._mapping)
        for sheet in chosen[1:]:
            if (layout := layout_like(sheet, self._mapping)) and not self._has_further_columns(layout):
                yield layout
            else:
                cause = Message(
                    "This sheet's headers differ from those of '{sheet}'. Make them the same, or choose the sheets "
                    "to read.",
                    sheet=self._first.sheet.name,
                )
                self.add_problem(cause, sheet.place)
        for sheet in self._sheets:
            passed_over = sheet.hidden and sheet not in chosen and self._mapping.columns
            if passed_over and not is_for_another_table(sheet, self._table, self._context):
                yield from self._hidden(sheet)

    def _has_further_columns(self, layout: Layout) -> bool:
        """The mapping was made from the first sheet, so a column that only a later one has would be dropped."""
        further = [each for each in layout.headers if self._first.position(each) is None]
        unfed = set(assign(self._table, further)) & set(self._table.by_name)
        unfed -= {*self._mapping.columns, *self._mapping.constants, self._mapping.months}
        return bool(unfed) or ("mass" in self._table.by_name and any(fold(each) in STATUS_HEADERS for each in further))

    def _hidden(self, sheet: Sheet) -> Iterator[Layout]:
        layout, answer = layout_like(sheet, self._mapping), self._mapping.answers.get("hidden_sheets")
        if layout and answer == "read":
            yield layout
        elif layout and answer != "skip" and all(question.key != "hidden_sheets" for question in self.questions):
            message = Message("This sheet is hidden, but has the same headers. Should it be read?")
            choices = {"skip": Message("Leave hidden sheets out"), "read": Message("Read them too")}
            self.questions.append(Question("hidden_sheets", message, choices, sheet.place))

    def _read(self, feeds: Sequence[Feed], account: Account) -> Iterator[Batch]:
        done, size = 0, sum(feed.layout.sheet.size for feed in feeds) + 1
        for feed in feeds:
            layout = feed.layout
            maker = BatchMaker(feed, self._table, self._context, self._clues, self)
            if not maker.check_units():
                return
            body = Body(layout, feed.roles(self._context), self._clues, self)
            for lines, rows in account.records(feed, body):
                self.progress = min((done + body.line) / size, 0.99)
                for batch in maker.make(lines, rows):
                    self.count += len(batch)
                    account.look_at(batch, body)
                    if len(feeds) > 1 and self._table.is_log:
                        self._widen_span(batch)
                    yield batch
                if max(self.count, done + body.line) > MOST_ROWS:
                    raise refusal(too_many_rows(), layout.sheet.place)
            done += body.line

    def _widen_span(self, batch: Batch) -> None:
        days = [*cast("Sequence[date]", batch.columns["date"]), *self._spans.get(batch.file, ())]
        self._spans[batch.file] = min(days), max(days)

    def _conclude(self, feed: Feed) -> None:
        delimiter, context = self._first.sheet.delimiter, self._context
        self.questions += self._clues.questions(context.years, delimiter, context.decimal_marks.get(delimiter, ()))
        self._ask_about_overlap()
        split = self._clues.found.get(Clue.SPLIT_NUMBER)
        if split and self._mapping.answers.get("split_numbers") == "refuse":
            cause = Message(
                "Put quotation marks around numbers such as '{text}', or write them without a comma.", text=split.text
            )
            self.add_problem(cause, split.file, split.line, split.column)
        # While a column's way of writing is in doubt, its problems may come only from reading it the wrong way.
        asked = {question.key for question in self.questions}
        doubted = list(self._table.numbers) if asked & {"decimal_mark", "mg"} else []
        dates = [each for each in self._table.columns if isinstance(each, (Day, Moment))]
        columns = (*doubted, *(dates if asked & {"date_order", "era", "year"} else ()))
        self.forget_problems([feed.label(column.name) for column in columns])
        self.problems.sort(key=lambda problem: (problem.file, problem.line))

    def _ask_about_overlap(self) -> None:
        """Sheets for successive months add up. Sheets for the same days may be copies or summaries of each other."""
        if self._mapping.answers.get("overlapping_sheets") == "read":
            return
        for (first, span), (second, other) in combinations(self._spans.items(), 2):
            if span == other or (span[0] < other[1] and other[0] < span[1]):
                message = Message(
                    "This sheet covers the same days as {other}. If one repeats the other, choose the sheets to read.",
                    other=first,
                )
                choices = {"read": Message("They hold different records: read them all")}
                self.questions.append(Question("overlapping_sheets", message, choices, second))
                return
