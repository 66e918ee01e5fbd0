"""A cell of a web page. Spreadsheets store its exact value in an attribute, beside the rounded text."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime

from methodologies.reading.dates import is_date
from methodologies.reading.displays import display_of_text
from methodologies.reading.formats.marks import joined_runs
from methodologies.reading.formats.stored import clipped, displayed_text, writer_named
from methodologies.reading.formats.web_styles import Look
from methodologies.reading.limits import LONGEST_CELL

_SPACES = re.compile(r"[ \t\r\n\f\xa0]+")
_BREAK = re.compile(r" *\n[ \n]*")
_PLAIN_NUMBER = re.compile(r"-?[0-9]+(?:\.[0-9]+)?")


@dataclass
class Text:
    """Words as a browser shows them, with runs of white space made one."""

    runs: list[tuple[str, bool]] = field(default_factory=list)
    length: int = 0

    def add(self, text: str, struck: bool = False) -> None:
        text = _SPACES.sub(" ", text)
        self._append(text.lstrip(" ") if not self.runs or self.last in " \n" else text, struck)

    def break_line(self) -> None:
        if self.runs and self.last != "\n":
            self._append("\n", False)

    @property
    def last(self) -> str:
        return self.runs[-1][0][-1] if self.runs else ""

    def joined(self) -> tuple[str, bool]:
        if len(self.runs) == 1:
            return self.runs[0][0].rstrip(" "), self.runs[0][1]
        text, struck = joined_runs(self.runs)
        return _BREAK.sub("\n", text).strip(" \n"), struck

    def _append(self, text: str, struck: bool) -> None:
        # The margin is for the spaces that go at the end, so that text which is too long stays so.
        if text and self.length <= 2 * LONGEST_CELL:
            self.runs.append((text, struck))
            self.length += len(text)


def cell_value(shown: str, attributes: Mapping[str, str], look: Look, epoch: datetime) -> str:
    if error := attributes.get("x:err"):
        return error
    if text := attributes.get("x:str"):
        return shown if "\u0336" in shown else text.removeprefix("'")
    stored = attributes.get("x:num") or attributes.get("sdval")
    if stored:
        code = look.number_format or "".join(attributes.get("sdnum", "").split(";", 2)[2:])
        with suppress(ValueError):
            return _number(float(stored), clipped(shown), code, epoch)
    if "x:num" in attributes and _PLAIN_NUMBER.fullmatch(shown):
        return _number(float(shown), shown, "", epoch)
    return shown or attributes.get("x:fmla", "") * ("x:str" not in attributes)


def _number(value: float, shown: str, code: str, epoch: datetime) -> str:
    if code.lower() not in ("", "general", "@"):
        return writer_named(code, epoch)(value)
    # The formats may be in a file that did not come with the page. The text then tells the kind.
    if shown.endswith("%"):
        return writer_named("0%", epoch)(value)
    if not _PLAIN_NUMBER.fullmatch(shown) and is_date(shown, months=True):
        return writer_named("yyyy-mm-dd", epoch)(value)
    return shown if ":" in shown else displayed_text(value, display_of_text(shown, value))
