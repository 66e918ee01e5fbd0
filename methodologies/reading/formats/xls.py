"""Excel 97-2003 workbooks."""

import io
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

import xlrd
from xlrd.compdoc import CompDoc

from methodologies.reading.dates import EXCEL_EPOCH
from methodologies.reading.formats.archives import damaged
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
from methodologies.reading.limits import refusal


def open_xls(data: bytes, file: str) -> list[Sheet]:
    try:
        _check_chains(data)
        book = xlrd.open_workbook(file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
        epoch = MAC_EPOCH if book.datemode else EXCEL_EPOCH
        codes = {number: each.format_str for number, each in book.format_map.items()}
        writers = [writer_for(style.format_key, codes.get(style.format_key), epoch) for style in book.xf_list]
    except Exception as error:  # xlrd raises whatever a damaged record happens to cause.
        raise refusal(damaged(), file) from error
    check_sheet_count(book.nsheets, file)
    return [
        Sheet(
            f"{file} [{sheet.name}]" if book.nsheets > 1 else file,
            sheet.name,
            partial(_rows, sheet, writers),
            sheet.nrows,
            hidden=bool(sheet.visibility),
        )
        for sheet in book.sheets()
    ]


def _check_chains(data: bytes) -> None:
    """xlrd would follow a loop among the sectors of a small stream for ever."""
    container = CompDoc(data, logfile=io.StringIO())
    seen: set[int] = set()
    for entry in container.dirlist:
        small = entry.name.lower() in ("workbook", "book") and entry.tot_size < container.min_size_std_stream
        sector = entry.first_SID if small else -1
        while sector >= 0:
            if sector in seen:
                raise ValueError("a chain of sectors loops")
            seen.add(sector)
            sector = container.SSAT[sector]


def _rows(sheet: Any, writers: Sequence[Callable[[float], str]]) -> Iterator[list[str]]:
    rows = ([_text(cell, writers) for cell in sheet.row(index)] for index in range(sheet.nrows))
    return fill_merged(rows, [Merge(top, below - 1, left) for top, below, left, _right in sheet.merged_cells])


def _text(cell: Any, writers: Sequence[Callable[[float], str]]) -> str:
    if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
        return (writers[cell.xf_index] if 0 <= cell.xf_index < len(writers) else number_text)(cell.value)
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return "TRUE" if cell.value else "FALSE"
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code.get(cell.value, "#VALUE!"))
    return clipped(str(cell.value))
