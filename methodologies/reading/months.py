"""Sheets with the months across the columns."""

import re
from collections.abc import Sequence
from functools import lru_cache

from methodologies.engine.errors import InputError
from methodologies.engine.text import Message
from methodologies.reading.context import Context
from methodologies.reading.dates import MONTHS, DateParser, common_era, is_date
from methodologies.reading.limits import excerpt
from methodologies.reading.questions import Clues
from methodologies.reading.words import fold, nearest, tidy

_UNIT = re.compile(r" ?[\[(]([^\[\]()]*)[\])]$")
_FIRST_OF_MONTH = re.compile(r"([0-9]{4}-[0-9]{2})-01")
_SUMS = re.compile(r"รวม|ไตรมาส|total|quarter|\bq[1-4]\b|^\([a-z]+\)$")
_YEAR = re.compile(r"(?<![0-9])(?:20|25)[0-9]{2}(?![0-9])")


@lru_cache(maxsize=4096)
def _month_in(header: str) -> str:
    text = _UNIT.sub("", re.sub(r" #[0-9]+$", "", header[:80]))
    return text if not tidy(text).isdigit() and is_date(text, months=True) else ""


def month_columns(headers: Sequence[str]) -> dict[int, str]:
    """The date that each month column stands for, as text, by position."""
    found = {index: text for index, header in enumerate(headers) if (text := _month_in(header))}
    # A spreadsheet stores a header typed as "Jan 2024" as the first of the month.
    if all(_FIRST_OF_MONTH.fullmatch(text) for text in found.values()):
        return {index: text[:-3] for index, text in found.items()}
    return found


def has_year(month: str) -> bool:
    return fold(month) not in MONTHS


def month_units(headers: Sequence[str]) -> set[str]:
    return {found[1] for index in month_columns(headers) if (found := _UNIT.search(headers[index]))}


def year_in(titles: Sequence[str]) -> int | None:
    """The one year that a sheet's titles name."""
    years = {common_era(int(year)) for title in titles for year in _YEAR.findall(tidy(title))}
    return years.pop() if len(years) == 1 else None


def month_fault(headers: Sequence[str], used: Sequence[str], context: Context) -> Message | None:
    """Why the month columns cannot be trusted to be all there, once each."""
    months = month_columns(headers)
    if not months:
        return Message("No header names a month.")
    for index, header in enumerate(headers):
        suspect = min(months) < index < max(months) or nearest(re.sub("[0-9]", "", header), MONTHS)
        if suspect and index not in months and header not in used and not _SUMS.search(header.lower()):
            return Message("'{text}' stands among the months, but is not one.", text=excerpt(header))
    parse = DateParser(context, Clues(), months=True)
    try:
        days = [parse(text) for text in months.values()]
    except InputError as error:
        return error.problems[0].message
    in_order = not all(map(has_year, months.values())) or days in (sorted(days), sorted(days, reverse=True))
    if len(set(days)) < len(days) or not in_order:
        return Message("The months repeat or are out of order. Give each month its own year.")
    return Message("The months are in different units.") if len(month_units(headers)) > 1 else None
