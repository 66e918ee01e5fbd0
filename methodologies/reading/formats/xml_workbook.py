"""Excel 2003 XML, also called SpreadsheetML."""

import re
from collections import deque
from collections.abc import Callable
from typing import NamedTuple

from methodologies.reading.dates import EXCEL_EPOCH
from methodologies.reading.formats.archives import is_true, is_zero, local_name, parse_blocks, refusing_damage
from methodologies.reading.formats.arithmetic import column_letters
from methodologies.reading.formats.grid import Allowance, Grid, sheets_of
from methodologies.reading.formats.marks import Runs
from methodologies.reading.formats.markup import decode_markup
from methodologies.reading.formats.sheet import Sheet
from methodologies.reading.formats.stored import MAC_EPOCH, check_sheet_count, clipped, moment_text, writer_named
from methodologies.reading.limits import DEEPEST_NESTING, MEGABYTE, MOST_COLUMNS
from methodologies.reading.numbers import Uncalculated

_REFERENCE = re.compile(r"\bR(?:\[(-?[0-9]{1,7})\]|([0-9]{1,7}))?C(?:\[(-?[0-9]{1,5})\]|([0-9]{1,5}))?(?![\w(\[])")
# XML allows no control characters, but Excel writes them.
_CONTROL = re.compile(r"[\x01-\x08\x0b\x0c\x0e-\x1f]|&#(?:[1-8]|1[124-9]|2[0-9]|3[01]);")
_NUMBER = re.compile(r"\s*[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?\s*")


class _Style(NamedTuple):
    code: str = ""
    struck: bool = False


def open_xml_workbook(data: bytes, file: str) -> list[Sheet]:
    encoded, book = _CONTROL.sub("\ufffd", decode_markup(data, file).strip()).encode(), _Workbook(file)
    source = (encoded[at : at + MEGABYTE] for at in range(0, len(encoded), MEGABYTE))
    with refusing_damage(file):
        deque(parse_blocks(source, book.start, book.end, book.text, "utf-8"), 0)
        # Programs imitate Excel's own files to the letter, so nothing shows that Excel wrote this one.
        return sheets_of(book.grids, file, by_spreadsheet=False)


def _more(attributes: dict[str, str], name: str) -> int:
    return max(int(attributes.get(name) or 0), 0)


def _position(attributes: dict[str, str], next_free: int) -> int:
    position = int(attributes["Index"]) - 1 if "Index" in attributes else next_free
    if position < next_free:
        raise ValueError("rows or cells out of order")
    return position


def _in_letters(formula: str, row: int, column: int) -> str:
    """`=RC[-1]*2` as the user sees it: `=B2*2`."""

    def reference(found: re.Match[str]) -> str:
        down, line, across, number = found.groups()
        letters = column_letters(max(int(number) - 1 if number else column + int(across or 0), 0))
        return f"{letters}{line or row + 1 + int(down or 0)}"

    return "=" + _REFERENCE.sub(reference, clipped(formula).removeprefix("of:").removeprefix("="))


