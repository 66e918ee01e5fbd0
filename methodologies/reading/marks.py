"""Rows that a file marks as not counting: by a status, a flag, a remark, a heading or a line through them."""

from bisect import bisect
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from operator import itemgetter

from methodologies.engine.text import Message, _
from methodologies.reading.body import Body, skipped_row
from methodologies.reading.feed import Feed
from methodologies.reading.formats.sheet import MarkedRow
from methodologies.reading.layout import unheaded
from methodologies.reading.limits import excerpt
from methodologies.reading.lookalikes import is_named_for_column, opposites_of, senses_of, subject_of
from methodologies.reading.outcome import Outcome
from methodologies.reading.qualifiers import Kind, qualifiers
from methodologies.reading.questions import OTHER_TEXTS, Question, keep_or_skip, rows_key
from methodologies.reading.statuses import (
    NOT_RECEIVED,
    STATUS_HEADERS,
    Purpose,
    Verdict,
    may_hold_a_mark,
    purpose_of,
    verdict_on,
)
from methodologies.reading.terms import fed_numbers, unread_headers
from methodologies.reading.words import fold, loose, trim

_MOST_QUESTIONS = 20
# A column with more texts than this in one chunk holds names or numbers, not kinds of record.
_FEW_TEXTS = 12
_MOST_REMEMBERED = 10_000
_UNSTORED = ("ticket", "invoice")
_HEADING = "heading"


class RowMarks:
    """Leaves out the rows that are plainly cancelled, and asks once about each other mark, over all of a file's sheets.

    While a question is open its rows are kept, so that their other faults show too.
    """

    def __init__(self, answers: Mapping[str, str], outcome: Outcome) -> None:
        self._answers, self._outcome = answers, outcome
        self._asked: dict[str, dict[str, tuple[Verdict, Question]]] = defaultdict(dict)
        self._statuses: dict[str, set[str]] = defaultdict(set)
        self._verdicts: dict[tuple[str, str], Verdict] = {}

    def questions(self) -> Iterator[Question]:
        """A status that every row has tells none from another."""
        for header, asked in self._asked.items():
            for verdict, question in asked.values():
                if verdict != Verdict.UNKNOWN or len(self._statuses[header]) > 1:
                    yield question

    def records(self, feed: Feed, body: Body) -> Iterator[tuple[Sequence[int], list[list[str]]]]:
        """The body's chunks, without the rows that do not count."""
        layout = feed.layout
        tickets = [feed.mapping.columns[name] for name in _UNSTORED if name in feed.positions]
        headers = [*unread_headers(layout, feed.mapping), *tickets]
        watched = {layout.position(header) or 0: (header, purpose_of(header)) for header in headers}
        for lines, rows in body.chunks():
            marked = {
                index: texts
                for index, (header, purpose) in watched.items()
                if (texts := self._marks_among(set(map(itemgetter(index), rows)), header, purpose, feed))
            }
            headings = [(0, layout.sheet.name), *body.headings[-len(rows) - 1 :]]
            if marked or body.odd_rows or any(may_hold_a_mark(text) for _line, text in headings):
                kept = []
                for line, row in zip(lines, rows, strict=True):
                    marks = [(watched[index][0], row[index], texts.get(row[index])) for index, texts in marked.items()]
                    if reason := self._reason_to_skip(feed, body, line, marks):
                        self._outcome.leave_out(skipped_row(layout.sheet, line, row, reason))
                    else:
                        kept.append((line, row))
                lines, rows = [line for line, _row in kept], [row for _line, row in kept]
            if rows:
                yield lines, rows

    def _marks_among(self, texts: set[str], header: str, purpose: Purpose, feed: Feed) -> dict[str, Verdict]:
        if purpose == Purpose.STATUS and len(self._statuses[header]) < 2:
            self._statuses[header] |= set(map(loose, texts))
        is_free = purpose in (Purpose.REMARKS, Purpose.OTHER) and len(texts) > _FEW_TEXTS
        if is_free:
            texts = set(filter(may_hold_a_mark, texts)) if may_hold_a_mark(" ".join(texts)) else set()
        if len(self._verdicts) > _MOST_REMEMBERED:
            self._verdicts.clear()
        for text in texts:
            if (header, text) not in self._verdicts:
                verdict = verdict_on(text, purpose)
                is_other = verdict != Verdict.CANCELLED and _says_another_thing(text, header, purpose, feed)
                self._verdicts[header, text] = Verdict.DOUBTFUL if is_other else verdict
        return {text: verdict for text in texts if (verdict := self._verdicts[header, text]) != Verdict.COUNTS}

    def _reason_to_skip(
        self, feed: Feed, body: Body, line: int, marks: list[tuple[str, str, Verdict | None]]
    ) -> Message | None:
        stored, place = body.odd_rows.get(line, ()), feed.layout.sheet.place
        beyond = enumerate(stored[body.width :], body.width)
        marks += [(unheaded(index), text, verdict_on(text)) for index, text in beyond if may_hold_a_mark(text)]
        above = body.headings[: bisect(body.headings, (line,))][-1:] if body.headings else []
        for text in (feed.layout.sheet.name, *(text for _line, text in above)):
            if may_hold_a_mark(text) and verdict_on(text) != Verdict.COUNTS:
                marks.append((_HEADING, text, Verdict.DOUBTFUL))
        open_marks = []
        for header, text, verdict in marks:
            if verdict not in (None, Verdict.COUNTS):
                answer = self._answer(header, text, verdict)
                if answer == "skip":
                    return Message("It is marked '{text}' under '{header}'.", text=excerpt(text), header=header)
                open_marks += [] if answer else [(header, text, verdict)]
        if isinstance(stored, MarkedRow) and self._is_struck(feed, stored, line):
            return Message("It is struck through.")
        for header, text, verdict in open_marks:
            self._ask(header, text, verdict, place, line)
        return None

    def _answer(self, header: str, text: str, verdict: Verdict | None) -> str:
        given = self._answers.get(rows_key(header, text)) or self._answers.get("marked_rows")
        by_rule = "skip" if verdict == Verdict.CANCELLED else self._answers.get(rows_key(header, OTHER_TEXTS), "")
        return given or by_rule

    def _is_struck(self, feed: Feed, row: MarkedRow, line: int) -> bool:
        """A line through a price or a name says nothing. One through only some of what is read may be a correction."""
        read = {index for index in (*feed.positions.values(), *feed.months) if index < len(row) and trim(row[index])}
        answer = self._answers.get("struck_rows") or ("skip" if read <= row.struck else "")
        if not answer and read & row.struck:
            message = Message("Some of this row is struck through. Should such rows be left out?")
            question = Question("struck_rows", message, keep_or_skip(), feed.layout.sheet.place, line)
            self._asked[""].setdefault(question.key, (Verdict.DOUBTFUL, question))
        return answer == "skip" and bool(read & row.struck)

    def _ask(self, header: str, text: str, verdict: Verdict, place: str, line: int) -> None:
        asked, key = self._asked[header], rows_key(header, text)
        if key in asked:
            return
        wording = _("Rows are marked '{text}' under '{header}'. Do they count?")
        if header == _HEADING:
            wording = _("Rows stand under the heading '{text}'. Do they count?")
        if len(asked) >= _MOST_QUESTIONS:
            key = rows_key(header, OTHER_TEXTS)
            wording = _("'{header}' has still more such marks, like '{text}'. Do all those rows count?")
        message = Message(wording, text=excerpt(text), header=header)
        asked.setdefault(key, (verdict, Question(key, message, keep_or_skip(), place, line)))


