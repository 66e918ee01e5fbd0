"""Excel workbooks, read as a stream.

The fast libraries drop what keeps a number from being misread: whether a cell is a percentage, an error, or a
formula that was never calculated. They also hold a sheet as one grid, which a single far-off cell makes huge.
"""

import posixpath
import re
from collections import deque
from collections.abc import Iterator
from functools import cache, partial
from zipfile import ZipFile

from methodologies.reading.dates import EXCEL_EPOCH
from methodologies.reading.formats.archives import blocks, parse_xml, refusing_damage
from methodologies.reading.formats.sheet import Sheet
from methodologies.reading.formats.stored import (
    MAC_EPOCH,
    Merge,
    check_sheet_count,
    clipped,
    fill_merged,
    number_text,
    writer_for,
)
from methodologies.reading.limits import MEGABYTE, MOST_COLUMNS, MOST_ROWS, refusal, too_many_columns, too_many_rows

WORKBOOK = "xl/workbook.xml"
_MERGE = re.compile(rb'mergeCell ref="([A-Z]{1,3})([0-9]{1,7}):[A-Z]{1,3}([0-9]{1,7})"')
_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")
_BYTES_PER_ROW = 250
_MOST_ELEMENTS = 500_000


def open_xlsx(archive: ZipFile, file: str) -> list[Sheet]:
    with refusing_damage(file):
        book = _Workbook(archive)
        check_sheet_count(len(book.sheets), file)
        sheets = []
        for name, member, hidden in book.sheets:
            place = f"{file} [{name}]" if len(book.sheets) > 1 else file
            size = archive.getinfo(member).file_size // _BYTES_PER_ROW + 1
            sheets.append(Sheet(place, name, partial(book.rows, member, place), size, hidden))
        return sheets


def _elements(archive: ZipFile, member: str) -> list[tuple[str, dict[str, str]]]:
    """Every element of a small part, in order and without namespace prefixes."""
    found: list[tuple[str, dict[str, str]]] = []

    def start(tag: str, attributes: dict[str, str]) -> None:
        if len(found) > _MOST_ELEMENTS:
            raise ValueError("too many elements")
        found.append((_local(tag), {_local(name): value for name, value in attributes.items()}))

    deque(parse_xml(archive, member, start), 0)
    return found


def _local(name: str) -> str:
    return name.rpartition(":")[2]


@cache
def _column_index(letters: str) -> int:
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError(letters)
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(reversed(letters))) - 1


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text) if "_x" in text else text


class _Workbook:
    def __init__(self, archive: ZipFile) -> None:
        self.archive = archive
        links = [each for tag, each in _elements(archive, "xl/_rels/workbook.xml.rels") if tag == "Relationship"]
        members = {each["Id"]: posixpath.normpath(posixpath.join("/xl", each["Target"]))[1:] for each in links}
        parts = {each["Type"].rpartition("/")[2]: members[each["Id"]] for each in links}
        elements = _elements(archive, WORKBOOK)
        settings = {name: value for tag, each in elements if tag.endswith("Pr") for name, value in each.items()}
        self.sheets = [
            (each["name"], members[each["id"]], each.get("state", "visible") != "visible")
            for tag, each in elements
            if tag == "sheet" and each.get("id")
        ]
        # Programs that write formulas without calculating them store 0, and ask for a calculation on opening.
        self.uncalculated = settings.get("fullCalcOnLoad") in ("1", "true")
        epoch = MAC_EPOCH if settings.get("date1904") in ("1", "true") else EXCEL_EPOCH
        styles = _number_formats(_elements(archive, parts["styles"])) if "styles" in parts else []
        writers = {style: writer_for(*style, epoch) for style in set(styles)}
        self.writers = {str(index): writers[style] for index, style in enumerate(styles)}
        self.strings = self._shared_strings(parts["sharedStrings"]) if "sharedStrings" in parts else []
        self._merges: dict[str, list[Merge]] = {}

    def _shared_strings(self, member: str) -> list[str]:
        cells = _Cells(self, "")
        deque(parse_xml(self.archive, member, cells.start, cells.end, cells.text), 0)
        return cells.shared

    def rows(self, member: str, place: str) -> Iterator[list[str]]:
        with refusing_damage(place):
            if member not in self._merges:
                self._merges[member] = list(self._find_merges(member))
            yield from fill_merged(self._stored_rows(member, place), self._merges[member])

    def _find_merges(self, member: str) -> Iterator[Merge]:
        """They are listed after the rows, so they are looked for first."""
        overlap = b""
        for block in blocks(self.archive, member, MEGABYTE):
            for letters, top, bottom in _MERGE.findall(overlap + block):
                if top != bottom:
                    yield Merge(int(top) - 1, int(bottom) - 1, _column_index(letters.decode()))
            overlap = block[-50:]

    def _stored_rows(self, member: str, place: str) -> Iterator[list[str]]:
        cells, given = _Cells(self, place), 0
        for _pause in parse_xml(self.archive, member, cells.start, cells.end, cells.text):
            for line, row in cells.finished:
                yield from ([] for _gap in range(line - given - 1))
                yield row
                given = line
            cells.finished.clear()


