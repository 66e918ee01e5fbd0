"""One cell to one value. Files, forms, the paste grid and the API all come through here."""

import re
import unicodedata
from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import partial

from methodologies.engine.columns import (
    Choice,
    Column,
    Day,
    Flag,
    Key,
    Moment,
    Number,
    Reference,
    Text,
    TimeOfDay,
    UnitName,
    Value,
)
from methodologies.engine.errors import InputError, Problem
from methodologies.engine.numbers import ARITHMETIC, plain, rounded
from methodologies.engine.periods import ONE_DAY
from methodologies.engine.tables import Row, Table
from methodologies.engine.text import Message
from methodologies.engine.units import conversion, unit
from methodologies.reading.context import NO_CONTEXT, Context
from methodologies.reading.dates import DateParser, common_era, ends_its_day, is_date, unclear_date
from methodologies.reading.limits import LONGEST_CELL, excerpt, refusal, too_long
from methodologies.reading.numbers import Uncalculated, parse_number, rai_of
from methodologies.reading.questions import Clues
from methodologies.reading.unit_names import is_unit, parse_unit, settled_unit
from methodologies.reading.words import fold, folded, has_thai, nearest, spellings, tidy, trim

_YES = folded("yes|y|true|t|1|✓|✔|ใช่|มี|จริง")
_NO = folded("no|n|false|f|0|✗|ไม่|ไม่ใช่|ไม่มี|เท็จ")
_NO_NUMBER = ("-", "--", "n/a", "na", "null", "none", "ไม่มี", "ไม่มีข้อมูล")
_DASHES = ("-", "–", "—")
_ERROR_CELL = re.compile(r"#(?:N/A|[A-Z]+(?:/0)?[!?]|#+)|Err:[0-9]{3}")
_UNSTORABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_NUMBER_AND_UNIT = re.compile(r"([+-]?[0-9.,' ]*[0-9]) ?([^0-9.,' ].*)")
_CLOCK = re.compile(r"(\d{1,2})(?:[:.](\d\d)(?::(\d\d))?)?(?: ?[-–] ?\d{1,2}[:.]\d\d)?(?: ?น\.?)?")
_TWO_LINES = re.compile(r"\d ?[\r\n]+ ?\d")
_ELAPSED = re.compile(r"([0-9]{1,6}):([0-5][0-9])(?::([0-5][0-9]))?")
_SERIAL_WITH_TIME = re.compile(r"[0-9]{5,6}\.[0-9]+")
_ELAPSED_PLACES = 9
_LONGEST_PLAIN = 30
_ANY_TIME = TimeOfDay("time", "")


