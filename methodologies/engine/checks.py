"""What a verifier would raise, found before they do."""

from __future__ import annotations

import hashlib
import json
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from typing import Any, Literal, TypeAlias

from methodologies.engine.errors import Fix
from methodologies.engine.text import Json, Message

Level: TypeAlias = Literal["error", "warning", "note"]

LEVELS: tuple[Level, ...] = ("error", "warning", "note")


@dataclass(frozen=True)
class Check:
    """An error blocks submission, a warning needs an explanation, a note only informs.

    `period` is the first day of the monitoring period concerned, or None for the whole project.

    What a check is about is read from its `fix`, and from the numbers, dates and users' names in its message.
    `subject` adds the declared names of what the message gives only as a label, such as a column or a source.
    It is None in a check that engine 1 stored.
    """

    level: Level
    code: str
    message: Message
    period: date | None = None
    fix: Fix = field(default_factory=Fix)
    subject: tuple[str, ...] | None = ()

    @cached_property
    def key(self) -> str:
        """What an explanation is attached to. It changes with the facts, and not with their wording.

        Explanations are stored under it and checkpoints sign it, so the way it is made must never change.
        """
        if self.subject is None:
            return self.wording_key
        # Not the fix's dates: they follow the period's end, and those that matter are in the message.
        place = [self.fix.table, sorted(self.fix.where), self.fix.option]
        return _digest([self.code, str(self.period), place, self.subject, _facts(self.message.to_json())])

    @cached_property
    def wording_key(self) -> str:
        """The same for checks that read the same. It was engine 1's key."""
        return _digest([self.code, str(self.period), self.message.to_json()])

    def to_json(self) -> Json:
        described: Json = {
            "level": self.level,
            "code": self.code,
            "message": self.message.to_json(),
            "period": self.period and self.period.isoformat(),
            "fix": self.fix.to_json(),
        }
        return described if self.subject is None else described | {"subject": list(self.subject)}

    @classmethod
    def from_json(cls, data: Json) -> Check:
        period = data["period"] and date.fromisoformat(data["period"])
        message, subject = Message.from_json(data["message"]), tuple(data["subject"]) if "subject" in data else None
        return cls(data["level"], data["code"], message, period, Fix.from_json(data["fix"]), subject)


def distinct(checks: Iterable[Check]) -> list[Check]:
    """Each finding once, under a key of its own.

    Only a check that reads the same about the same subject is a repeat. Others that would share a key are numbered
    in the order raised, and out of how many, so that none takes over an explanation when another one goes.
    """
    found = list({(check.wording_key, check.subject): check for check in checks}.values())
    places: dict[str, list[int]] = defaultdict(list)
    for place, check in enumerate(found):
        places[check.key].append(place)
    for alike in places.values():
        for number, place in enumerate(alike if len(alike) > 1 else (), start=1):
            found[place] = replace(found[place], subject=(*(found[place].subject or ()), f"{number}/{len(alike)}"))
    return found


def _facts(written: Any) -> Any:
    """A message's JSON without its sentences and labels: the numbers, dates and users' text that fill them in."""
    if isinstance(written, list):
        return [facts for part in written if (facts := _facts(part)) not in ({}, [])]
    if isinstance(written, dict) and "text" in written:
        parameters = written.get("params", {}).items()
        return {name: facts for name, part in parameters if (facts := _facts(part)) not in ({}, [])}
    return written


def _digest(described: object) -> str:
    return hashlib.sha256(json.dumps(described, sort_keys=True).encode()).hexdigest()[:16]
