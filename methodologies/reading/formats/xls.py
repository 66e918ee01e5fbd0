"""Excel workbooks from before 2007."""

import io
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from typing import Any

import xlrd

from methodologies.engine.errors import InputError
from methodologies.reading.dates import EXCEL_EPOCH
from methodologies.reading.formats.archives import damaged, encrypted
from methodologies.reading.formats.biff import EncryptedError, read_records
from methodologies.reading.formats.delimited import decode
from methodologies.reading.formats.marks import joined_runs, marked
from methodologies.reading.formats.results import Results
from methodologies.reading.formats.sheet import Sheet, place_of
from methodologies.reading.formats.stored import (
    MAC_EPOCH,
    Merge,
    check_sheet_count,
    clipped,
    fill_merged,
    number_text,
    writer_for,
)
from methodologies.reading.limits import refusal


def open_xls(data: bytes, file: str) -> list[Sheet]:
    try:
        records = read_records(data)
        book = _book(records.stream)
        cells = _Cells(book)
        results = [records.results(book, index) for index in range(book.nsheets)]
    except EncryptedError:
        raise refusal(encrypted(), file) from None
    except Exception as error:  # xlrd raises whatever a damaged record happens to cause.
        raise refusal(damaged(), file) from error
    check_sheet_count(book.nsheets, file)
    stored = {sheet.name: partial(cells.stored_rows, sheet) for sheet in book.sheets()}
    # Nothing in the file says which program wrote it, so a 0 is doubted only if it is shown to be wrong.
    doubted = [
        zeros if zeros.never_calculated(stored[sheet.name], stored, lambda: True) else Results()
        for sheet, zeros in zip(book.sheets(), results, strict=True)
    ]
    return [
        Sheet(
            place_of(file, sheet.name, book.nsheets),
            sheet.name,
            partial(cells.rows, sheet, zeros),
            sheet.nrows,
            hidden=bool(sheet.visibility),
            hidden_columns=frozenset(
                at for at, column in sheet.colinfo_map.items() if column.hidden or not column.width
            ),
        )
        for sheet, zeros in zip(book.sheets(), doubted, strict=True)
    ]


def _book(stream: bytes) -> Any:
    """An old file may not name its code page. xlrd then takes it for Western, where Husk tries Thai first."""
    load = partial(xlrd.open_workbook, file_contents=stream, formatting_info=True, ragged_rows=True)
    book = load(logfile=io.StringIO())
    if book.codepage is None:
        rows = (sheet.row_values(index) for sheet in book.sheets() for index in range(sheet.nrows))
        text = "\n".join(cell for row in rows for cell in row if isinstance(cell, str) and not cell.isascii())
        with suppress(InputError, UnicodeError):
            if text and decode(raw := text.encode("latin-1"), "") == raw.decode("cp874"):
                return load(logfile=io.StringIO(), encoding_override="cp874")
    return book


class _Cells:
    def __init__(self, book: Any) -> None:
        epoch = MAC_EPOCH if book.datemode else EXCEL_EPOCH
        codes = {number: known.format_str for number, known in book.format_map.items()}
        self.writers = [writer_for(style.format_key, codes.get(style.format_key), epoch) for style in book.xf_list]
        self.struck_fonts = {index for index, font in enumerate(book.font_list) if font.struck_out}
        self.struck_styles = {at for at, style in enumerate(book.xf_list) if style.font_index in self.struck_fonts}

    def rows(self, sheet: Any, doubted: Results) -> Iterator[list[str]]:
        rows = doubted.as_formulas(self.stored_rows(sheet)) if doubted.zeros else self.stored_rows(sheet)
        return fill_merged(rows, [Merge(top, below - 1, left) for top, below, left, _right in sheet.merged_cells])

    def stored_rows(self, sheet: Any) -> Iterator[list[str]]:
        hidden = {
            at for at, row in sheet.rowinfo_map.items() if row.hidden or not (row.height or row.has_default_height)
        }
        for index in range(sheet.nrows):
            cells = sheet.row(index)
            row, struck = list(map(self._text, cells)), []
            for column, cell in enumerate(cells) if self.struck_fonts else ():
                whole = cell.xf_index in self.struck_styles
                if runs := sheet.rich_text_runlist_map.get((index, column)):
                    row[column], whole = self._rich_text(row[column], whole, runs)
                if whole:
                    struck.append(column)
            yield marked(row, index in hidden, struck)

    def _rich_text(self, text: str, struck: bool, runs: list[tuple[int, int]]) -> tuple[str, bool]:
        starts = [(0, struck), *sorted((start, font in self.struck_fonts) for start, font in runs)]
        ends = [*(start for start, _struck in starts[1:]), len(text)]
        return joined_runs([(text[start:end], own) for (start, own), end in zip(starts, ends, strict=True)])

    def _text(self, cell: Any) -> str:
        if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
            return (self.writers[cell.xf_index] if 0 <= cell.xf_index < len(self.writers) else number_text)(cell.value)
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return "TRUE" if cell.value else "FALSE"
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code.get(cell.value, "#VALUE!"))
        return clipped(str(cell.value))
