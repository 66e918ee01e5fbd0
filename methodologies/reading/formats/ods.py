"""OpenDocument spreadsheets."""

import re
from collections import deque
from itertools import islice
from zipfile import ZipFile

from methodologies.reading.displays import display_of_text
from methodologies.reading.formats.archives import blocks, encrypted, is_zero, parse_xml, refusing_damage
from methodologies.reading.formats.grid import Allowance, Grid, sheets_of
from methodologies.reading.formats.marks import Runs
from methodologies.reading.formats.ods_styles import Styles
from methodologies.reading.formats.sheet import Sheet
from methodologies.reading.formats.stored import check_sheet_count, clipped, displayed_text, percent_text
from methodologies.reading.formats.times import TimeFormat
from methodologies.reading.limits import LONGEST_CELL, MEGABYTE, MOST_COLUMNS, refusal
from methodologies.reading.numbers import Uncalculated

CONTENT = "content.xml"
_STYLES = "styles.xml"
_CELLS = ("table:table-cell", "table:covered-table-cell")
_GROUPS = ("table:table-row-group", "table:table-column-group")
_PIECES = ("text:p", "text:h", "text:span")
# Comments, shapes and copies of other files' cells have text and tables of their own.
_ASIDES = ("office:annotation", "draw:", "dr3d:", "table:dde-links", "table:tracked-changes")
_ERROR = re.compile(r"#[^\W\d]\S*|Err:[0-9]{3}")
_REFERENCE = re.compile(r"\[\$?('(?:[^']|'')*'|[^.\[\]]*)\.([^:\[\]]+)(?::\.([^:\[\]]+))?\]")
_SPREADSHEETS = re.compile(rb"<meta:generator>[^<]*(?:Office|Gnumeric|Calligra)")


def open_ods(archive: ZipFile, file: str) -> list[Sheet]:
    content = _Content(file)
    with refusing_damage(file):
        if b"encryption-data" in _start_of(archive, "META-INF/manifest.xml"):
            raise refusal(encrypted(), file)
        if _STYLES in archive.namelist():
            deque(parse_xml(archive, _STYLES, content.styles.start), 0)
        deque(parse_xml(archive, CONTENT, content.start, content.end, content.text), 0)
        return sheets_of(content.grids, file, bool(_SPREADSHEETS.search(_start_of(archive, "meta.xml"))))


def _start_of(archive: ZipFile, member: str) -> bytes:
    return b"".join(islice(blocks(archive, member, MEGABYTE), 1)) if member in archive.namelist() else b""


def _count(attributes: dict[str, str], name: str) -> int:
    return max(int(attributes[name]), 1) if name in attributes else 1


def _as_in_excel(formula: str) -> str:
    def reference(found: re.Match[str]) -> str:
        sheet, first, last = found.groups()
        return (f"{sheet}!" if sheet else "") + first + (f":{last}" if last else "")

    return "=" + _REFERENCE.sub(reference, re.sub("^(?:[a-z]+:)?=?", "", clipped(formula)))


