"""CSV and its relatives, in the encodings that Thai computers write."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import groupby, islice

from methodologies.engine.text import Message
from methodologies.reading.formats.sheet import HEAD_ROWS, Sheet, unknown_format
from methodologies.reading.limits import MOST_ROWS, refusal, too_long, too_many_columns, too_many_rows

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# Where two fit alike the comma loses, as it is also found inside numbers.
_DELIMITERS = "\t;|,"
_THAI_IN_UTF8 = re.compile(rb"(?:\xe0[\xb8\xb9][\x80-\xbf]){3}")
_SAMPLE = 1 << 18
# A spreadsheet may pad each row with empty cells as far as this.
_WIDEST_SHEET = 16_384
_LONGEST_LINE = 1 << 20


def decode(data: bytes, file: str) -> str:
    """By the byte-order mark, else strict UTF-8, else cp874. Detectors guess wrongly on short Thai files."""
    encodings = [encoding for mark, encoding in _MARKS.items() if data.startswith(mark)][:1]
    start = data[:2000]
    if not encodings and start.count(0) > len(start) // 8:
        encodings = ["utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"]
    line = 0
    for encoding in encodings or ("utf-8", "cp874"):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError as error:
            line = data.count(b"\n", 0, error.start) + 1
            if _THAI_IN_UTF8.search(data):
                break
        else:
            if "\x00" in text:
                raise refusal(unknown_format(), file)
            if encoding == "cp874" and (stray := _stray_marks(text[:_SAMPLE])):
                line = text.count("\n", 0, stray) + 1
                break
            return text.lstrip("\ufeff").rstrip("\x1a")
    cause = Message("The text is damaged here, or its encoding is not UTF-8, UTF-16 or Thai (cp874).")
    raise refusal(cause, file, line)


def _stray_marks(text: str) -> int:
    """Where Thai vowel and tone marks first sit on Latin letters, if they often do: that is another code page."""
    strays = [found.end() for found in re.finditer("[A-Za-z][\u0e31\u0e34-\u0e3a\u0e47-\u0e4e]", text)]
    return strays[0] if strays and len(strays) * 30 > len(re.findall("[\u0e01-\u0e2e]", text)) else 0


def open_delimited(data: bytes, file: str) -> Sheet:
    text = decode(data, file)
    if text[:200].lstrip().lower().startswith(("<?xml", "<html", "<!doctype", "<table", "<meta", "%pdf")):
        raise refusal(Message("This is a web page or a document. Save its table as .xlsx or CSV."), file)
    size = max(text.count("\n"), text.count("\r")) + 1
    if size > MOST_ROWS + HEAD_ROWS:
        raise refusal(too_many_rows(), file)
    declared = re.match(r'"?sep=([\t;|,])"?(?=[\r\n])', text, re.IGNORECASE)
    text = text[declared.end() :] if declared else text
    sample = text[:_SAMPLE]
    delimiter = declared[1] if declared else max(_DELIMITERS, key=lambda each: _longest_even_run(sample, each))
    encoded = text.encode()
    if _has_endless_line(encoded):
        raise refusal(too_many_columns() if sample.count(delimiter) > len(sample) // 100 else too_long(), file)
    unfinished = not text.endswith(("\n", "\r"))
    return Sheet(file, "", lambda: _rows(encoded, delimiter, file), size, False, delimiter, unfinished)


def _has_endless_line(data: bytes) -> bool:
    """Found before parsing, since such a line would be split into millions of cells at once."""
    blocks = range(0, len(data) - _LONGEST_LINE, _LONGEST_LINE)
    return any(all(data.find(end, start, start + _LONGEST_LINE) < 0 for end in (b"\n", b"\r")) for start in blocks)


def _longest_even_run(sample: str, delimiter: str) -> int:
    widths: list[int] = []
    with suppress(csv.Error):
        rows = csv.reader(io.StringIO(sample, newline=""), delimiter=delimiter)
        widths.extend(len(row) for row in islice(rows, 2 * HEAD_ROWS) if row)
    return max((len(list(run)) for width, run in groupby(widths) if width > 1), default=0)


def _rows(data: bytes, delimiter: str, file: str) -> Iterator[list[str]]:
    lines = io.TextIOWrapper(io.BytesIO(data), encoding="utf-8", newline="")
    line = 0
    try:
        for line, row in enumerate(csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True), 1):
            if len(row) > _WIDEST_SHEET:
                raise refusal(too_many_columns(), file, line)
            yield row
    except csv.Error as error:
        unclosed = Message("A quotation mark in this row is not closed properly. The file may have been cut short.")
        cause = Message("{first} {second}", first=too_long(), second=unclosed) if "limit" in str(error) else unclosed
        raise refusal(cause, file, line + 1) from None