class CellParser:
    """Parses the cells of one column. `unit` is that of a Number; None where it is not known yet."""

    def __init__(
        self, column: Column, context: Context, clues: Clues, unit: str | None = None, year: int | None = None
    ) -> None:
        self.column, self.clues, self.unit = column, clues, unit
        self.column_in_percent = isinstance(column, Number) and column.unit == "%"
        self._parse: Callable[[str], Value | None] = str
        match column:
            case Number():
                self._parse = self._number
            case Day():
                # A month stands for its last day only where a record can be a monthly total.
                dates = DateParser(context, clues, months=column.name == "date", year=year)
                self._parse = partial(_first_day, dates) if column.name == "from" else lambda text: dates(text).date()
            case Moment():
                self._parse = DateParser(context, clues)
            case TimeOfDay():
                self._parse = partial(_time_of_day, DateParser(context, Clues(clues.answers), months=True, year=year))
            case Flag():
                self._parse = parse_flag
            case UnitName():
                self._parse = lambda text: parse_unit(text, clues) or None
            case Choice():
                self._parse = partial(parse_choice, choices=column.choices)
            case Key():
                self._parse = partial(_key, column, context.coined)
            case Reference() if column.register in context.keys:
                self._parse = partial(_reference, column, dict.fromkeys(context.keys[column.register], ""))

    def __call__(self, cell: str) -> Value | None:
        """None for a blank. Raises InputError."""
        if len(cell) > LONGEST_CELL:
            raise refusal(too_long())
        if _UNSTORABLE.search(cell):
            raise refusal(Message("This cell holds a control character, which no text can have."))
        text = cell if cell[:1].isalnum() and cell[-1].isalnum() else trim(cell)
        if not isinstance(self.column, Text) and _ERROR_CELL.fullmatch(text):
            raise refusal(Message("This cell holds the spreadsheet error {text}.", text=excerpt(text)))
        takes_no_text = isinstance(self.column, (Number, Day, Moment, Flag))
        if isinstance(cell, Uncalculated) or (takes_no_text and text.startswith("=")):
            cause = Message(
                "This cell holds the formula '{text}' and no result. Open the file in a spreadsheet and save it again.",
                text=excerpt(text),
            )
            raise refusal(cause)
        dash = text in _DASHES and isinstance(self.column, (Day, Moment, Flag, Choice))
        return self._parse(text) if text and not dash else None

    def _number(self, text: str) -> Decimal | None:
        assert isinstance(self.column, Number)
        if tidy(text).lower() in _NO_NUMBER:
            return None
        # Two numbers on two lines of a cell would pass for one with a space between its thousands.
        if _TWO_LINES.search(text):
            raise refusal(Message("'{text}' is not a number.", text=excerpt(text)))
        value = self._amount(text)
        if self.column.name == "year" and not self.column.unit and value in range(10_000):
            value = Decimal(common_era(int(value)))
        if self.unit is not None and (fault := self.column.fault(value, self.unit)):
            raise refusal(fault)
        return value

    def _amount(self, text: str) -> Decimal:
        if self.unit and unit(self.unit).fits(unit("rai")) and (rai := rai_of(text)) is not None:
            if self.unit != "rai":
                raise refusal(self._other_unit(text))
            return rai
        # Without seconds, 12:30 is plain only in a column of hours.
        elapsed = _ELAPSED.fullmatch(tidy(text)) if ":" in text else None
        if elapsed and self.unit and unit(self.unit).fits(unit("h")) and (elapsed[3] or self.unit == "h"):
            hours, minutes, seconds = (int(part or 0) for part in elapsed.groups())
            in_hours = ARITHMETIC.divide(3600 * hours + 60 * minutes + seconds, 3600)
            return Decimal(plain(rounded(conversion("h", self.unit)(in_hours), _ELAPSED_PLACES)))
        digits, written = split_unit(text)
        value = parse_number(digits, self.clues)
        own = parse_unit(written, self.clues) if written else self.unit
        if written and own and "pressure" in self.clues.answers and isinstance(self.column, Number):
            own = settled_unit(own, self.column.unit, self.clues)
        if own == f"{self.unit}/h" and self.clues.answers.get("flow_rows") == "hourly":
            return value
        if own == "%" and self.unit == "" and not self.column_in_percent:
            return conversion("%", "")(value)
        if own != self.unit and not (own == "%" and self.unit is None and self.column_in_percent):
            raise refusal(self._other_unit(text))
        return value

    def _other_unit(self, text: str) -> Message:
        return Message(
            "'{text}' is not in the column's unit, {unit}. Write the number alone, in that unit.",
            text=excerpt(text),
            unit=self.unit or "-",
        )


def _first_day(dates: DateParser, text: str) -> date:
    """What begins at 24:00 has nothing of that day."""
    return dates(text).date() + ONE_DAY * ends_its_day(text)


def _time_of_day(dates: DateParser, text: str) -> str | None:
    """From a time, the start of a span such as 08:00-09:00, an hour's number, or a date with or without a time."""
    if clock := _CLOCK.fullmatch(tidy(text)):
        hour, minute, second = (int(part or 0) for part in clock.groups())
    elif ":" in text or _SERIAL_WITH_TIME.fullmatch(text):
        moment = dates(text if is_date(text) or ":" not in text else f"2000-01-01 {text}")
        hour, minute, second = (24, 0, 0) if ends_its_day(text) else (moment.hour, moment.minute, moment.second)
    elif is_date(text, months=True) or text.isdigit():
        return None
    else:
        raise refusal(Message("Write the time like 14:30."))
    written = f"{hour:02}:{minute:02}" + (f":{second:02}" if second else "")
    if fault := _ANY_TIME.fault(written):
        raise refusal(fault)
    return written


def split_unit(text: str) -> tuple[str, str]:
    """`15,420 kg` as its digits and its unit."""
    found = _NUMBER_AND_UNIT.fullmatch(tidy(text[:100]))
    return (found[1], found[2]) if found and is_unit(found[2]) else (text, "")


def number_in(cell: str, decimal_mark: str = "") -> Decimal | None:
    """For a cell that is only looked at, not stored: its number whatever its unit, or None."""
    if decimal_mark != "comma" and cell.isascii() and cell.replace(".", "", 1).isdigit() and len(cell) < _LONGEST_PLAIN:
        return Decimal(cell)
    try:
        return parse_number(split_unit(cell)[0], Clues({"decimal_mark": decimal_mark})) if cell else None
    except InputError:
        return None


