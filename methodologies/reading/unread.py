"""The columns of a sheet that feed nothing. Each is listed, and one that could change an amount raises a question."""

import re
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from methodologies.engine.columns import Number
from methodologies.engine.errors import InputError, UnitError
from methodologies.engine.meters.columns import MULTIPLIER, TARIFF
from methodologies.engine.text import Message, verbatim
from methodologies.engine.units import conversion
from methodologies.reading.cells import number_in
from methodologies.reading.feed import Feed
from methodologies.reading.limits import excerpt
from methodologies.reading.lookalikes import contrary_words, kinds_of, opposites_of, senses_of, unit_of
from methodologies.reading.multipliers import as_factor, names_a_multiplier
from methodologies.reading.numbers import half_step
from methodologies.reading.outcome import Unread
from methodologies.reading.plan import NO_COLUMN, is_chosen, which_column
from methodologies.reading.qualifiers import Kind, is_unheaded, qualifiers, words_in_title
from methodologies.reading.questions import Question, column_key, question_key
from methodologies.reading.terms import (
    Term,
    fed_numbers,
    has_readings,
    is_weighed,
    number_for,
    rivals_of,
    title_multiplier,
    unread_headers,
)
from methodologies.reading.words import tidy, trim, word_pattern

_NAMES_A_METER = word_pattern(
    r"meters?|instrument|device|channel|feeder|register|tag|serial|logger|sensor|point",
    r"มิเตอร์|มาตร|เครื่องวัด|เครื่องมือ|จุดวัด",
)
_DECIMALS = re.compile(r"[0-9,]+[.,][0-9]+")
_WITH_TIME = re.compile(r" [0-9]{1,2}[:.][0-9]{2}")
_ON_SOME_DAYS = word_pattern(r"holidays?|weekends?|sunday|(?-i:H)|rate.?c", r"วันหยุด")
_NOT_TAKEN_OFF = {Kind.MONEY, Kind.RUNNING, Kind.PLANNED, Kind.EXTREME, Kind.ASIDE}
# Peak is blank on two days in seven.
_USUALLY = 0.85
_SEVERAL = 2
_SAMPLES = 3
_MOST_DAYS_REMEMBERED = 50_000


class _Watch(NamedTuple):
    """The question is asked at the first row in which the column matters."""

    question: Question
    matters: Callable[[list[str]], bool]


def _is_own_use(column: Number, kinds: set[Kind]) -> bool:
    return Kind.DEDUCTION in kinds and Kind.EXPORT in senses_of(column) and Kind.WET not in senses_of(column)


