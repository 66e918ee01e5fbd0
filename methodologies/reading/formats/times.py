"""A spreadsheet's dates, times of day and lengths of time, as text."""

import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Literal

from methodologies.reading.dates import EXCEL_EPOCH

_DAY = 86_400
_LAST_SERIAL = 2_900_000
# Excel counts a 29 February 1900, so the days before it lie one nearer to its epoch.
_FALSE_LEAP_DAY = 60
_ELAPSED_FORMATS = {46, 79}
_CLOCK_FORMATS = {*range(18, 22), 32, 33, 45, 47, 75, 76, 78, 80}
_DATE_FORMATS = {*range(14, 23), *range(27, 37), *range(50, 59), *range(71, 82)}
_QUOTED = re.compile(r'"[^"]*"|\\.|[_*].')
_NOT_SHOWN = re.compile(r"\[[^\]]*\]|general", re.IGNORECASE)
_ELAPSED = re.compile(r"\[(?:h+|m+|s+|ช+|น+|ท+)\]", re.IGNORECASE)
_AMOUNT = r"([0-9]{1,12}(?:[.,][0-9]+)?)"
_DURATION = re.compile(rf"(-?)P(?:0+Y)?(?:0+M)?(?:{_AMOUNT}D)?(?:T(?:{_AMOUNT}H)?(?:{_AMOUNT}M)?(?:{_AMOUNT}S)?)?")
_CLOCK = re.compile(r"T?([0-9]{2}):([0-9]{2}):([0-9]{2}(?:\.[0-9]+)?)")


class ElapsedTime(str):
    """Such as `720:00:00`. Unlike a time of day, it is an amount."""


@dataclass(frozen=True)
class TimeFormat:
    """Writes a cell's number of days."""

    kind: Literal["date", "clock", "elapsed"] = "date"
    epoch: datetime = EXCEL_EPOCH

    def text(self, serial: float) -> str | None:
        """None for a number that is no date or time."""
        if not abs(serial) < _LAST_SERIAL:
            return None
        seconds = round(serial * _DAY)
        if self.kind == "elapsed":
            return ElapsedTime("-" * (seconds < 0) + _clock(abs(seconds)))
        if serial < 0:
            return None
        if seconds < _DAY + (self.kind == "clock"):
            return _clock(seconds).zfill(8)
        if seconds < _FALSE_LEAP_DAY * _DAY and self.epoch == EXCEL_EPOCH:
            seconds += _DAY
        return (self.epoch + timedelta(seconds=seconds)).isoformat(" ").removesuffix(" 00:00:00")

    def text_of_iso(self, stored: str) -> str:
        """For a value in ISO 8601. One with a zone, or in no known form, is left for the reader of dates to judge."""
        if found := _DURATION.fullmatch(stored):
            days, hours, minutes, seconds = (float(part.replace(",", ".")) for part in found.groups("0")[1:])
            serial = (days + (hours * 3600 + minutes * 60 + seconds) / _DAY) * (-1 if found[1] else 1)
            of_day = self.kind != "elapsed" and 0 <= round(serial * _DAY) <= _DAY
            return TimeFormat("clock" if of_day else "elapsed").text(serial) or stored
        if found := _CLOCK.fullmatch(stored):
            return self.text_of_iso("PT{}H{}M{}S".format(*found.groups()))
        with suppress(ValueError):
            if not (moment := datetime.fromisoformat(stored)).tzinfo:
                serial = (moment - self.epoch) / timedelta(days=1)
                early = self.epoch == EXCEL_EPOCH and 1 <= serial <= _FALSE_LEAP_DAY
                return self.text(serial - early) or stored
        return stored


def time_format(number: int, code: str, epoch: datetime) -> TimeFormat | None:
    """What one of Excel's number formats shows, if that is a date or a time."""
    unquoted = _QUOTED.sub("", code)
    shown = _NOT_SHOWN.sub("", unquoted).lower()
    built_in = None if shown else number
    if _ELAPSED.search(unquoted) or built_in in _ELAPSED_FORMATS:
        return TimeFormat("elapsed", epoch)
    if built_in in _CLOCK_FORMATS or (re.search("[hsชน]", shown) and not re.search("[dyวดป]|bb|mmm", shown)):
        return TimeFormat("clock", epoch)
    if built_in in _DATE_FORMATS or re.search("[dmyวดป]|bb", shown):
        return TimeFormat("date", epoch)
    return None


def _clock(seconds: int) -> str:
    return f"{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}"
