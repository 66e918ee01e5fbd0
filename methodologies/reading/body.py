"""The rows under a header, without blank rows, totals, notes and repeated headers."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice
from operator import itemgetter

from methodologies.engine.errors import InputError
from methodologies.engine.text import Message
from methodologies.reading import limits
from methodologies.reading.dates import DATE_FORMAT, is_date
from methodologies.reading.headers import unit_in
from methodologies.reading.layout import Layout, chosen_sheets, first_layout, layout_like
from methodologies.reading.mapping import FileMapping
from methodologies.reading.outcome import Outcome, Skipped
from methodologies.reading.questions import Clue, Clues, Place
from methodologies.reading.sheets import Sheet
from methodologies.reading.split_numbers import SplitNumbers
from methodologies.reading.stated_units import stated_units, unit_conflict
from methodologies.reading.words import fold, folded, has_thai, loose, trim

# Small enough for a chunk to stay in the processor's cache while each of its columns is read.
_CHUNK_CELLS = 4_000

_TOTAL_STEMS = ("รวม", "เฉลี่ย", "total", "sum", "average")
_TOTAL_WORDS = folded(
    "รวม|รวมทั้งสิ้น|รวมทั้งหมด|รวมทั้งปี|รวมยอด|รวมรายวัน|รวมรายเดือน|รวมย่อย|ยอดรวม|ผลรวม|ผลรวมทั้งหมด|เฉลี่ย|ค่าเฉลี่ย"
    "|total|totals|subtotal|grand total|daily total|monthly total|sum|average"
)
_TOTAL = re.compile(
    r"^\W*(?:(?:ยอด|ผล)?รวม|(?:ค่า)?เฉลี่ย|(?:grand |sub.?)?totals?\b|sum\b|average\b)|(?: (?:ผล)?รวม| (?:sub)?total)\W*$"
)
_NUMERIC = re.compile(r"=.*|[\d\s.,%()+-]*")
_FIRST_CHARACTER = itemgetter(slice(1))
_DIGIT = re.compile(r"\d")
_LABELLED = re.compile(r"[^\d:]+:|(?i:page|หน้า(?:ที่)?) ?\d")
_FOOTNOTE = re.compile(r"\d{1,2}[.)] ?[^\d\s.]")
_EXTREMES = folded("max|maximum|min|minimum|avg|mean|สูงสุด|ต่ำสุด|ค่าสูงสุด|ค่าต่ำสุด")


@dataclass(frozen=True)
class Roles:
    """The positions of the columns that tell a record from other rows.

    `names` are texts known to be real names, and `units` are those in which the numbers are read.
    """

    date: int | None = None
    identity: int | None = None
    numbers: Collection[int] = ()
    free_text: Collection[int] = ()
    names: Collection[str] = ()
    units: Collection[str] = ()
    skip: Mapping[int, Collection[str]] = field(default_factory=dict)


def sounds_like_total(text: str) -> bool:
    return bool(_TOTAL.search(loose(text)))


def skipped_row(sheet: Sheet, line: int, row: Sequence[str], reason: Message) -> Skipped:
    return Skipped(sheet.place, line, reason, limits.excerpt(" | ".join(filter(None, row)), 120))


class Body:
    """As it is read, it keeps the `other_lines` that are no records, among them the `headings` and the `totals`' words.

    `odd_rows` are those of the present chunk that are hidden, struck through or wider than the header, as stored.
    """

    def __init__(self, layout: Layout, roles: Roles, clues: Clues, outcome: Outcome) -> None:
        self.layout, self.sheet, self.roles, self.clues, self.outcome = layout, layout.sheet, roles, clues, outcome
        self.width = len(layout.headers)
        self.line = layout.last_header_row
        self._header_rows = [[fold(cell) for cell in row if cell] for row in layout.header_rows]
        # Some programs end every row with a delimiter. Where only some rows are longer, a cell has been split.
        widths = [len(row) for row in self.sheet.head[self.line :] if any(row)]
        self._usual_width = max(sorted(set(widths)), key=widths.count, default=0)
        self._unit_changes: list[tuple[int, Message]] = []
        self._has_short_rows = self._has_records = False
        self.other_lines: set[int] = set()
        self.headings: list[tuple[int, str]] = []
        self.totals: dict[int, str] = {}
        self.odd_rows: dict[int, list[str]] = {}
        cuttable = roles.numbers if self.sheet.delimiter == "," else ()
        self._split_numbers = SplitNumbers(self.sheet.place, layout.headers, cuttable, clues)

    def chunks(self) -> Iterator[tuple[Sequence[int], list[list[str]]]]:
        """Lines and rows, each row as wide as the header. Raises InputError if the file is damaged or too big."""
        for lines, rows in self._records():
            self._split_numbers.look_at(lines, rows, self._has_short_rows)
            yield lines, rows

    def _records(self) -> Iterator[tuple[Sequence[int], list[list[str]]]]:
        rows = islice(self.sheet.rows(), self.line, None)
        while chunk := list(islice(rows, _CHUNK_CELLS // max(self.width, 8))):
            lines = range(self.line + 1, self.line + 1 + len(chunk))
            self.line += len(chunk)
            if self.line > limits.MOST_ROWS or self.line * self.width > limits.MOST_CELLS:
                raise limits.refusal(limits.too_many_rows(), self.sheet.place)
            if not self.sheet.delimiter:
                stored = zip(lines, chunk, strict=True)
                self.odd_rows = {line: row for line, row in stored if type(row) is not list or len(row) > self.width}
                chunk = [(row + [""] * (self.width - len(row)))[: self.width] for row in chunk]
            if self._all_plain(chunk) and not self.roles.skip:
                self._has_records = True
                self._refuse_unit_changes_above(lines[-1])
                yield lines, chunk
            elif kept := [
                (line, fit) for line, row in zip(lines, chunk, strict=True) if (fit := self._sift(line, row))
            ]:
                self._refuse_unit_changes_above(kept[-1][0])
                yield [line for line, _row in kept], [row for _line, row in kept]

    def _refuse_unit_changes_above(self, record: int) -> None:
        """A heading in another unit matters only if records follow it."""
        while self._unit_changes and self._unit_changes[0][0] < record:
            line, cause = self._unit_changes.pop(0)
            self.outcome.add_problem(cause, self.sheet.place, line)

    def _all_plain(self, rows: list[list[str]]) -> bool:
        if self.roles.date is None or set(map(len, rows)) != {self.width}:
            return False
        texts = list(map(" ".join, rows))
        lowered = " ".join(texts).lower()
        return (
            max(map(len, texts)) <= limits.LONGEST_CELL
            and not any(stem in lowered for stem in _TOTAL_STEMS)
            and all(map(str.isdigit, set(map(_FIRST_CHARACTER, set(map(itemgetter(self.roles.date), rows))))))
        )

    def _sift(self, line: int, row: list[str]) -> list[str] | None:
        text, date = " ".join(row).lower(), self.roles.date
        plain = len(row) == self.width and date is not None and row[date][:1].isdigit()
        if not plain or len(text) > limits.LONGEST_CELL or any(stem in text for stem in _TOTAL_STEMS):
            if not trim(text) or not self._is_record(line, row) or not self._fits(line, row):
                return None
            self._has_short_rows |= len(row) < self.width
            row = (row + [""] * self.width)[: self.width]
        self._has_records = True
        for index, unwanted in self.roles.skip.items():
            if loose(row[index]) in unwanted:
                reason = Message("Rows with '{text}' are left out.", text=limits.excerpt(row[index]))
                self.outcome.leave_out(skipped_row(self.sheet, line, row, reason))
                return None
        return row

    def _is_record(self, line: int, row: list[str]) -> bool:
        if any(row[limits.MOST_COLUMNS :]):
            raise limits.refusal(limits.too_many_columns(), self.sheet.place, line)
        for header, cell in zip(self.layout.headers, row, strict=False):
            if len(cell) > limits.LONGEST_CELL:
                self.outcome.add_problem(limits.too_long(), self.sheet.place, line, header)
                return False
        filled = {index: text for index, cell in enumerate(row) if (text := trim(cell))}
        if [fold(text) for text in filled.values()] in self._header_rows or self._repeats_units(filled):
            self._skip(line, row, Message("It repeats the header."))
        elif self._is_total(line, filled):
            self._skip(line, row, Message("It is a total."))
            words = (text for index, text in filled.items() if index == self.roles.date or not _NUMERIC.fullmatch(text))
            self.totals[line] = " ".join(words)
        elif (of_header := self._goes_on_with_header(filled)) or self._is_note(filled):
            self._skip(line, row, Message("It is a note or a heading."))
            self.headings += [] if of_header else [(line, limits.excerpt(" ".join(filled.values())))]
            texts = [filled.get(index, "") for index in self.roles.numbers]
            over_numbers = (unit_in(text) or text for text in texts)
            cause = unit_conflict([*stated_units(filled.values()), *over_numbers], self.roles.units)
            if cause and len(self._unit_changes) < limits.MOST_PROBLEMS:
                self._unit_changes.append((line, cause))
        else:
            return True
        return False

    def _repeats_units(self, filled: Mapping[int, str]) -> bool:
        headers = dict(enumerate(self.layout.headers))
        return all(text == "-" or text.strip("[]()") == unit_in(headers.get(at, "")) for at, text in filled.items())

    def _is_total(self, line: int, filled: Mapping[int, str]) -> bool:
        """A seller's name can begin with รวม too, but a load has a date, a ticket or other words beside it."""
        roles = self.roles
        at = next((i for i, text in filled.items() if sounds_like_total(text) and loose(text) not in roles.names), None)
        if at is None:
            return roles.date is not None and fold(filled.get(roles.date, "")) in _EXTREMES
        exact = fold(filled[at]) in _TOTAL_WORDS
        words = sum(not _NUMERIC.fullmatch(text) for index, text in filled.items() if index != at)
        has_ticket = roles.identity in filled and roles.identity != at
        if roles.date is None:
            if at != min(filled) or words > 1:
                return False
            if exact and "total_rows" not in self.clues.answers:
                return True
        elif at == roles.date or not _is_dated(filled.get(roles.date, "")):
            return exact or at == roles.date or (not has_ticket and words < 2)
        elif has_ticket or not (exact or (" " in filled[at] and at not in roles.free_text)):
            return False
        self._note(Clue.MAYBE_TOTAL, line, filled[at])
        return self.clues.answers.get("total_rows") == "skip"

    def _is_note(self, filled: Mapping[int, str]) -> bool:
        """Words with no date and no amount, such as a signature line."""
        roles, first = self.roles, next(iter(filled.values()))
        if first.startswith("# "):
            return len(filled) < max(self.width, 2)
        if any(_may_be_an_amount(filled.get(index, "")) and index != min(filled) for index in roles.numbers):
            return False
        if roles.date is None:
            return len(filled) == 1 < self.width and (":" in first or first.count(" ") > 1)
        prose = any(" " in text or ":" in text or has_thai(text) for text in filled.values())
        few = len(filled) <= (3 if roles.numbers else 1) and not _NUMERIC.fullmatch(first)
        footnote = len(filled) == 1 and bool(_FOOTNOTE.match(first)) and not is_date(first)
        return prose and few and (footnote or not _is_dated(filled.get(roles.date, "")))

    def _goes_on_with_header(self, filled: Mapping[int, str]) -> bool:
        """A row above the first record that gives the dates' format, or words in place of the numbers."""
        roles = self.roles
        if self._has_records or roles.date is None or any(text[:1].isdigit() for text in filled.values()):
            return False
        date = filled.get(roles.date, "")
        return not _is_dated(date) and bool(DATE_FORMAT.search(date) or filled.keys() & set(roles.numbers))

    def _fits(self, line: int, row: list[str]) -> bool:
        if len(row) > self.width and (any(map(trim, row[self.width :])) or len(row) != self._usual_width):
            cause = Message(
                "This row has {found} cells, but the header has {expected}. Put quotation marks around any value that"
                " holds the separator.",
                found=len(row),
                expected=self.width,
            )
        elif len(row) >= self.width:
            return True
        elif self.sheet.unfinished and line >= self.sheet.size:
            cause = Message("The last row stops part of the way. The file may have been cut short.")
        elif not any(index >= len(row) for index in self.roles.numbers):
            return True
        elif self.clues.answers.get("short_rows") != "refuse":
            self._note(Clue.SHORT_ROW, line, "")
            return True
        else:
            cause = Message(
                "This row has {found} cells, but the header has {expected}.", found=len(row), expected=self.width
            )
        self.outcome.add_problem(cause, self.sheet.place, line)
        return False

    def _note(self, clue: Clue, line: int, text: str) -> None:
        self.clues.found.setdefault(clue, Place(text, self.sheet.place, line))

    def _skip(self, line: int, row: Sequence[str], reason: Message) -> None:
        self.other_lines.add(line)
        self.outcome.add_skipped(skipped_row(self.sheet, line, row, reason))


def _may_be_an_amount(text: str) -> bool:
    """A footer's "Printed: 01/07/2024" is none."""
    return bool(_DIGIT.search(text)) and not _LABELLED.match(text)


def _is_dated(text: str) -> bool:
    return text[:1].isdigit() or (bool(text) and is_date(text, months=True))


def distinct_values(sheets: Sequence[Sheet], mapping: FileMapping, header: str, limit: int = 200) -> dict[str, int]:
    """The first `limit` texts under a header, each with its number of rows. Totals and notes are left out."""
    counts: Counter[str] = Counter()
    further = (layout_like(sheet, mapping) for sheet in chosen_sheets(sheets, mapping)[1:])
    for layout in (first_layout(sheets, mapping), *further):
        if layout and (index := layout.position(header)) is not None:
            date, ticket = (layout.position(mapping.columns.get(name, "\0")) for name in ("date", "ticket"))
            with suppress(InputError):
                for _lines, rows in Body(layout, Roles(date, ticket), Clues(mapping.answers), Outcome()).chunks():
                    for cell, count in Counter(row[index] for row in rows).items():
                        if (text := trim(cell)) and (text in counts or len(counts) < limit):
                            counts[text] += count
    return dict(counts)