class _Content:
    def __init__(self, file: str) -> None:
        self.allowance, self.styles = Allowance(file), Styles()
        self.grids: list[Grid] = []
        self.column_styles: list[str] = []
        self.collapsed = [False]
        self.row: dict[str, str] = {}
        self.cell: dict[str, str] = {}
        self.runs = Runs()
        self.style = ""
        self.column = self.aside = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if self.aside or tag.startswith(_ASIDES):
            self.aside += 1
        elif tag in _CELLS:
            self.cell, self.style = attributes, self._style_of(attributes)
            self.runs = Runs(self.styles.is_struck("table-cell", self.style))
        elif tag in _PIECES:
            family = "text" if tag == "text:span" else "paragraph"
            self.runs.enter(self.styles.is_struck(family, attributes.get("text:style-name", ""), self.runs.struck))
            if family == "paragraph" and self.runs.length:
                self.runs.add("\n")
        elif tag in ("text:s", "text:tab", "text:line-break"):
            self.text(" " * min(_count(attributes, "text:c"), LONGEST_CELL))
        elif tag == "table:table-row":
            self.row, self.column = attributes, 0
        elif tag == "table:table-column":
            self._add_columns(attributes)
        elif tag in _GROUPS:
            self.collapsed.append(self.collapsed[-1] or attributes.get("table:display") == "false")
        elif tag == "table:table":
            hidden = ("table", attributes.get("table:style-name")) in self.styles.unseen
            self.grids.append(Grid(self.allowance, attributes.get("table:name", ""), hidden))
            self.column_styles = []
            check_sheet_count(len(self.grids), self.allowance.file)
        else:
            self.styles.start(tag, attributes)

    def text(self, text: str) -> None:
        if self.runs.depth and not self.aside:
            self.runs.add(text)

    def end(self, tag: str) -> None:
        if self.aside:
            self.aside -= 1
        elif tag in _CELLS:
            repeats = _count(self.cell, "table:number-columns-repeated")
            if tag == _CELLS[0]:
                self._end_cell(self.grids[-1], repeats)
            self.column += repeats
        elif tag in _PIECES:
            self.runs.leave()
        elif tag == "table:table-row":
            hidden = self._is_hidden("table-row", self.row)
            self.grids[-1].end_row(hidden, _count(self.row, "table:number-rows-repeated"))
        elif tag in _GROUPS:
            self.collapsed.pop()

    def _style_of(self, cell: dict[str, str]) -> str:
        own = cell.get("table:style-name") or self.row.get("table:default-cell-style-name")
        return own or (self.column_styles[self.column] if self.column < len(self.column_styles) else "")

    def _is_hidden(self, family: str, attributes: dict[str, str]) -> bool:
        flat = (family, attributes.get("table:style-name")) in self.styles.unseen
        return flat or self.collapsed[-1] or attributes.get("table:visibility", "visible") != "visible"

    def _add_columns(self, attributes: dict[str, str]) -> None:
        first = len(self.column_styles)
        count = min(_count(attributes, "table:number-columns-repeated"), MOST_COLUMNS - first)
        self.column_styles += [attributes.get("table:default-cell-style-name", "")] * count
        if self._is_hidden("table-column", attributes):
            self.grids[-1].hide_columns(first, count)

    def _end_cell(self, grid: Grid, repeats: int) -> None:
        shown, struck = self.runs.joined()
        text = self._content(shown)
        if "table:formula" in self.cell and not grid.results.has_others and text[:1] not in ("", "="):
            zero = is_zero(self.cell.get("office:value")) and not _ERROR.fullmatch(text)
            for column in range(self.column, min(self.column + repeats, MOST_COLUMNS)):
                grid.results.note(grid.height, column, _as_in_excel(self.cell["table:formula"]), zero)
        grid.put(self.column, text, struck, repeats=repeats, down=_count(self.cell, "table:number-rows-spanned"))

    def _content(self, shown: str) -> str:
        cell = self.cell
        kind = cell.get("calcext:value-type") or cell.get("office:value-type")
        # The standard has no type for an error, so some programs store it as a 0 that shows the error.
        if kind == "error" or _ERROR.fullmatch(shown.strip()):
            return shown.strip() or "#VALUE!"
        match kind:
            case "float" | "currency" if "office:value" in cell:
                value = float(cell["office:value"])
                return displayed_text(value, display_of_text(shown, value))
            case "percentage" if "office:value" in cell:
                return percent_text(float(cell["office:value"]))
            case "date":
                return cell["office:date-value"]
            case "time":
                written = TimeFormat("elapsed" if self.styles.is_elapsed(self.style) else "clock")
                return written.text_of_iso(cell["office:time-value"])
            case "boolean":
                return cell["office:boolean-value"].upper()
        if shown or "office:string-value" in cell or "table:formula" not in cell:
            return shown or cell.get("office:string-value", "")
        # An empty result is stored as no result, or as an empty paragraph.
        empty = self.runs.entered if kind == "string" else kind is None and '""' in cell["table:formula"]
        return "" if empty else Uncalculated(_as_in_excel(cell["table:formula"]))
