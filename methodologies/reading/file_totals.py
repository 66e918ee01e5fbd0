"""A file's own total rows, held against the rows that they add up."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from functools import cached_property
from itertools import chain, combinations, islice
from math import isqrt
from typing import NamedTuple

from methodologies.engine.text import Message
from methodologies.reading.body import Body
from methodologies.reading.cells import number_in
from methodologies.reading.feed import Feed
from methodologies.reading.numbers import half_step
from methodologies.reading.qualifiers import Kind, qualifiers
from methodologies.reading.questions import Question
from methodologies.reading.stated_units import stated_units
from methodologies.reading.words import fold, tidy, trim, word_pattern

_NOT_A_SUM = {Kind.MONEY, Kind.RUNNING, Kind.PLANNED, Kind.EXTREME}
_AVERAGE = word_pattern(r"average|avg|mean", r"เฉลี่ย")
_COUNT = word_pattern(r"count|trips|loads|tickets|trucks|records|rows|days", r"จำนวน(?:เที่ยว|รายการ|คัน|ใบ|วัน)")
_GRAND = word_pattern(r"grand", r"ทั้งสิ้น|ทั้งหมด")
_COUNTED = ""
_MOST_REASONS = 3
_FURTHEST_HEADING = 2_000


class _Total(NamedTuple):
    """`mark` is its place among the totals and headings of all sheets."""

    value: Decimal
    label: str
    mark: int
    file: str
    line: int


def wrong_total(sheets: Sequence[tuple[Feed, Body]], left_out: Mapping[tuple[str, int], str]) -> Question | None:
    """`left_out` gives the reason for each record that does not count. Sheets with totals are read again."""
    if not any(body.totals for _feed, body in sheets):
        return None
    sums = {header: _Sums() for feed, _body in sheets for header in feed.summed}
    for feed, body, line, row in _rows(sheets):
        for header, index in feed.summed.items():
            value = number_in(row[index], feed.mapping.answers.get("decimal_mark", "")) if index < len(row) else None
            if line in body.other_lines or not line:
                label = body.totals.get(line)
                sums[header].mark(value if label and _adds_up(label) else None, label or "", body.sheet.place, line)
            elif value is not None:
                sums[header].add(value, left_out.get((body.sheet.place, line), _COUNTED))
    for header, own in sums.items():
        if (odd := own.unexplained()) and (odd := _not_of_one_kind(odd, header, own.tolerance, sheets, left_out)):
            message = Message(
                "This row gives a total of {total} under '{header}', but its rows add up to {rows}. Rows may be "
                "missing, or stand twice.",
                total=odd[0].value,
                header=header,
                rows=own.nearest(odd[0]),
            )
            choices = {"rows": Message("The rows are right: go by them")}
            return Question("file_total", message, choices, odd[0].file, odd[0].line)
    return None


def _rows(sheets: Sequence[tuple[Feed, Body]]) -> Iterator[tuple[Feed, Body, int, list[str]]]:
    """Those under the headers. An empty line 0 stands before and after each sheet."""
    for feed, body in sheets:
        rows = islice(enumerate(body.sheet.rows(), 1), feed.layout.last_header_row, None)
        for line, row in chain([(0, [])], rows, [(0, [])]):
            yield feed, body, line, row


def _adds_up(label: str) -> bool:
    text = tidy(label)
    is_count = _COUNT.search(text) and not re.search("[0-9]", text)
    return not (qualifiers(label).kinds & _NOT_A_SUM or _AVERAGE.search(text) or is_count)


class _Sums:
    """One column's running sums, apart for each reason that rows were left out: a total may hold those or not."""

    def __init__(self) -> None:
        self._running: dict[str, Decimal] = defaultdict(Decimal)
        self._marks: list[dict[str, Decimal]] = []
        self._totals: list[_Total] = []
        self._grand_totals: dict[str, list[_Total]] = defaultdict(list)
        self._sheet_ends: list[int] = []
        self._rows = 0

    def add(self, value: Decimal, reason: str) -> None:
        has_room = reason in self._running or reason == _COUNTED or len(self._running) <= _MOST_REASONS
        self._running[reason if has_room else "other"] += value
        self._rows += 1

    def mark(self, value: Decimal | None, label: str, file: str, line: int) -> None:
        if value is not None:
            self._totals.append(_Total(value, label, len(self._marks), file, line))
            self._grand_totals[file] += self._totals[-1:] if _GRAND.search(tidy(label)) else []
        self._sheet_ends += [] if line else [len(self._marks)]
        self._marks.append(dict(self._running))

    @cached_property
    def tolerance(self) -> Decimal:
        """A program adds up the digits that it does not print. Their errors mostly cancel."""
        # A sum has the decimal places of its finest part.
        step = half_step(sum(self._running.values(), Decimal(0)))
        return step * min(self._rows, 2 * isqrt(self._rows) + 1)

    def unexplained(self) -> list[_Total]:
        """Totals of no run of rows, unless together they share out the whole, as a summary by seller does."""
        odd = [
            total for total in self._totals if not any(_agrees(total, run, self.tolerance) for run in self._runs(total))
        ]
        together = sum(total.value for total in odd)
        slack = self.tolerance + sum(half_step(total.value) for total in odd)
        wholes = [whole * times for whole in self._between(0, -1) for times in (1, 2, 3) if len(odd) > times]
        return [] if any(abs(together - whole) <= slack for whole in wholes) else odd

    def nearest(self, total: _Total) -> Decimal:
        runs = filter(None, self._runs(total, counted_only=True))
        return min(runs, key=lambda run: abs(run - total.value), default=Decimal(0))

    def _runs(self, total: _Total, *, counted_only: bool = False) -> Iterator[Decimal]:
        """From the total back to each earlier mark, or on to each later one. A grand total has all above."""
        above: Sequence[int] = range(total.mark - 1, max(total.mark - _FURTHEST_HEADING, 0), -1)
        if self._grand_totals.get(total.file) == [total]:
            above = [mark for mark in self._sheet_ends if mark < total.mark]
        below = range(total.mark + 1, min(total.mark + _FURTHEST_HEADING, len(self._marks)))
        spans = chain(
            [(0, total.mark), (0, -1)], ((mark, total.mark) for mark in above), ((total.mark, mark) for mark in below)
        )
        for first, last in spans:
            yield from islice(self._between(first, last), 1 if counted_only else None)

    def _between(self, first: int, last: int) -> Iterator[Decimal]:
        before, after = self._marks[first], self._marks[last]
        gains = {reason: value - before.get(reason, 0) for reason, value in after.items()}
        counted = gains.pop(_COUNTED, Decimal(0))
        for size in range(len(gains) + 1):
            yield from (counted + sum(others) for others in combinations(gains.values(), size))


