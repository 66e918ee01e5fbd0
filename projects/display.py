"""Dates, numbers, areas and the engine's messages in the active language. Needs no database, so reports use it too."""

from datetime import date, datetime
from decimal import ROUND_HALF_UP, Decimal, InvalidOperation, localcontext
from typing import Any
from zoneinfo import ZoneInfo

from django.utils.dates import MONTHS, MONTHS_3
from django.utils.translation import get_language, gettext

from methodologies.engine.dataset import Setup
from methodologies.engine.declarations import Option
from methodologies.engine.errors import Problem
from methodologies.engine.numbers import readable
from methodologies.engine.periods import BUDDHIST_ERA
from methodologies.engine.text import Message

ABSENT = "\N{EN DASH}"

_BANGKOK = ZoneInfo("Asia/Bangkok")
_HECTARES_PER_RAI = Decimal("0.16")


def is_thai() -> bool:
    return (get_language() or "").startswith("th")


def _local(value: date | str) -> date:
    """Stored results hold dates as ISO text; the database gives moments in UTC."""
    if isinstance(value, str):
        value = datetime.fromisoformat(value)
    return value.astimezone(_BANGKOK) if isinstance(value, datetime) and value.tzinfo else value


def year(value: date | int | str | None) -> str:
    if not value:
        return ABSENT
    common_era = value.year if isinstance(value, date) else int(str(value)[:4])
    return str(common_era + BUDDHIST_ERA if is_thai() else common_era)


def month(value: date | str | None) -> str:
    """`Jan 2027`, `ม.ค. 2570`. Text may be a whole date or `2027-01`."""
    if not value:
        return ABSENT
    local = _local(f"{value}-01" if isinstance(value, str) and value.count("-") == 1 else value)
    return f"{MONTHS_3[local.month].title()} {year(local)}"


def day(value: date | str | None) -> str:
    """`1 Jan 2027`, `1 ม.ค. 2570`."""
    if not value:
        return ABSENT
    local = _local(value)
    return f"{local.day} {month(local)}"


def long_day(value: date | str | None) -> str:
    """`1 January 2027`, `1 มกราคม พ.ศ. 2570`."""
    if not value:
        return ABSENT
    local = _local(value)
    era = "พ.ศ. " if is_thai() else ""
    return f"{local.day} {MONTHS[local.month]} {era}{year(local)}"


def moment(value: datetime | str | None) -> str:
    """The day and the time in Bangkok."""
    return f"{day(value)} {_local(value):%H:%M}" if value else ABSENT


def number(value: Decimal | float | str | None, places: int | None = None) -> str:
    """With thousands commas, rounded half up to `places`, or else to seven significant digits. Absent is not zero."""
    if value is None or value == "":
        return ABSENT
    try:
        exact = Decimal(str(value))
        if places is None:
            return readable(exact)
    except InvalidOperation:
        return str(value)
    with localcontext(rounding=ROUND_HALF_UP):
        return format(exact, f"z,.{places}f")


def area(hectares: Decimal | float | str | None) -> str:
    if hectares is None or hectares == "":
        return ABSENT
    if is_thai():
        return f"{number(Decimal(str(hectares)) / _HECTARES_PER_RAI)} ไร่"
    return f"{number(hectares)} ha"


def say(words: Message | Problem | dict[str, Any] | str | None) -> str:
    """An engine message (also as stored JSON), a problem with its place, or a label marked for translation."""
    if not words:
        return ""
    if isinstance(words, Problem):
        words = words.located()
    if isinstance(words, dict):
        words = Message.from_json(words)
    return words.render(gettext, day) if isinstance(words, Message) else gettext(str(words))


def chosen(setup: Setup, option: Option) -> str:
    """What a project has chosen for an option, in words."""
    value = setup.option(option.name)
    return say(option.choices[str(value)]) if option.choices else gettext("Yes") if value else gettext("No")
