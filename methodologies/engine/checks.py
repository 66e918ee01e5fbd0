"""What a verifier would raise, found before they do."""

from __future__ import annotations

import hashlib
import json
from dataclasses import dataclass, field
from datetime import date
from typing import Literal, TypeAlias

from methodologies.engine.errors import Fix
from methodologies.engine.text import Json, Message

Level: TypeAlias = Literal["error", "warning", "note"]

LEVELS: tuple[Level, ...] = ("error", "warning", "note")


@dataclass(frozen=True)
class Check:
    """An error blocks submission, a warning needs an explanation, a note only informs.

    `period` is the first day of the monitoring period concerned, or None for the whole project.
    """

    level: Level
    code: str
    message: Message
    period: date | None = None
    fix: Fix = field(default_factory=Fix)

    @property
    def key(self) -> str:
        """Stays the same from run to run while the check says the same, so that an explanation can stay with it."""
        described = json.dumps([self.code, str(self.period), self.message.to_json()], sort_keys=True)
        return hashlib.sha256(described.encode()).hexdigest()[:16]

    def to_json(self) -> Json:
        return {
            "level": self.level,
            "code": self.code,
            "message": self.message.to_json(),
            "period": self.period and self.period.isoformat(),
            "fix": self.fix.to_json(),
        }

    @classmethod
    def from_json(cls, data: Json) -> Check:
        period = data["period"] and date.fromisoformat(data["period"])
        return cls(data["level"], data["code"], Message.from_json(data["message"]), period, Fix.from_json(data["fix"]))