def _says_another_thing(text: str, header: str, purpose: Purpose, feed: Feed) -> bool:
    """Some files have a row for each of export and import, of gross and net, or of wet and dry."""
    table, found = feed.table, qualifiers(text)
    if "mass" in table.by_name and fold(header) in STATUS_HEADERS and fold(text) in NOT_RECEIVED:
        return True
    numbers = [each for each in table.numbers if each.name == feed.mapping.months] or fed_numbers(table, feed.mapping)
    if purpose == Purpose.BASIS:
        # The basis of a sheet is that of its main number, not of a moisture beside it.
        wanted = next(filter(None, (senses_of(column) & {Kind.WET, Kind.DRY} for column in numbers)), None)
        return bool(wanted and fold(text)[:1].isalpha() and (found.kinds != wanted or _is_air_dried(text)))
    if purpose == Purpose.REMARKS or not found.words:
        return False
    for column in (column for column in numbers if column.required or column.amount):
        opposed = opposites_of(column) - {Kind.MONEY, Kind.DEDUCTION, Kind.RUNNING}
        # "Dry" alone describes the load.
        opposed -= {Kind.WET, Kind.DRY} if column.amount and fold(text) in map(fold, ("dry", "แห้ง")) else set()
        if found.kinds & opposed and (not subject_of(text) or is_named_for_column(table, column, text)):
            return True
    return False


def _is_air_dried(text: str) -> bool:
    """Such a sample still holds water, and one that is free of ash has lost more than its water."""
    return fold(text).startswith(("air", "ad", "daf"))