def _number_formats(elements: list[tuple[str, dict[str, str]]]) -> list[tuple[int, str | None]]:
    codes: dict[int, str] = {}
    formats, section = [], ""
    for tag, each in elements:
        if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
            section = tag
        elif (section, tag) == ("numFmts", "numFmt"):
            codes[int(each["numFmtId"])] = each.get("formatCode", "")
        elif (section, tag) == ("cellXfs", "xf"):
            formats.append(int(each.get("numFmtId", 0)))
    return [(number, codes.get(number)) for number in formats]


class _Cells:
    """Collects rows, or shared strings, from the parser's events."""

    def __init__(self, book: _Workbook, place: str) -> None:
        self.book, self.place = book, place
        self.finished: list[tuple[int, list[str]]] = []
        self.shared: list[str] = []
        self.row: list[str] = []
        self.cell: dict[str, str] = {}
        self.line, self.column = 0, -1
        self.value, self.formula, self.inside = "", "", ""
        self.phonetic = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.inside = tag = _local(tag) if ":" in tag else tag
        if tag == "c":
            self.cell, self.value, self.formula = attributes, "", ""
            reference = attributes.get("r")
            self.column = _column_index(reference.rstrip("0123456789")) if reference else self.column + 1
        elif tag == "row":
            line = int(attributes.get("r", self.line + 1))
            if line > MOST_ROWS:
                raise refusal(too_many_rows(), self.place)
            if line <= self.line:
                raise ValueError("rows out of order")
            self.line, self.row, self.column = line, [], -1
        elif tag == "f":
            self.formula = "="
        elif tag == "rPh":
            self.phonetic = True

    def text(self, text: str) -> None:
        if len(self.value) + len(self.formula) > MEGABYTE:
            return
        if self.inside == "v" or (self.inside == "t" and not self.phonetic):
            self.value += text
        elif self.inside == "f":
            self.formula += text

    def end(self, tag: str) -> None:
        self.inside, tag = "", _local(tag) if ":" in tag else tag
        if tag == "c":
            if text := self._content():
                self._put(text)
        elif tag == "row" and self.row:
            self.finished.append((self.line, self.row))
        elif tag == "si":
            if len(self.shared) > 4 * MOST_ROWS:
                raise ValueError("too many strings")
            self.shared.append(clipped(_unescaped(self.value)))
            self.value = ""
        elif tag == "rPh":
            self.phonetic = False

    def _put(self, text: str) -> None:
        if self.column >= MOST_COLUMNS:
            raise refusal(too_many_columns(), self.place, self.line)
        if self.column < len(self.row):
            raise ValueError("cells out of order")
        self.row += [""] * (self.column - len(self.row))
        self.row.append(clipped(text))

    def _content(self) -> str:
        kind, value = self.cell.get("t", "n"), self.value
        if self.formula and kind == "n" and (not value or (value == "0" and self.book.uncalculated)):
            return self.formula
        if not value:
            return ""
        if kind == "n":
            return self.book.writers.get(self.cell.get("s", "0"), number_text)(float(value))
        if kind == "s":
            return self.book.strings[int(value)]
        if kind == "b":
            return "TRUE" if value in ("1", "true") else "FALSE"
        return _unescaped(value)
