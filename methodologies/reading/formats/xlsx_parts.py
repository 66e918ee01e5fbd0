"""Finding the parts of an Excel workbook in its zip. Names match in any case, and with either kind of slash."""

import posixpath
from typing import NamedTuple
from urllib.parse import unquote
from zipfile import ZipFile

from methodologies.reading.formats.archives import local_name, parse_xml

WORKBOOK = "xl/workbook.xml"
_MOST_ELEMENTS = 500_000

Elements = list[tuple[str, dict[str, str]]]


class Link(NamedTuple):
    kind: str
    target: str


class Parts:
    def __init__(self, archive: ZipFile) -> None:
        self.archive = archive
        self._members: dict[str, set[str]] = {}
        for member in archive.namelist():
            self._members.setdefault(_plain(member), set()).add(member)

    def __contains__(self, name: str) -> bool:
        return _plain(name) in self._members

    def member(self, name: str) -> str:
        """The zip's own name for a part. Raises an error if there is none, or if two could be meant."""
        (member,) = self._members[_plain(name)]
        return member

    def workbook(self) -> str | None:
        main = [link.target for link in self.links("").values() if link.kind == "officeDocument"]
        return next((name for name in (*main, WORKBOOK, "xl/workbook.bin") if name in self), None)

    def links(self, source: str) -> dict[str, Link]:
        folder, name = posixpath.split(_plain(source))
        listing = f"{folder}/_rels/{name}.rels"
        return {
            link.get("Id", ""): Link(
                link.get("Type", "").rpartition("/")[2],
                posixpath.join("/", folder, link.get("Target", "").replace("\\", "/")),
            )
            for tag, link in (self.elements(listing) if listing in self else ())
            if tag == "Relationship"
        }

    def elements(self, name: str, until: str = "") -> Elements:
        """Those of a small part, or of the start of a large one, in order and without namespace prefixes."""
        found: Elements = []
        reached = False

        def start(tag: str, attributes: dict[str, str]) -> None:
            nonlocal reached
            if len(found) > _MOST_ELEMENTS:
                raise ValueError("too many elements")
            reached = reached or local_name(tag) == until
            if not reached:
                found.append((local_name(tag), {local_name(name): value for name, value in attributes.items()}))

        for _pause in parse_xml(self.archive, self.member(name), start):
            if reached:
                break
        return found


def _plain(name: str) -> str:
    return posixpath.normpath("/" + unquote(name).replace("\\", "/")).lstrip("/").lower()
