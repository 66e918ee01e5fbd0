"""OpenDocument spreadsheets. Repeated rows and cells are counted before they are spelt out."""

import re
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, field
from zipfile import ZipFile

from methodologies.reading.displays import display_of_text
from methodologies.reading.formats.archives import parse_xml, refusing_damage
from methodologies.reading.formats.sheet import Sheet
from methodologies.reading.formats.stored import (
    Merge,
    check_sheet_count,
    clipped,
    displayed_text,
    fill_merged,
    percent_text,
)
from methodologies.reading.limits import (
    LONGEST_CELL,
    MOST_CELLS,
    MOST_COLUMNS,
    MOST_ROWS,
    refusal,
    too_many_columns,
    too_many_rows,
)

CONTENT = "content.xml"
_CELLS = ("table:table-cell", "table:covered-table-cell")
_DURATION = re.compile(r"PT([0-9]+)H([0-9]+)M([0-9]+)(?:[.,][0-9]+)?S")


@dataclass
class _Table:
    name: str
    hidden: bool
    height: int = 0
    runs: list[tuple[range, list[str]]] = field(default_factory=list)
    merges: list[Merge] = field(default_factory=list)

    def rows(self) -> Iterator[list[str]]:
        return fill_merged(self._spelt_out(), self.merges)

    def _spelt_out(self) -> Iterator[list[str]]:
        given = 0
        for lines, row in self.runs:
            yield from (list(row) if line in lines else [] for line in range(given, lines.stop))
            given = lines.stop


def open_ods(archive: ZipFile, file: str) -> list[Sheet]:
    content = _Content(file)
    with refusing_damage(file):
        deque(parse_xml(archive, CONTENT, content.start, content.end, content.text), 0)
    return [
        Sheet(
            f"{file} [{table.name}]" if len(content.tables) > 1 else file,
            table.name,
            table.rows,
            table.runs[-1][0].stop if table.runs else 0,
            table.hidden,
        )
        for table in content.tables
    ]


def _count(attributes: dict[str, str], name: str) -> int:
    return max(int(attributes.get(name, 1)), 1)


class _Content:
    def __init__(self, file: str) -> None:
        self.file = file
        self.tables: list[_Table] = []
        self.hidden_styles: set[str] = set()
        self.row: list[str] = []
        self.cell: dict[str, str] = {}
        self.style, self.shown = "", ""
        self.column = self.repeats = self.cells = 0
        self.in_paragraph = self.in_comment = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in _CELLS:
            self.cell, self.shown = attributes, ""
        elif tag == "text:p" and not self.in_comment:
            self.in_paragraph = True
            self.text("\n" if self.shown else "")
        elif tag in ("text:s", "text:tab", "text:line-break"):
            self.text(" " * min(_count(attributes, "text:c"), LONGEST_CELL))
        elif tag == "office:annotation":
            self.in_comment = True
        elif tag == "table:table-row":
            self.row, self.column, self.repeats = [], 0, _count(attributes, "table:number-rows-repeated")
        elif tag == "table:table":
            hidden = attributes.get("table:style-name") in self.hidden_styles
            self.tables.append(_Table(attributes.get("table:name", ""), hidden))
            check_sheet_count(len(self.tables), self.file)
        elif tag == "style:style":
            self.style = attributes.get("style:name", "")
        elif tag == "style:table-properties" and attributes.get("table:display") == "false":
            self.hidden_styles.add(self.style)

    def text(self, text: str) -> None:
        if self.in_paragraph and len(self.shown) <= LONGEST_CELL:
            self.shown += text

    def end(self, tag: str) -> None:
        if tag in _CELLS:
            self._end_cell(self.tables[-1], self._content() if tag == _CELLS[0] else "")
        elif tag == "text:p":
            self.in_paragraph = False
        elif tag == "office:annotation":
            self.in_comment = False
        elif tag == "table:table-row":
            self._end_row(self.tables[-1])

    def _end_cell(self, table: _Table, text: str) -> None:
        repeats = _count(self.cell, "table:number-columns-repeated")
        if text:
            if self.column + repeats > MOST_COLUMNS:
                raise refusal(too_many_columns(), self.file, table.height + 1)
            self.row += [""] * (self.column - len(self.row)) + [clipped(text)] * repeats
            if (spanned := _count(self.cell, "table:number-rows-spanned")) > 1:
                table.merges.append(Merge(table.height, table.height + spanned - 1, self.column))
        self.column += repeats

    def _end_row(self, table: _Table) -> None:
        table.height += self.repeats
        if self.row:
            self.cells += self.repeats * len(self.row)
            if table.height > MOST_ROWS or self.cells > MOST_CELLS:
                raise refusal(too_many_rows(), self.file)
            table.runs.append((range(table.height - self.repeats, table.height), self.row))

    def _content(self) -> str:
        match self.cell.get("calcext:value-type") or self.cell.get("office:value-type"):
            case "float" | "currency":
                value = float(self.cell["office:value"])
                return displayed_text(value, display_of_text(self.shown, value))
            case "percentage":
                return percent_text(float(self.cell["office:value"]))
            case "date":
                return self.cell["office:date-value"]
            case "time" if found := _DURATION.fullmatch(self.cell["office:time-value"]):
                return ":".join(found.groups())
            case "boolean":
                return self.cell["office:boolean-value"].upper()
            case None if "table:formula" in self.cell:
                return self.shown or ("" if '""' in self.cell["table:formula"] else "=" + self.cell["table:formula"])
        return self.shown or self.cell.get("office:string-value", "")
