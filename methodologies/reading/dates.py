"""Dates and times as people write them, in either era. Times with a zone are moved to Asia/Bangkok."""

import re
from calendar import monthrange
from datetime import date, datetime, time, timedelta

from methodologies.engine.errors import InputError
from methodologies.engine.periods import BUDDHIST_ERA
from methodologies.engine.text import Message
from methodologies.engine.validation import FIRST_YEAR, LAST_YEAR
from methodologies.reading.context import NO_CONTEXT, Context
from methodologies.reading.limits import excerpt, refusal
from methodologies.reading.questions import YEAR, Clue, Clues
from methodologies.reading.words import fold, tidy

EXCEL_EPOCH = datetime(1899, 12, 30)
# Thailand has kept this offset, with no summer time, since 1920.
_BANGKOK = timedelta(hours=7)
# 24:00 ends its own day. As the next day's midnight, it would move a month's or a year's last reading into the next.
_LAST_SECOND = timedelta(days=1, seconds=-1)
_LONGEST = 80

_MONTH_NAMES = (
    "jan january ม.ค. มกราคม มกรา",
    "feb february ก.พ. กุมภาพันธ์ กุมภา",
    "mar march มี.ค. มีนาคม มีนา",
    "apr april เม.ย. เมษายน เมษา",
    "may พ.ค. พฤษภาคม พฤษภา",
    "jun june มิ.ย. มิถุนายน มิถุนา",
    "jul july ก.ค. กรกฎาคม กรกฏาคม กรกฎา",
    "aug august ส.ค. สิงหาคม สิงหา",
    "sep sept september ก.ย. กันยายน กันยา",
    "oct october ต.ค. ตุลาคม ตุลา",
    "nov november พ.ย. พฤศจิกายน พฤศจิกา",
    "dec december ธ.ค. ธันวาคม ธันวา",
)
MONTHS = {fold(name): number for number, names in enumerate(_MONTH_NAMES, 1) for name in names.split()}
_TIME = re.compile(
    r"(?:(?<=[0-9])t|,? |^)(?:เวลา ?|at )?(?P<hour>[0-9]{1,2})(?P<mark>[:.])(?P<minute>[0-9]{2})"
    r"(?:(?P=mark)(?P<second>[0-9]{2})(?:[.,][0-9]{1,9})?)? ?(?:(?P<half>[ap])\.?m\.?|น\.?)? ?"
    r"(?:ict|(?P<utc>z|utc|gmt)? ?(?:(?P<sign>[+-])(?P<hours>[01]?[0-9])(?::?(?P<minutes>[0-5][0-9]))?)?)$"
)
_FILLER = re.compile(
    r"^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?:วัน)?(?:จันทร์|อังคาร|พุธ|พฤหัสบดี|ศุกร์|เสาร์|อาทิตย์)(?:ที่)?)"
    r"|วันที่|เดือน|ปี|(?<=[0-9])(?:st|nd|rd|th)\b|\bof\b"
)
_ERA = re.compile(r"(?P<buddhist>พ\.? ?ศ\.?|\bb\.?e\b\.?)|ค\.? ?ศ\.?|\b(?:a\.?d|c\.?e)\b\.?")
_PART = re.compile(r"[0-9]+|[^0-9\s/,.'-][^0-9/,'-]*")
# As a header or a row of units gives it. A logger writes TS for a time stamp.
DATE_FORMAT = re.compile(
    r"(?<![A-Za-z])(?:(?:dd?|mm?m?|yy(?:yy)?)(?:[/. -](?:dd?|mm?m?|yy(?:yy)?)){2}|yyyymmdd|mm?m?[/-]yy(?:yy)?"
    r"|hh?[:.]mm(?:[:.]ss)?|(?<= )TS$)(?![A-Za-z])|(?<= )\(?วว?/ดด?/ป+",
    re.IGNORECASE,
)
_SERIAL = re.compile(r"[0-9]{5,6}(?:\.[0-9]+)?")


