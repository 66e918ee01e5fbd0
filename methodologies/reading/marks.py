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
from methodologies.reading.outcome import Outcome
from methodologies.reading.questions import OTHER_TEXTS, Question, keep_or_skip, rows_key
from methodologies.reading.record_kinds import others_beside_the_wanted, says_another_thing
from methodologies.reading.statuses import (
    Purpose,
    Verdict,
    heads_cancelled_rows,
    may_hold_a_mark,
    purpose_of,
    tells_of_cancelling,
    verdict_on,
)
from methodologies.reading.terms import unread_headers
from methodologies.reading.words import loose, trim

_MOST_QUESTIONS = 20
# A column with more texts than this in one chunk holds names or numbers, not kinds of record.
_FEW_TEXTS = 12
_MOST_REMEMBERED = 10_000
_UNSTORED = ("ticket", "invoice")
_HEADING, _NOTE = "(heading)", "(note)"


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
        headings = _Headings(feed, body)
        for lines, rows in body.chunks():
            marked = {
                index: texts
                for index, (header, purpose) in watched.items()
                if (texts := self._marks_among(set(map(itemgetter(index), rows)), header, purpose, feed))
            }
            if headings.catch_up() or marked or body.odd_rows:
                kept = []
                for line, row in zip(lines, rows, strict=True):
                    marks = [(watched[index][0], row[index], texts.get(row[index])) for index, texts in marked.items()]
                    marks += [(_HEADING, text, Verdict.DOUBTFUL) for text in headings.over(line)]
                    if reason := self._reason_to_skip(feed, body, line, marks):
                        self._outcome.leave_out(skipped_row(layout.sheet, line, row, reason))
                    else:
                        kept.append((line, row))
                lines, rows = [line for line, _row in kept], [row for _line, row in kept]
            if rows:
                yield lines, rows
        self._ask_about_notes(body)

    def _ask_about_notes(self, body: Body) -> None:
        for line, text in body.headings:
            key, is_note = rows_key(_NOTE, text), tells_of_cancelling(text) and not heads_cancelled_rows(text)
            if is_note and not self._answer(_NOTE, text, None) and len(self._asked[_NOTE]) < _MOST_QUESTIONS:
                message = Message(
                    "A note says '{text}', but Husk cannot tell of which row. If that row is in the file, take it out.",
                    text=text,
                )
                question = Question(key, message, {"keep": Message("All the rows count")}, body.sheet.place, line)
                self._asked[_NOTE].setdefault(key, (Verdict.DOUBTFUL, question))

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
                is_other = verdict != Verdict.CANCELLED and says_another_thing(text, header, purpose, feed)
                self._verdicts[header, text] = Verdict.DOUBTFUL if is_other else verdict
        marks = {text: verdict for text in texts if (verdict := self._verdicts[header, text]) != Verdict.COUNTS}
        others = others_beside_the_wanted(texts, feed) if purpose == Purpose.OTHER and not is_free else ()
        return dict.fromkeys(others, Verdict.DOUBTFUL) | marks

    def _reason_to_skip(
        self, feed: Feed, body: Body, line: int, marks: list[tuple[str, str, Verdict | None]]
    ) -> Message | None:
        stored, place = body.odd_rows.get(line, ()), feed.layout.sheet.place
        beyond = enumerate(stored[body.width :], body.width)
        marks += [(unheaded(index), text, verdict_on(text)) for index, text in beyond if may_hold_a_mark(text)]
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


class _Headings:
    """Which of a sheet's titles and headings put the rows under them in doubt."""

    def __init__(self, feed: Feed, body: Body) -> None:
        self._feed, self._body = feed, body
        name = feed.layout.sheet.name
        self._of_the_sheet = [*filter(heads_cancelled_rows, feed.layout.titles), *filter(self._is_doubtful, [name])]
        self._of_the_sheet += [name] if tells_of_cancelling(name) and name not in self._of_the_sheet else []
        self._sections: list[tuple[int, str]] = []
        self._cancelling, self.has_doubts = False, bool(self._of_the_sheet)

    def _is_doubtful(self, text: str) -> bool:
        return heads_cancelled_rows(text) or says_another_thing(text, "", Purpose.OTHER, self._feed)

    def catch_up(self) -> bool:
        """Whether any row is in doubt. After a heading of cancelled rows, the next may be its subheading."""
        for line, text in self._body.headings[len(self._sections) :]:
            self._cancelling |= heads_cancelled_rows(text)
            self._sections.append((line, text if self._cancelling or self._is_doubtful(text) else ""))
            self.has_doubts |= bool(self._sections[-1][1])
        return self.has_doubts

    def over(self, line: int) -> list[str]:
        above = bisect(self._sections, (line,))
        return list(filter(None, [*self._of_the_sheet, self._sections[above - 1][1] if above else ""]))