def parse_flag(text: str) -> bool:
    word = fold(text) if tidy(text).strip(".").isalnum() or not text.isascii() else ""
    if word not in _YES | _NO:
        raise refusal(Message("'{text}' is neither yes nor no.", text=excerpt(text)))
    return word in _YES


def parse_choice(text: str, choices: Mapping[str, str]) -> str:
    """A choice is written as its value or as its English or Thai label."""
    if found := _match(text, choices):
        return found
    raise refusal(Message("'{value}' is not one of: {choices}.", value=excerpt(text), choices=list(choices)))


def _match(text: str, labels: Mapping[str, str]) -> str | None:
    if text in labels:
        return text
    spelt, thai = _name(text), has_thai(text)
    by_value = [value for value in labels if _name(value) == spelt]
    found = by_value or [
        value for value, label in labels.items() if label and spelt in map(_name, spellings(label, thai))
    ]
    return found[0] if len(found) == 1 else None


def _name(text: str) -> str:
    """Folded, but plot 1-12 stays apart from plot 11-2."""
    return fold(re.sub(r"(?<=[0-9])[\W_]+(?=[0-9])", "|", tidy(text)))


def _key(column: Key, coined: Collection[str], text: str) -> str:
    if found := _match(text, column.suggestions):
        return found
    own = _coined(text)
    everyday = (name for name, words in column.synonyms.items() if fold(own) in map(fold, words))
    return own if fold(own) in map(fold, coined) else next(everyday, own)


def nearest_name(column: Column, text: str, context: Context) -> str | None:
    """The choice or key of which an unknown text looks like a misspelling."""
    if isinstance(column, Reference):
        return nearest(text, context.keys.get(column.register, ()))
    choices = column.offered if isinstance(column, Choice) else {}
    names = {each: name for name, label in choices.items() for each in (*spellings(label, has_thai(text)), name)}
    return names[found] if (found := nearest(text, names)) else None


def _coined(text: str) -> str:
    """A name of the project's own, so that two spellings that look the same are the same."""
    return " ".join(unicodedata.normalize("NFC", text).split())


def _reference(column: Reference, keys: Mapping[str, str], text: str) -> str | None:
    if (found := _match(text, keys)) or text in _DASHES:
        return found
    cause = Message(
        "'{key}' is not in the table {table}. Add it there, or correct it here.",
        key=excerpt(text),
        table=column.register,
    )
    raise refusal(cause)


def parse_cell(column: Column, text: str, context: Context = NO_CONTEXT, unit: str = "") -> Value | None:
    """A cell by itself; None if it is blank. A number is checked against its limits if its unit is given."""
    clues = Clues()
    known = unit or not isinstance(column, Number) or not (column.unit or column.unit_column)
    value = CellParser(column, context, clues, parse_unit(unit) if known else None)(text)
    if clues.questions(context.years):
        unclear = Message("'{unit}' can mean several units. Write t for 1,000 kg.", unit=excerpt(text))
        raise refusal(unclear_date(text) if isinstance(column, (Day, Moment)) else unclear)
    return value


def parse_row(
    table: Table, texts: Mapping[str, str], units: Mapping[str, str] | None = None, context: Context = NO_CONTEXT
) -> Row:
    """A valid row from texts by column name. Raises InputError with every problem, each naming its column."""
    values: dict[str, Value] = {}
    entered: dict[str, str] = {}
    problems = [
        Problem(Message("This table has no such column."), column=excerpt(name))
        for name in texts
        if name not in table.by_name
    ]
    for column in sorted(table.columns, key=lambda column: isinstance(column, Number)):
        text, own = texts.get(column.name, ""), ""
        try:
            if isinstance(column, Number) and column.unit_column:
                own = str(values.get(column.unit_column, ""))
            elif isinstance(column, Number) and trim(text):
                own = parse_unit((units or {}).get(column.name, ""))
                entered |= {column.name: own} if own else {}
            if (value := parse_cell(column, text, context, own)) is not None:
                values[column.name] = value
        except InputError as error:
            problems += [replace(problem, column=column.name) for problem in error.problems]
    row = Row(values, {name: own for name, own in entered.items() if name in values})
    failed = {problem.column for problem in problems}
    failed |= {column.name for column in table.numbers if column.unit_column in failed}
    failed |= {amount for amount, present in table.reading_of.items() if present in failed}
    # The rules across columns would only trip over the cells that could not be read.
    found = table.cell_problems(row) if problems else table.problems(row)
    if problems := problems + [problem for problem in found if problem.column not in failed]:
        raise InputError(*problems)
    return row
