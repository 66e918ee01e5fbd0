"""Where a rule comes from, and Husk's own reading where the source leaves a doubt."""

from __future__ import annotations

import re
from dataclasses import dataclass

from methodologies.engine.text import Json, Message

_VERSION = re.compile(r",? \(?(v|version )\d.*", re.IGNORECASE)


@dataclass(frozen=True)
class Document:
    """A published text. `equations` counts its numbered equations, all of which must be implemented."""

    name: str
    equations: int = 0

    @property
    def series(self) -> str:
        """Names the text in all its versions: "cdm-am0025" for "CDM AM0025 v11". Published factors store it."""
        title = _VERSION.sub("", self.name)
        return "-".join(re.findall("[a-z0-9]+", title.lower())) or title.encode().hex()[:40]

    def equation(self, number: int | str) -> Citation:
        place = Message("{document}, Equation {number}", document=self.name, number=number)
        return Citation(self, place, str(number))

    def section(self, number: str) -> Citation:
        return Citation(self, Message("{document}, section {number}", document=self.name, number=number))

    def part(self, title: str) -> Citation:
        """A part with no number. Mark the title with `_()`."""
        return Citation(self, Message("{document}, {part}", document=self.name, part=Message(title)))


@dataclass(frozen=True)
class Citation:
    document: Document
    message: Message
    equation_number: str = ""

    def __str__(self) -> str:
        return str(self.message)


RULINGS = Document("Husk")


@dataclass(frozen=True)
class Ruling:
    """This project's reading of a passage that is silent, garbled or at odds with itself."""

    code: str
    place: Citation
    reading: str

    def to_json(self) -> Json:
        return {"code": self.code, "place": self.place.message.to_json(), "reading": self.reading}