def _agrees(total: _Total, rows: Decimal, tolerance: Decimal) -> bool:
    """A total that states a unit of its own is often in tonnes under kilograms."""
    scales = (1, 1000) if stated_units([total.label]) else (1,)
    return any(abs(total.value * scale - rows) <= half_step(total.value) * scale + tolerance for scale in scales)


def _not_of_one_kind(
    totals: list[_Total],
    header: str,
    tolerance: Decimal,
    sheets: Sequence[tuple[Feed, Body]],
    left_out: Mapping[tuple[str, int], str],
) -> list[_Total]:
    """Without those that add up the rows of something that they name, such as a seller, wherever those stand."""
    labels = "|".join(fold(total.label) for total in totals)
    sums: dict[str, Counter[bool]] = defaultdict(Counter)
    for feed, body, line, row in _rows(sheets):
        index = feed.summed.get(header, len(row))
        if line not in body.other_lines and index < len(row):
            value = number_in(row[index], feed.mapping.answers.get("decimal_mark", "")) or 0
            for name in {name for cell in row if trim(cell) and (name := fold(cell)) in labels}:
                sums[name][(body.sheet.place, line) in left_out] += value  # type: ignore[assignment]
    return [
        total
        for total in totals
        if not any(
            name in fold(total.label) and _agrees(total, Decimal(rows), tolerance)
            for name, own in sums.items()
            for rows in (own[False], own.total())
        )
    ]
