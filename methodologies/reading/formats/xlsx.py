"""Excel workbooks, read as a stream.

The fast libraries drop what keeps a number from being misread: whether a cell is a percentage, an error, or a
formula that was never calculated. They also hold a sheet as one grid, which a single far-off cell makes huge.
"""

import posixpath
import re
from collections import deque
from collections.abc import Callable, Iterator
from functools import cache
from zipfile import ZipFile

from methodologies.engine.text import Message
from methodologies.reading.dates import EXCEL_EPOCH
from methodologies.reading.formats.archives import blocks, is_true, parse_xml, refusing_damage
from methodologies.reading.formats.arithmetic import column_index
from methodologies.reading.formats.results import Results
from methodologies.reading.formats.sheet import Sheet, place_of, unknown_format
from methodologies.reading.formats.stored import MAC_EPOCH, Merge, check_sheet_count, fill_merged
from methodologies.reading.formats.xlsx_cells import Cells, Strings
from methodologies.reading.formats.xlsx_parts import WORKBOOK, Parts
from methodologies.reading.formats.xlsx_styles import Styles, hidden_columns
from methodologies.reading.limits import MEGABYTE, MOST_ROWS, refusal

__all__ = ["WORKBOOK", "open_xlsx"]

_CELL = rb"\$?([A-Za-z]{1,3})\$?([0-9]{1,7})"
_MERGE = re.compile(rb"mergeCell\s[^<>]{0,200}?ref\s*=\s*[\"']%b:%b[\"']" % (_CELL, _CELL))
_ROW = re.compile(rb"row\s(?:[^<>]{0,200}?\s)??r=[\"']([0-9]{1,9})[\"']")
_BYTES_PER_ROW = 250
# The libraries that cannot calculate give themselves out as Excel 2007, whose engine has this number.
_IMITATED_ENGINE = 124_519


def open_xlsx(archive: ZipFile, file: str) -> list[Sheet]:
    with refusing_damage(file):
        parts = Parts(archive)
        main = parts.workbook()
        if main and main.lower().endswith(".bin"):
            raise refusal(Message("This is a binary workbook (.xlsb), which Husk cannot read. Save it as .xlsx."), file)
        if not main or not any(tag == "workbook" for tag, _attributes in parts.elements(main)):
            raise refusal(unknown_format(), file)
        return _Workbook(parts, main, file).sheets


class _Workbook:
    def __init__(self, parts: Parts, main: str, file: str) -> None:
        elements, links = parts.elements(main), parts.links(main)
        linked = {link.kind: link.target for link in links.values()}
        for kind in ("styles", "sharedStrings"):
            if (beside := posixpath.join(posixpath.dirname(main), f"{kind}.xml")) in parts:
                linked.setdefault(kind, beside)
        about = (attributes for tag, attributes in elements if tag in ("workbookPr", "calcPr", "fileVersion"))
        settings = {name: value for attributes in about for name, value in attributes.items()}
        self.asks_for_calculation = is_true(settings.get("fullCalcOnLoad"))
        engine = int(settings["calcId"]) if settings.get("calcId", "").isdecimal() else 0
        self.by_spreadsheet = "calcChain" in linked or settings.get("appName") == "Calc" or engine > _IMITATED_ENGINE
        epoch = MAC_EPOCH if is_true(settings.get("date1904")) else EXCEL_EPOCH
        self.styles = Styles(parts.elements(linked["styles"]) if "styles" in linked else [], epoch)
        self.archive, self.strings = parts.archive, Strings()
        if "sharedStrings" in linked:
            handlers = self.strings.start, self.strings.end, self.strings.text
            deque(parse_xml(self.archive, parts.member(linked["sharedStrings"]), *handlers), 0)
        listed = [attributes for tag, attributes in elements if tag == "sheet" and attributes.get("id")]
        check_sheet_count(len(listed), file)
        self.worksheets: dict[str, _Worksheet] = {}
        self.sheets = []
        for entry in listed:
            name, target = entry["name"], links[entry["id"]].target
            sheet = self.worksheets[name] = _Worksheet(self, parts.member(target), place_of(file, name, len(listed)))
            size = self.archive.getinfo(sheet.member).file_size // _BYTES_PER_ROW + 1
            hidden = entry.get("state", "visible") != "visible"
            columns = hidden_columns(parts.elements(target, until="sheetData"))
            self.sheets.append(Sheet(sheet.place, name, sheet.rows, size, hidden, hidden_columns=columns))

    def vouched_for(self) -> bool:
        return self.by_spreadsheet or any(sheet.results().has_others for sheet in self.worksheets.values())


class _Worksheet:
    def __init__(self, book: _Workbook, member: str, place: str) -> None:
        self.book, self.member, self.place = book, member, place
        self.outline, self.results = cache(self._outline), cache(self._results)
        self.doubts_zeros = cache(self._doubts_zeros)

    def rows(self) -> Iterator[list[str]]:
        with refusing_damage(self.place):
            merges, _in_order = self.outline()
            yield from fill_merged(self.stored_rows(self.doubts_zeros), merges)

    def stored_rows(
        self, doubts_zeros: Callable[[], bool] = bool, results: Results | None = None
    ) -> Iterator[list[str]]:
        cells = Cells(self.place, self.book.styles, self.book.strings.shared, doubts_zeros)
        cells.results = results
        _merges, in_order = self.outline()
        for _pause in parse_xml(self.book.archive, self.member, cells.start, cells.end, cells.text):
            if in_order:
                yield from cells.finished(before=cells.line)
        yield from cells.finished(before=MOST_ROWS + 1)

    def _outline(self) -> tuple[list[Merge], bool]:
        """The merged cells, which are listed after the rows, and whether the rows are in order."""
        merges: list[Merge] = []
        in_order, last, rest = True, [0], b""
        for block in blocks(self.book.archive, self.member, MEGABYTE):
            whole, _bracket, rest = (rest[-MEGABYTE:] + block).rpartition(b">")
            for letters, top, _right, bottom in _MERGE.findall(whole):
                if top != bottom:
                    merges.append(Merge(int(top) - 1, int(bottom) - 1, column_index(letters.decode())))
            lines = [*last, *map(int, _ROW.findall(whole))]
            in_order, last = in_order and lines == sorted(lines), lines[-1:]
        return merges, in_order

    def _results(self) -> Results:
        results = Results()
        for _row in self.stored_rows(results=results):
            if results.has_others:
                break
            results.forget_unchecked()
        return results

    def _doubts_zeros(self) -> bool:
        sheets = {name: sheet.stored_rows for name, sheet in self.book.worksheets.items()}
        return self.book.asks_for_calculation or self.results().never_calculated(
            self.stored_rows, sheets, self.book.vouched_for
        )