class DateParser:
    """Reads the dates of one column. `year` is the one that the sheet's title gives, for months that have none."""

    def __init__(self, context: Context, clues: Clues, *, months: bool = False, year: int | None = None) -> None:
        self.years, self.clues, self.months, self.year = context.years, clues, months, year
        self._first_month = 0

    def __call__(self, text: str) -> datetime:
        try:
            if len(text) > _LONGEST:
                raise ValueError
            return self._moment(tidy(text).lower().removeprefix("'"))
        except (ValueError, OverflowError, KeyError):
            cause = Message("'{text}' is not a date. Write it like 2024-01-31 or 31/01/2567.", text=excerpt(text))
            raise refusal(cause) from None

    def _moment(self, text: str) -> datetime:
        if _SERIAL.fullmatch(text):
            moment = EXCEL_EPOCH + timedelta(seconds=round(float(text) * 86400))
            moment = moment.replace(year=self._full_year(moment.year))
            if moment.year not in self.years:
                raise ValueError
            return moment
        clock = _TIME.search(text)
        day = self._day(text[: clock.start()] if clock else text, american=bool(clock and clock["half"]))
        return datetime.combine(day, time()) + (_since_midnight(clock) if clock else timedelta())

    def _day(self, text: str, american: bool) -> date:
        marked = _ERA.search(text)
        era = ("buddhist" if marked["buddhist"] else "common") if marked else ""
        parts = _PART.findall(_FILLER.sub(" ", _ERA.sub(" ", text)))
        numbers = [part for part in parts if part.isascii() and part.isdigit()]
        names = [MONTHS[fold(part)] for part in parts if part not in numbers]
        order = self.clues.answers.get("date_order")
        match names, numbers:
            case [], [digits] if len(digits) == len("20240131"):
                year_first = digits[:2] in ("20", "25") and int(digits[4:6]) <= 12
                cut = (digits[:4], digits[4:6], digits[6:]) if year_first else (digits[:2], digits[2:4], digits[4:])
                return self._day("/".join(cut), american)
            case [], [year, month, day] if len(year) == 4:
                return date(self._year(year, era), int(month), int(day))
            case [], [year, month, day] if len(year) == 2 >= len(day) and order == "year_first":
                return date(self._year(year, era), int(month), int(day))
            case [], [first, second, year]:
                self.clues.note_numeric_date(first, second, year)
                full_year = self._year(year, era)
                common_era = int(year) % 100 == full_year % 100
                doubtful = common_era and (american or len(year) == 2)
                return date(full_year, *self._month_and_day(int(first), int(second), common_era, doubtful))
            case [named], [first, second]:
                day, year = (second, first) if len(first) == 4 else (first, second)
                return date(self._year(year, era), named, int(day))
            case [named], [year] if self.months and not (len(year) == 2 and parts[0] == year):
                return _last_day(self._year(year, era), named)
            case [], [first, second] if self.months and 4 in (len(first), len(second)) and not set(".,") & set(text):
                year, month = (first, second) if len(first) == 4 else (second, first)
                return _last_day(self._year(year, era), int(month))
            case [named], [] if self.months:
                return _last_day(self._year_of_sheet(named), named)
        raise ValueError

    def _month_and_day(self, first: int, second: int, common_era: bool, doubtful: bool) -> tuple[int, int]:
        if second <= 12 < first <= 31:
            self.clues.note(Clue.DAY_FIRST)
        elif first <= 12 < second <= 31:
            self.clues.note(Clue.MONTH_FIRST)
        elif doubtful and first != second:
            self.clues.note(Clue.UNCLEAR_ORDER)
        elif common_era:
            self.clues.note(Clue.EITHER_ORDER)
            self.clues.either_order.add((first, second))
        return (first, second) if self.clues.answers.get("date_order") == "month_first" else (second, first)

    def _year(self, digits: str, era: str) -> int:
        if len(digits) == 4:
            return self._full_year(int(digits))
        if len(digits) != 2:
            raise ValueError
        readings = {"common": 2000 + int(digits), "buddhist": 2500 + int(digits) - BUDDHIST_ERA}
        fitting = [name for name, year in readings.items() if year in self.years]
        era = era or (fitting[0] if len(fitting) == 1 else self.clues.answers.get("era", ""))
        if era not in readings:
            self.clues.note(Clue.UNCLEAR_ERA)
        return self._full_year(readings.get(era, readings["common"]))

    def _full_year(self, year: int) -> int:
        # Excel takes a typed 67 for 1967, where the typist meant 2567.
        mistaken = year + 600 - BUDDHIST_ERA
        if 1930 <= year < FIRST_YEAR and mistaken in self.years:
            return mistaken
        if not FIRST_YEAR <= common_era(year) < LAST_YEAR:
            raise refusal(Message("The year {year} is not one in which a project can have records.", year=year))
        return common_era(year)

    def _year_of_sheet(self, month: int) -> int:
        """A title names one year, so it cannot settle a sheet that runs on past December."""
        self._first_month = self._first_month or month
        next_year = month < self._first_month
        answer = self.clues.answers.get("year", "")
        if YEAR.fullmatch(answer):
            return self._full_year(int(answer)) + next_year
        if next_year or not self.year:
            self.clues.note(Clue.NO_YEAR)
        return self.year or self.years[0]


def _last_day(year: int, month: int) -> date:
    return date(year, month, monthrange(year, month)[1])


def _since_midnight(clock: re.Match[str]) -> timedelta:
    hour, minute, second = (int(clock[name] or 0) for name in ("hour", "minute", "second"))
    if minute > 59 or second > 59 or (hour, minute, second) > (24, 0, 0) or (clock["half"] and hour > 12):
        raise ValueError
    if clock["half"]:
        hour = hour % 12 + 12 * (clock["half"] == "p")
    elapsed = timedelta(hours=hour, minutes=minute, seconds=second)
    if clock["utc"] or clock["sign"]:
        offset = timedelta(hours=int(clock["hours"] or 0), minutes=int(clock["minutes"] or 0))
        elapsed += _BANGKOK + (offset if clock["sign"] == "-" else -offset)
    return _LAST_SECOND if hour == 24 and elapsed == timedelta(days=1) else elapsed


def ends_its_day(text: str) -> bool:
    """Whether a date or a time is stamped 24:00."""
    clock = _TIME.search(tidy(text[:_LONGEST]).lower())
    return bool(clock and clock["hour"] == "24" and not clock["utc"] and not clock["sign"])


def common_era(year: int) -> int:
    return year - BUDDHIST_ERA if FIRST_YEAR <= year - BUDDHIST_ERA < LAST_YEAR else year


def is_date(text: str, *, months: bool = False) -> bool:
    try:
        DateParser(NO_CONTEXT, Clues(), months=months)(text)
    except InputError:
        return False
    return not _SERIAL.fullmatch(text.strip())


def parse_moment(text: str, context: Context = NO_CONTEXT) -> datetime:
    """One date by itself, so that nothing else can show how it is meant."""
    clues = Clues()
    moment = DateParser(context, clues)(text)
    if clues.questions(context.years):
        raise refusal(unclear_date(text))
    return moment


def parse_day(text: str, context: Context = NO_CONTEXT) -> date:
    return parse_moment(text, context).date()


def unclear_date(text: str) -> Message:
    return Message("'{text}' can be read in two ways. Write it like 2024-01-31 or 31/01/2567.", text=excerpt(text))