class _Workbook:
    def __init__(self, file: str) -> None:
        self.allowance, self.epoch = Allowance(file), EXCEL_EPOCH
        self.grids: list[Grid] = []
        self.styles = {"Default": _Style()}
        self.path = [""]
        self.style = self.table_style = self.kind = ""
        self.column_styles: dict[int, str] = {}
        self.row: dict[str, str] = {}
        self.cell: dict[str, str] = {}
        self.column = 0
        self.runs = Runs()
        self.starts: dict[tuple[str, str], Callable[[dict[str, str]], None]] = {
            ("Styles", "Style"): self._start_style,
            ("Style", "NumberFormat"): self._set_format,
            ("Style", "Font"): self._set_font,
            ("Workbook", "Worksheet"): self._start_sheet,
            ("Worksheet", "Table"): self._start_table,
            ("Table", "Column"): self._add_columns,
            ("Table", "Row"): self._start_row,
            ("Row", "Cell"): self._start_cell,
            ("Cell", "Data"): self._start_data,
        }

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = local_name(tag)
        if len(self.path) > DEEPEST_NESTING:
            raise ValueError("nested too deeply")
        if self.runs.depth:
            self.runs.add("\n" if tag.lower() == "br" else "")
            self.runs.enter(self.runs.struck or tag.lower() in ("s", "strike"))
        elif handle := self.starts.get((self.path[-1], tag)):
            handle({local_name(name): value for name, value in attributes.items()})
        elif tag == "Date1904":
            self.epoch = MAC_EPOCH
        self.path.append(tag)

    def text(self, text: str) -> None:
        if self.runs.depth:
            self.runs.add(text)
        elif self.path[-2:] == ["WorksheetOptions", "Visible"] and "Hidden" in text:
            self.grids[-1].hidden = True

    def end(self, _tag: str) -> None:
        tag = self.path.pop()
        if self.runs.depth:
            self.runs.leave()
        elif (self.path[-1], tag) == ("Row", "Cell"):
            self._end_cell(self.grids[-1])
        elif (self.path[-1], tag) == ("Table", "Row"):
            self.grids[-1].end_row(is_true(self.row.get("Hidden")) or is_zero(self.row.get("Height")))
            self.grids[-1].end_row(repeats=_more(self.row, "Span"))

    def _start_style(self, attributes: dict[str, str]) -> None:
        self.style = attributes.get("ID", "")
        self.styles[self.style] = self.styles.get(attributes.get("Parent", ""), self.styles["Default"])

    def _set_format(self, attributes: dict[str, str]) -> None:
        self.styles[self.style] = self.styles[self.style]._replace(code=attributes.get("Format", ""))

    def _set_font(self, attributes: dict[str, str]) -> None:
        self.styles[self.style] = self.styles[self.style]._replace(struck=is_true(attributes.get("StrikeThrough")))

    def _start_sheet(self, attributes: dict[str, str]) -> None:
        self.grids.append(Grid(self.allowance, attributes.get("Name", "")))
        check_sheet_count(len(self.grids), self.allowance.file)

    def _start_table(self, attributes: dict[str, str]) -> None:
        self.table_style, self.column_styles, self.column = attributes.get("StyleID", ""), {}, 0

    def _add_columns(self, attributes: dict[str, str]) -> None:
        first, count = _position(attributes, self.column), 1 + _more(attributes, "Span")
        self.column = first + count
        self.column_styles |= dict.fromkeys(range(first, min(self.column, MOST_COLUMNS)), attributes.get("StyleID", ""))
        if is_true(attributes.get("Hidden")) or is_zero(attributes.get("Width")):
            self.grids[-1].hide_columns(first, count)

    def _start_row(self, attributes: dict[str, str]) -> None:
        grid, self.row, self.column = self.grids[-1], attributes, 0
        grid.end_row(repeats=_position(attributes, grid.height) - grid.height)

    def _start_cell(self, attributes: dict[str, str]) -> None:
        self.cell, self.kind, self.column = attributes, "", _position(attributes, self.column)
        self.runs = Runs(self._cell_style().struck)

    def _start_data(self, attributes: dict[str, str]) -> None:
        self.kind, self.runs = attributes.get("Type", "String"), Runs(self.runs.struck)
        self.runs.enter(self.runs.struck)

    def _cell_style(self) -> _Style:
        name = self.cell.get("StyleID") or self.row.get("StyleID") or self.column_styles.get(self.column)
        return self.styles.get(name or self.table_style, self.styles["Default"])

    def _end_cell(self, grid: Grid) -> None:
        stored, struck = self.runs.joined()
        text = self._content(stored)
        if formula := self.cell.get("Formula"):
            if not text and self.kind != "String":
                text = Uncalculated(_in_letters(formula, grid.height, self.column))
            elif text and not grid.results.has_others and self.column < MOST_COLUMNS:
                grid.results.note(
                    grid.height, self.column, _in_letters(formula, grid.height, self.column), is_zero(stored)
                )
        grid.put(self.column, text, struck, down=1 + _more(self.cell, "MergeDown"))
        self.column += 1 + _more(self.cell, "MergeAcross")

    def _content(self, stored: str) -> str:
        if self.kind == "Number" and _NUMBER.fullmatch(stored):
            return writer_named(self._cell_style().code, self.epoch)(float(stored))
        if self.kind == "DateTime":
            return moment_text(stored, writer_named(self._cell_style().code, self.epoch))
        if self.kind == "Boolean" and stored:
            return "TRUE" if is_true(stored.strip()) else "FALSE"
        return stored or ("#VALUE!" if self.kind == "Error" else "")