class UnreadColumns:
    def __init__(self, feed: Feed) -> None:
        self._feed, self._layout, self._table, self._mapping = feed, feed.layout, feed.table, feed.mapping
        headers = unread_headers(self._layout, self._mapping)
        self._unread = {header: index for header in headers if (index := self._at(header)) not in feed.months}
        self._samples: dict[str, dict[str, None]] = {header: {} for header in self._unread}
        self._meters: dict[tuple[str, ...], str] = {}
        self._watches = [
            *self._adjustments(),
            *self._multipliers(),
            *self._rivals(),
            *self._meter_names(),
            *self._blank_rates(),
        ]
        self._asked: list[Question] = []

    def look_at(self, rows: Sequence[list[str]]) -> None:
        for header, index in self._unread.items():
            if len(samples := self._samples[header]) < _SAMPLES:
                texts = filter(None, map(trim, dict.fromkeys(row[index] for row in rows)))
                samples |= dict.fromkeys(text for text, _place in zip(texts, range(_SAMPLES), strict=False))
        for watch in list(self._watches):
            if any(map(watch.matters, rows)):
                self._watches.remove(watch)
                self._asked.append(watch.question)

    def listed(self) -> Iterator[Unread]:
        for header in self._unread:
            samples = list(self._samples[header] or dict.fromkeys(self._layout.sample(header)))[:_SAMPLES]
            if samples or not is_unheaded(header):
                shown = tuple(excerpt(text, 30) for text in samples)
                yield Unread(self._layout.sheet.place, header, shown, self._layout.is_hidden(header))

    def questions(self) -> list[Question]:
        """Whether to take a column off the gross comes first: if so, what is left is no longer gross."""
        subtracting = any("subtract" in question.choices for question in self._asked)
        return [*(() if subtracting else self._doubts()), *self._asked]

    def _at(self, header: str) -> int:
        return self._layout.position(header) or 0

    def _number(self, row: list[str], index: int) -> Decimal | None:
        return number_in(row[index], self._mapping.answers.get("decimal_mark", ""))

    def _holds_something(self, index: int, row: list[str]) -> bool:
        return self._number(row, index) not in (None, 0) or row[index].startswith("=")

    def _about(self, header: str, message: Message, choices: dict[str, Message]) -> Question:
        return Question(column_key(header), message, choices, self._layout.sheet.place, self._layout.row, header)

    def _open(self) -> list[str]:
        return [header for header in self._unread if column_key(header) not in self._mapping.answers]

    def _doubts(self) -> Iterator[Question]:
        """Of the columns that are read, those whose header, or the words around it, say that they are another."""
        layout, table = self._layout, self._table
        in_titles = [words_in_title(title) for title in layout.titles]
        for column in fed_numbers(table, self._mapping):
            header = self._mapping.columns[column.name]
            contrary = contrary_words(table, column, header)
            around = " ".join([*layout.under(header), *in_titles])
            if not (qualifiers(f"{header} {around}").kinds & senses_of(column) or is_weighed(column, self._mapping)):
                contrary |= contrary_words(table, column, around)
            if self._feed.terms(column, Term.LESS):
                contrary = {kind: word for kind, word in contrary.items() if kind != Kind.GROSS}
            if contrary and not is_chosen(column, layout, self._mapping):
                message = Message(
                    "The file says '{words}' of the column '{header}'. Does it hold {label}? {help}",
                    words=list(contrary.values()),
                    header=header,
                    label=Message(column.label),
                    help=Message(column.help),
                )
                rivals = {each: verbatim(each) for each in rivals_of(column, layout, table, self._mapping)}
                choices = {header: Message("Yes, as it stands"), **rivals, NO_COLUMN: Message("No")}
                yield Question(question_key(column), message, choices, layout.sheet.place, layout.row, column.name)

    def _rivals(self) -> Iterator[_Watch]:
        layout, table, mapping = self._layout, self._table, self._mapping
        for column in fed_numbers(table, mapping):
            rivals = [] if is_chosen(column, layout, mapping) else rivals_of(column, layout, table, mapping)
            for header in rivals:
                yield _Watch(which_column(column, rivals, layout, mapping), partial(self._differs, column, header))

    def _differs(self, column: Number, header: str, row: list[str]) -> bool:
        """A column that repeats the amount, perhaps rounded or in another unit, changes nothing."""
        index, own = self._unread[header], self._feed.positions[column.name]
        unit, other = unit_of(self._mapping.units.get(column.name, "")), unit_of(header)
        if not self._holds_something(index, row):
            return False
        value, rival = self._number(row, own), self._number(row, index)
        if value is None or rival is None:
            return True
        # With no unit and several times the size, it is what the amount was sold for.
        is_bare = unit_of(self._mapping.columns[column.name]) and not (other or qualifiers(header).rate)
        if is_bare and not is_unheaded(header) and rival > _SEVERAL * value > 0:
            return False
        for target in self._feed.terms(column, Term.PLUS):
            value += self._number(row, self._feed.positions[target]) or 0
        try:
            convert = conversion(other or unit, unit or other)
        except (InputError, UnitError):
            return True
        return abs(convert(rival) - value) > max(convert(half_step(rival)), half_step(value))

    def _adjustments(self) -> Iterator[_Watch]:
        """Columns that may or may not have been taken off the amount already."""
        layout, table = self._layout, self._table
        amounts = [
            each for each in fed_numbers(table, self._mapping) if each.amount and not is_weighed(each, self._mapping)
        ]
        for header in self._open():
            kinds, fitting = kinds_of(table, header), number_for(header, layout, table, self._mapping)
            column = fitting or (
                amounts[0] if amounts and (Kind.DEDUCTION in kinds or unit_of(header) == "%") else None
            )
            if column is None or column not in amounts or kinds & _NOT_TAKEN_OFF:
                continue
            own = self._mapping.columns[column.name]
            rates = (self._mapping.columns[target] for target in self._feed.terms(column, Term.PLUS))
            said = {"header": header, "own": " + ".join([own, *rates])}
            if Kind.DEDUCTION in kinds and self._may_follow_deduction(column, header, in_its_unit=bool(fitting)):
                message = Message(
                    "Is '{own}' what remains after the deduction in '{header}'? A deduction from the price does not "
                    "make the load lighter: Husk needs what was weighed.",
                    **said,
                )
                choices = {"ignore": Message("No, it is what was weighed")}
                choices |= {"add": Message("Yes: add the deduction back")} if fitting else {}
            elif kinds & opposites_of(column) & {Kind.AUXILIARY, Kind.TARE} or (fitting and _is_own_use(column, kinds)):
                if qualifiers(own).kinds & {Kind.NET, Kind.EXPORT}:
                    continue
                message = Message("Has '{header}' already been taken off '{own}'?", **said)
                choices = {"ignore": Message("Yes"), **({"subtract": Message("No: take it off")} if fitting else {})}
            else:
                continue
            yield _Watch(self._about(header, message, choices), partial(self._holds_something, self._at(header)))

    def _may_follow_deduction(self, column: Number, header: str, *, in_its_unit: bool) -> bool:
        """On a ticket, a net weight comes after what was taken off it, unless a further column holds the result."""
        own = self._mapping.columns[column.name]
        has_result = any(Kind.AFTER_DEDUCTION in qualifiers(each).words for each in self._unread)
        comes_after = self._at(own) > self._at(header) or in_its_unit
        return Kind.WET in senses_of(column) and Kind.NET in qualifiers(own).words and comes_after and not has_result

    def _multipliers(self) -> Iterator[_Watch]:
        layout, table, mapping = self._layout, self._table, self._mapping
        by_readings, fed = has_readings(table, mapping), mapping.columns.get(MULTIPLIER.name)
        is_given = MULTIPLIER.name in mapping.constants and not self._feed.terms(MULTIPLIER, Term.TIMES)
        if not table.meters or table.identity in mapping.columns or is_given:
            return
        choices = {"multiply": Message("Yes, multiply them"), "ignore": Message("No, they stand as they are")}
        if fed:
            headers = [] if by_readings or column_key(fed) in mapping.answers else [fed]
        elif mapping.answers.get(question_key(MULTIPLIER)) == NO_COLUMN:
            headers = []
        else:
            of_a_meter = by_readings or TARIFF.name in table.billing
            headers = [
                each for each in self._open() if names_a_multiplier(each, of_a_meter=of_a_meter) and not unit_of(each)
            ]
        for header in headers:
            message = Message("Must the file's values still be multiplied by '{header}'?", header=header)
            yield _Watch(self._about(header, message, choices), partial(self._is_a_multiplier, self._at(header)))
        stated, dates = title_multiplier(layout, table, mapping), mapping.columns.get("date", "\0")
        # A utility's report names the multiplier that it has applied.
        is_report = is_unheaded(dates) or any(_WITH_TIME.search(text) for text in layout.sample(dates)[:1])
        if stated and not (fed or (is_report and not by_readings) or "title_multiplier" in mapping.answers):
            message = Message("Must the file's values still be multiplied by '{header}'?", header=stated)
            yield _Watch(Question("title_multiplier", message, choices, layout.sheet.place), bool)

    def _is_a_multiplier(self, index: int, row: list[str]) -> bool:
        return number_in(as_factor(row[index])) not in (None, 1) or row[index].startswith("=")

    def _blank_rates(self) -> Iterator[_Watch]:
        """A rate is left blank where it did not apply. One that nearly every row has is more likely missing."""
        layout, feed = self._layout, self._feed
        rows = len(layout.sample(self._mapping.columns.get("date", "\0")))
        for column in () if "blank_rates" in self._mapping.answers else fed_numbers(self._table, self._mapping):
            targets = [] if feed.terms(column, Term.CHECK) else feed.terms(column, Term.PLUS)
            for header in (self._mapping.columns[target] for target in (column.name, *targets) if targets):
                if (
                    qualifiers(header).rate
                    and not _ON_SOME_DAYS.search(header)
                    and len(layout.sample(header)) > _USUALLY * rows
                ):
                    message = Message(
                        "'{header}' is blank in a few rows. Was nothing used at that rate?", header=header
                    )
                    question = Question(
                        "blank_rates", message, {"none": Message("Yes, count it as 0")}, layout.sheet.place
                    )
                    yield _Watch(question, partial(self._is_blank, self._at(header)))

    def _is_blank(self, index: int, row: list[str]) -> bool:
        return self._number(row, index) is None and trim(row[index]) != "-"

    def _meter_names(self) -> Iterator[_Watch]:
        """Two meters' records of one day are added up, which is wrong if one only checks the other."""
        layout, table, positions = self._layout, self._table, self._feed.positions
        column = table.by_name.get("instrument")
        if not table.is_log or not column or "instrument" in self._feed.targets or table.identity in positions:
            return
        series = [positions[name] for name in ("date", "date.time", "time", *table.grouping) if name in positions]
        for header in () if is_chosen(column, layout, self._mapping) else self._unread:
            # A meter is also a unit of length.
            is_measured = unit_of(header) not in ("", "m") or any(map(_DECIMALS.fullmatch, layout.sample(header)))
            if _NAMES_A_METER.search(tidy(header)) and not is_measured:
                message = Message(
                    "'{header}' names several meters for the same date. Should each record keep its meter? Husk can "
                    "then tell a check meter, which is not added, from a main one.",
                    header=header,
                )
                choices = {header: Message("Yes"), NO_COLUMN: Message("No, add them all up")}
                question = Question(question_key(column), message, choices, layout.sheet.place, layout.row, header)
                yield _Watch(question, partial(self._is_a_second_meter, series, header))

    def _is_a_second_meter(self, series: Sequence[int], header: str, row: list[str]) -> bool:
        if len(self._meters) > _MOST_DAYS_REMEMBERED:
            self._meters.clear()
        name = trim(row[self._unread[header]])
        return self._meters.setdefault((header, *(row[index] for index in series)), name) != name
