"""What stops a calculation or an import, said so that the user can find the place and mend it."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date

from methodologies.engine.text import Json, Message, verbatim


@dataclass(frozen=True)
class Fix:
    """Where to go to mend something: a table (narrowed by `where` and dates), an option, or the set-up if empty."""

    table: str = ""
    where: tuple[tuple[str, str], ...] = ()
    start: date | None = None
    end: date | None = None
    option: str = ""

    def to_json(self) -> Json:
        return {
            "table": self.table,
            "where": dict(self.where),
            "start": self.start and self.start.isoformat(),
            "end": self.end and self.end.isoformat(),
            "option": self.option,
        }

    @classmethod
    def from_json(cls, data: Json) -> Fix:
        start, end = (data[name] and date.fromisoformat(data[name]) for name in ("start", "end"))
        return cls(data["table"], tuple(sorted(data["where"].items())), start, end, data["option"])


@dataclass(frozen=True)
class Problem:
    """One cause, at one place. `line` is the row of the file, counted from 1."""

    message: Message
    file: str = ""
    line: int = 0
    column: str = ""
    fix: Fix = Fix()

    def located(self) -> Message:
        place = [
            self.file,
            Message("row {line}", line=self.line) if self.line else "",
            Message("column {column}", column=self.column) if self.column else "",
        ]
        known = [part for part in place if isinstance(part, (str, Message)) and part]
        return Message("{place}: {cause}", place=verbatim(*known), cause=self.message) if known else self.message

    def __str__(self) -> str:
        return str(self.located())


class InputError(Exception):
    """The input cannot be used. Carries every problem found, not just the first."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class UnitError(TypeError):
    """An equation combines quantities whose units do not fit: a fault in a methodology, never in the data."""


class DeclarationError(ValueError):
    """Two things share one name, or a term is reported twice: a fault in a methodology, never in the data."""
