"""The records of an Excel 97-2003 workbook, for what xlrd does not tell or cannot take."""

import io
import re
import struct
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from xlrd.compdoc import EOCSID, SIGNATURE, CompDoc
from xlrd.formula import FMLA_TYPE_CELL, decompile_formula

from methodologies.reading.formats.results import Results
from methodologies.reading.formats.stored import clipped
from methodologies.reading.limits import MOST_SHEETS

# Excel 2 to 4 wrote records with no container around them, and so do many small programs.
_BARE = re.compile(rb"\x09[\x00\x02\x04\x08][\x04\x06\x08\x10]\x00..(?:[\x05\x10]\x00|\x00\x01)", re.DOTALL)
_FORMULA, _PASSWORD, _SHEET, _STRINGS, _STRING_CELL, _START = 0x06, 0x2F, 0x85, 0xFC, 0xFD, 0x809
_ZERO, _EMPTY = bytes(8), b"\x03\x00\x00\x00\x00\x00\xff\xff"
_HEADER = struct.Struct("<HH")


class EncryptedError(Exception):
    pass


def is_xls(data: bytes) -> bool:
    return data.startswith(SIGNATURE[:4]) or bool(_BARE.match(data))


@dataclass
class Records:
    """`formulas` has each worksheet's, by its place among the worksheets."""

    stream: bytes
    formulas: dict[int, list[bytes]] = field(default_factory=dict)

    def results(self, book: Any, sheet: int) -> Results:
        """Some programs store empty text where others store 0."""
        formulas, results = self.formulas.get(sheet, []), Results()
        if all(record[6:14] in (_ZERO, _EMPTY) for record in formulas):
            for record in formulas:
                row, column = _HEADER.unpack_from(record)
                results.note(row, column, _formula_text(book, record, row, column), is_zero=True)
        return results


def read_records(data: bytes) -> Records:
    """Mends the count of shared strings, which Excel ignores and some programs get wrong."""
    stream = _workbook_stream(data) if data.startswith(SIGNATURE[:4]) else data
    records = Records(stream)
    starts: dict[int, int] = {}
    strings = count_at = 0
    sheet = -1
    for kind, at, end in _records(stream):
        if kind == _STRING_CELL:
            strings = max(strings, int.from_bytes(stream[at + 6 : at + 10], "little") + 1)
        elif kind == _FORMULA and sheet >= 0:
            records.formulas.setdefault(sheet, []).append(stream[at:end])
        elif kind == _START:
            sheet = starts.get(at - _HEADER.size, sheet)
        elif kind == _SHEET and stream[at + 5 : at + 6] == b"\x00":
            starts[int.from_bytes(stream[at : at + 4], "little")] = len(starts)
        elif kind == _STRINGS and not count_at:
            count_at = at + 4
        elif kind == _PASSWORD and sheet < 0:
            raise EncryptedError
    if count_at and strings:
        records.stream = stream[:count_at] + struct.pack("<i", strings) + stream[count_at + 4 :]
    return records


def _records(stream: bytes) -> Iterator[tuple[int, int, int]]:
    at, last = 0, len(stream) - _HEADER.size
    while at <= last:
        kind, size = _HEADER.unpack_from(stream, at)
        at += _HEADER.size + size
        yield kind, at - size, at


def _workbook_stream(data: bytes) -> bytes:
    container = _container(data)
    if any(entry.name == "EncryptedPackage" for entry in container.dirlist):
        raise EncryptedError
    books = [entry for entry in container.dirlist if entry.name.lower() in ("workbook", "book")]
    if len(books) > MOST_SHEETS:
        raise ValueError("too many workbooks")
    for entry in books:
        if entry.tot_size < container.min_size_std_stream:
            # xlrd would follow a loop among the sectors of a small stream for ever.
            _chain_length(container.SSAT, entry.first_SID)
    for name in ("Workbook", "Book"):
        memory, start, size = container.locate_named_stream(name)
        if memory:
            return bytes(memory[start : start + size])
    raise ValueError("no workbook")


def _container(data: bytes) -> Any:
    """Some programs miscount the sectors of the table of small streams, so they are counted again."""

    def opened(first: int, count: int) -> Any:
        return CompDoc(data[:60] + struct.pack("<ii", first, count) + data[68:], logfile=io.StringIO())

    first, count = struct.unpack_from("<ii", data, 60)
    with suppress(AssertionError):
        return opened(first, count)
    return opened(first, _chain_length(opened(EOCSID, 0).SAT, first))


def _chain_length(following: list[int], sector: int) -> int:
    for length in range(len(following) + 1):
        if sector < 0:
            return length
        sector = following[sector]
    raise ValueError("a chain of sectors loops")


def _formula_text(book: Any, record: bytes, row: int, column: int) -> str:
    try:
        size = int.from_bytes(record[20:22], "little")
        text = decompile_formula(book, record[22:], size, FMLA_TYPE_CELL, browx=row, bcolx=column)
    except Exception:  # xlrd knows only some of what a formula can hold.
        text = None
    return clipped(f"={text or '…'}")
