"""The kinds of column that a table can declare. Forms, readers, the API and the workbook are made from these."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from datetime import date, datetime
from decimal import Decimal
from difflib import get_close_matches
from typing import ClassVar, Literal, TypeAlias

from methodologies.engine.errors import InputError
from methodologies.engine.text import Message, Parameter
from methodologies.engine.units import conversion, fitting_unit

Value: TypeAlias = str | bool | Decimal | date | datetime
Sense: TypeAlias = Literal["net", "wet", "dry", "export", "import"]

LARGEST_NUMBER = Decimal("1e15")
MOST_DECIMAL_PLACES = 60

_CLOCK = re.compile(r"(?:[01][0-9]|2[0-3]):[0-5][0-9](?::[0-5][0-9])?|24:00")


@dataclass(frozen=True, eq=False)
class Column:
    """`help` says what the value is and where to get it. `aliases` are other headers that people use for it.

    A `billing` column is one of those that `log` adds for meter readings and bills. No equation reads it.
    """

    name: str
    label: str
    _: KW_ONLY
    required: bool = True
    help: str = ""
    aliases: tuple[str, ...] = ()
    billing: bool = False

    # A log is rolled up for each combination of its grouping columns, and only these can filter an aggregate.
    groups: ClassVar[bool] = False

    @property
    def full_label(self) -> Message:
        """What tells it from every other column of its table."""
        return Message(self.label)

    def fault(self, value: Value, unit: str = "") -> Message | None:
        """Why this value cannot stand, if it cannot."""
        return None

    def describe(self, value: Value) -> Parameter:
        return value


@dataclass(frozen=True, eq=False)
class Number(Column):
    """A measured amount, in `unit` ("" for a pure number). Limits are in that unit; a percentage ends at 100.

    With `unit_column`, each row names its unit there, and it must be like `unit` or one of `other_units`.
    `weight` names the column by which a weighted mean may be taken. `metered` values come from an instrument,
    so that a late calibration corrects them. `usual` is a plausible range, outside which a check warns.
    An `amount` grows with the time covered, so a plan shares it out by days; a rate, a share or a level does not.
    `senses` say which of its look-alikes it is, so that a file's gross column is not read for a net one.
    """

    unit: str = ""
    _: KW_ONLY
    symbol: str = ""
    minimum: Decimal | int | None = 0
    maximum: Decimal | int | None = None
    positive: bool = False
    unit_column: str = ""
    other_units: tuple[str, ...] = ()
    weight: str = ""
    metered: bool = False
    amount: bool = False
    usual: tuple[Decimal | int, Decimal | int] | None = None
    senses: tuple[Sense, ...] = ()

    @property
    def highest(self) -> Decimal | int | None:
        return 100 if self.maximum is None and self.unit == "%" else self.maximum

    def declared_unit(self, entered: str) -> str:
        """The unit in which a value entered in `entered` is calculated. Raises InputError if there is none."""
        return fitting_unit(entered, (self.unit, *self.other_units))

    def fault(self, value: Value, unit: str = "") -> Message | None:
        if not isinstance(value, Decimal) or not value.is_finite():
            return Message("This must be a number.")
        if value.copy_abs() >= LARGEST_NUMBER or value.adjusted() < -MOST_DECIMAL_PLACES:
            return Message("This number is too large or too small to be a measurement.")
        try:
            declared = self.declared_unit(unit)
        except InputError as error:
            return error.problems[0].message
        converted = conversion(unit, declared)(value)
        if self.positive and converted <= 0:
            return Message("This must be more than 0.")
        if self.minimum is not None and converted < self.minimum:
            return Message("This cannot be less than {limit}.", limit=f"{self.minimum} {declared}".strip())
        if self.highest is not None and converted > self.highest:
            return Message("This cannot be more than {limit}.", limit=f"{self.highest} {declared}".strip())
        return None


@dataclass(frozen=True, eq=False)
class Text(Column):
    """Free text, such as a ticket number or a source."""


@dataclass(frozen=True, eq=False)
class TimeOfDay(Text):
    """The hour of a record that is dated by its day, as "14:30"."""

    def fault(self, value: Value, unit: str = "") -> Message | None:
        return None if _CLOCK.fullmatch(str(value)) else Message("Write the time like 14:30.")


@dataclass(frozen=True, eq=False)
class Key(Column):
    """A name that the project may coin, such as a fuel or a sample. `suggestions` maps usual names to labels.

    `synonyms` gives, for a usual name, the everyday words that are read as it.
    """

    suggestions: Mapping[str, str] = field(default_factory=dict)
    synonyms: Mapping[str, tuple[str, ...]] = field(default_factory=dict, kw_only=True)
    groups = True

    def nearest(self, text: str) -> str | None:
        """The usual name of which a coined one looks like a misspelling."""
        names = {
            spelling.casefold().strip(): name
            for name, label in self.suggestions.items()
            for spelling in (*self.synonyms.get(name, ()), label, name)
        }
        found = [] if text in self.suggestions else get_close_matches(text.casefold()[:100], names, 1, 0.75)
        return names[found[0]] if found else None

    def describe(self, value: Value) -> Parameter:
        return Message(self.suggestions[value]) if isinstance(value, str) and value in self.suggestions else value


@dataclass(frozen=True, eq=False)
class UnitName(Column):
    """The unit of the Number that names this as its `unit_column`, in the spelling of `units.unit`."""

    groups = True


@dataclass(frozen=True, eq=False)
class Choice(Column):
    """One of a closed list. `choices` maps each value to its label. `blank` is the one that an empty cell means.

    Those that are `unlisted` are accepted, but no drop-down offers them.
    """

    choices: Mapping[str, str] = field(default_factory=dict)
    blank: str = field(default="", kw_only=True)
    unlisted: frozenset[str] = field(default=frozenset(), kw_only=True)
    groups = True

    @property
    def offered(self) -> dict[str, str]:
        return {value: label for value, label in self.choices.items() if value not in self.unlisted}

    def fault(self, value: Value, unit: str = "") -> Message | None:
        if value in self.choices:
            return None
        return Message("'{value}' is not one of: {choices}.", value=str(value), choices=list(self.choices))

    def describe(self, value: Value) -> Parameter:
        return Message(self.choices[value]) if isinstance(value, str) and value in self.choices else value


@dataclass(frozen=True, eq=False)
class Reference(Column):
    """The key of a row in another table, a register."""

    register: str = ""
    groups = True


@dataclass(frozen=True, eq=False)
class Flag(Column):
    """Yes or no. In a formula it is 1 or 0."""

    symbol: str = field(default="", kw_only=True)
    groups = True

    def describe(self, value: Value) -> Parameter:
        return Message(
            "{label}: {answer}", label=Message(self.label), answer=Message("yes") if value else Message("no")
        )


@dataclass(frozen=True, eq=False)
class Day(Column):
    """A date in Asia/Bangkok."""


@dataclass(frozen=True, eq=False)
class Moment(Column):
    """A date and time in Asia/Bangkok, held as a naive datetime."""
