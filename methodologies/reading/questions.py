"""What is ambiguous in a file. Parsers note clues as they go; only the whole file shows which questions are left."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

from methodologies.engine.columns import Column
from methodologies.engine.periods import BUDDHIST_ERA
from methodologies.engine.text import Message, verbatim
from methodologies.reading.limits import excerpt
from methodologies.reading.words import loose

# By the question's key. Besides these, "year" takes a year, and "<name>_column" the header that holds a column.
# A key that ends in a colon is followed by a header, or by a header and one of its texts.
ANSWERS = {
    "decimal_mark": ("point", "comma"),
    "date_order": ("day_first", "month_first", "year_first"),
    "era": ("buddhist", "common"),
    "ton": ("metric", "other"),
    "mg": ("milligram", "megagram"),
    "pressure": ("gauge", "absolute"),
    "flow_rows": ("hourly", "other"),
    "total_rows": ("skip", "keep"),
    "short_rows": ("blank", "refuse"),
    "split_numbers": ("separate", "refuse"),
    "outgoing_loads": ("skip", "keep"),
    "hidden_sheets": ("skip", "read"),
    "overlapping_sheets": ("read",),
    "net_weight": ("weighed", "stated"),
    "rate_totals": ("rates", "total"),
    "blank_rates": ("none",),
    "title_multiplier": ("multiply", "ignore"),
    "rising_values": ("amounts",),
    "struck_rows": ("skip", "keep"),
    "marked_rows": ("keep",),
    "file_total": ("rows",),
    "column:": ("ignore", "add", "subtract", "multiply", "readings", "amounts"),
    "rows:": ("skip", "keep"),
}
QUESTION_KEYS = (*(key for key in ANSWERS if not key.endswith(":")), "year")
ALL_COLUMNS, OTHER_TEXTS = "sum", "*"
YEAR = re.compile("[0-9]{4}")
_DATES_TO_JUDGE = 100
_LONGEST_IN_A_KEY = 200


@dataclass(frozen=True)
class Question:
    """Answer it by putting one of `choices` into `FileMapping.answers` under `key`."""

    key: str
    message: Message
    choices: Mapping[str, Message]
    file: str = ""
    line: int = 0
    column: str = ""


def question_key(column: Column) -> str:
    return f"{column.name}_column"


def column_key(header: str) -> str:
    return f"column:{header}"


def rows_key(header: str, text: str) -> str:
    return f"rows:{header}={excerpt(loose(text), _LONGEST_IN_A_KEY)}"


def answers_to(key: str) -> tuple[str, ...]:
    """Empty where they depend on the file."""
    return ANSWERS.get("".join(key.partition(":")[:2]), ())


def keep_or_skip() -> dict[str, Message]:
    return {"skip": Message("Leave such rows out"), "keep": Message("Read them as records")}


class Clue(Enum):
    DECIMAL_POINT = auto()
    DECIMAL_COMMA = auto()
    UNCLEAR_POINT = auto()
    UNCLEAR_COMMA = auto()
    DAY_FIRST = auto()
    MONTH_FIRST = auto()
    UNCLEAR_ORDER = auto()
    EITHER_ORDER = auto()
    SHORT_YEAR = auto()
    UNCLEAR_ERA = auto()
    NO_YEAR = auto()
    TON = auto()
    MG = auto()
    PRESSURE = auto()
    FLOW = auto()
    MAYBE_TOTAL = auto()
    SHORT_ROW = auto()
    SPLIT_NUMBER = auto()
    LEFT_HEAVIER = auto()
    DEDUCTED = auto()
    RATES_DIFFER = auto()


class Place(NamedTuple):
    text: str = ""
    file: str = ""
    line: int = 0
    column: str = ""


@dataclass
class Clues:
    """The first place where each clue was seen. Whoever calls a parser says in `place` what it is reading."""

    answers: Mapping[str, str] = field(default_factory=dict)
    found: dict[Clue, Place] = field(default_factory=dict)
    place: Place = field(default_factory=Place)
    either_order: set[tuple[int, int]] = field(default_factory=set)
    short_dates: list[tuple[int, int, int]] = field(default_factory=list)
    numeric_dates: list[tuple[int, int, int]] = field(default_factory=list)

    def note(self, clue: Clue) -> None:
        self.found.setdefault(clue, self.place)

    def note_numeric_date(self, first: str, second: str, last: str) -> None:
        if len(self.numeric_dates) < _DATES_TO_JUDGE:
            self.numeric_dates.append((int(last), int(first), int(second)))
        if len(last) == 2 and len(self.short_dates) < _DATES_TO_JUDGE:
            self.note(Clue.SHORT_YEAR)
            if (parts := (int(first), int(second), int(last))) not in self.short_dates:
                self.short_dates.append(parts)

    def questions(self, years: range, delimiter: str = "", marks_nearby: Collection[Clue] = ()) -> list[Question]:
        """`marks_nearby` are the decimal marks seen in other files of the same folder that have this delimiter."""
        asked = []
        for clue, key, message, choices in self._doubts(years, self._doubtful_number(delimiter, marks_nearby)):
            answer = self.answers.get(key, "")
            if answer not in choices and not (key == "year" and YEAR.fullmatch(answer)):
                text, *place = self.found[clue]
                asked.append(Question(key, Message(message.text, text=excerpt(text)), choices, *place))  # type: ignore[arg-type]
        return asked

    def _doubts(self, years: range, number: Clue | None) -> Iterator[tuple[Clue, str, Message, dict[str, Message]]]:
        if clue := number:
            marks = {"point": Message("A point, as in 1,234.5"), "comma": Message("A comma, as in 1.234,5")}
            yield clue, "decimal_mark", Message("'{text}' can be read in two ways. Which is the decimal mark?"), marks
        orders = {"day_first": Message("Day, month, year"), "month_first": Message("Month, day, year")}
        if self._may_begin_with_year(years):
            orders["year_first"] = Message("Year, month, day")
            yield (
                Clue.SHORT_YEAR,
                "date_order",
                Message("Does the date '{text}' begin with the day or the year?"),
                orders,
            )
        elif clue := self._doubtful_date():
            yield clue, "date_order", Message("Does the date '{text}' begin with the day or the month?"), orders
        for clue, doubt in _doubts_of_one_clue(years).items():
            if clue in self.found:
                yield clue, *doubt

    def _doubtful_number(self, delimiter: str, nearby: Collection[Clue]) -> Clue | None:
        point, comma = Clue.DECIMAL_POINT in self.found, Clue.DECIMAL_COMMA in self.found
        unclear = [clue for clue in (Clue.UNCLEAR_COMMA, Clue.UNCLEAR_POINT) if clue in self.found]
        if comma:
            return next(iter(unclear), Clue.DECIMAL_COMMA if point else None)
        if point or not unclear:
            return None
        # Semicolons between cells suggest decimal commas, so such a file needs something to show otherwise.
        semicolons = delimiter == ";" and set(nearby) != {Clue.DECIMAL_POINT}
        among_commas = Clue.UNCLEAR_COMMA in unclear and Clue.DECIMAL_COMMA in nearby
        return unclear[0] if semicolons or among_commas or len(unclear) > 1 else None

    def _may_begin_with_year(self, years: range) -> bool:
        """24-01-31, 24-02-29, 24-03-31 run in order if the year comes first."""
        dates, short_years = self.short_dates, {each % 100 for year in years for each in (year, year + BUDDHIST_ERA)}
        possible = all(year in short_years and month <= 12 and day <= 31 for year, month, day in dates)
        in_order = dates in (sorted(dates), sorted(dates, reverse=True))
        return len(dates) > 2 and len({each[2] for each in dates}) > 1 and possible and in_order

    def _doubtful_date(self) -> Clue | None:
        if Clue.DAY_FIRST in self.found:
            return None
        suspects = [Clue.MONTH_FIRST, Clue.UNCLEAR_ORDER]
        # The day comes first, unless the dates look like days of one month (7/1, 7/2) or firsts of months (2/1, 3/1).
        firsts, seconds = ({pair[index] for pair in self.either_order} for index in (0, 1))
        # So may dates that run in order only with the month first.
        by_day = [(year, second, first) for year, first, second in self.numeric_dates]
        in_order = self.numeric_dates == sorted(self.numeric_dates) and by_day != sorted(by_day)
        if len(self.either_order) > 2 and (len(seconds) > len(firsts) or seconds == {1} or in_order):
            suspects.append(Clue.EITHER_ORDER)
        return next((clue for clue in suspects if clue in self.found), None)


@lru_cache(maxsize=32)
def _doubts_of_one_clue(years: range) -> dict[Clue, tuple[str, Message, dict[str, Message]]]:
    return {
        Clue.UNCLEAR_ERA: (
            "era",
            Message("The project's periods do not settle the two-digit year in '{text}'. Which era is it in?"),
            {"buddhist": Message("Buddhist era: 67 is 2567"), "common": Message("Common Era: 24 is 2024")},
        ),
        Clue.NO_YEAR: (
            "year",
            Message("'{text}' has no year. In which year is the first month of the sheet?"),
            {str(year): verbatim(f"{year} ({year + BUDDHIST_ERA})") for year in years},
        ),
        Clue.TON: (
            "ton",
            Message("The ton in '{text}' could be a metric, a short or a long one. Is it 1,000 kg?"),
            {"metric": Message("Yes, 1,000 kg"), "other": Message("No")},
        ),
        Clue.MG: (
            "mg",
            Message("Does '{text}' mean milligrams (mg) or megagrams (Mg)?"),
            {"milligram": Message("Milligrams"), "megagram": Message("Megagrams, which are tonnes")},
        ),
        Clue.PRESSURE: (
            "pressure",
            Message("Is the pressure in '{text}' gauge or absolute?"),
            {
                "gauge": Message("Gauge: it reads 0 in the open air"),
                "absolute": Message("Absolute: it reads about 1 bar in the open air"),
            },
        ),
        Clue.FLOW: (
            "flow_rows",
            Message("'{text}' is a flow, not an amount. Does each row stand for one hour?"),
            {"hourly": Message("Yes, one hour"), "other": Message("No")},
        ),
        Clue.MAYBE_TOTAL: (
            "total_rows",
            Message("This row says '{text}', but otherwise looks like a record. Should it be left out as a total?"),
            keep_or_skip(),
        ),
        Clue.SHORT_ROW: (
            "short_rows",
            Message("This row has fewer cells than the header. Are the missing cells those at its end?"),
            {"blank": Message("Yes, they are blank"), "refuse": Message("No, show me such rows")},
        ),
        Clue.SPLIT_NUMBER: (
            "split_numbers",
            Message("'{text}' is read as two cells, but may be one number that lacks quotation marks. Is it two?"),
            {"separate": Message("Yes, they are separate values"), "refuse": Message("No, it is one number")},
        ),
        Clue.LEFT_HEAVIER: (
            "outgoing_loads",
            Message("This truck left heavier than it came. Should it be left out as an outgoing load?"),
            keep_or_skip(),
        ),
        Clue.DEDUCTED: (
            "net_weight",
            Message("The net weight {text} is less than the gross weight less the tare. Which is the load's mass?"),
            {
                "weighed": Message("Gross less tare: the difference is a deduction from the price"),
                "stated": Message("The net weight: the difference is not part of the load"),
            },
        ),
        Clue.RATES_DIFFER: (
            "rate_totals",
            Message("The time-of-use columns of this row do not add up to its total, {text}. Which is right?"),
            {"rates": Message("The time-of-use columns"), "total": Message("The total")},
        ),
    }
