"""Opening a file. What it is is told by its bytes, since weighbridge programs call anything .xls."""

from methodologies.engine.text import Message
from methodologies.reading.formats.archives import open_archive
from methodologies.reading.formats.biff import is_xls
from methodologies.reading.formats.delimited import open_delimited
from methodologies.reading.formats.markup import is_web_archive, is_web_page, is_xml_workbook
from methodologies.reading.formats.ods import CONTENT, open_ods
from methodologies.reading.formats.sheet import Sheet
from methodologies.reading.formats.web_archive import open_web_archive
from methodologies.reading.formats.web_sheets import open_web_page
from methodologies.reading.formats.xls import open_xls
from methodologies.reading.formats.xlsx import open_xlsx
from methodologies.reading.formats.xml_workbook import open_xml_workbook
from methodologies.reading.limits import MOST_COLUMNS, check_size, refusal, too_many_columns

__all__ = ["EXTENSIONS", "MARKUP_EXTENSIONS", "Sheet", "open_file"]

MARKUP_EXTENSIONS = (".htm", ".html", ".mht", ".mhtml", ".xml")
EXTENSIONS = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods", *MARKUP_EXTENSIONS)


def open_file(data: bytes, name: str) -> list[Sheet]:
    """The sheets that hold anything; a text file is one sheet with no name. Raises InputError."""
    check_size(len(data), name)
    sheets = [sheet for sheet in _sheets(data, name) if any(cell.strip() for row in sheet.rows() for cell in row)]
    if not sheets:
        raise refusal(Message("This file is empty. It needs at least a header row."), name)
    for sheet in sheets:
        for line, row in enumerate(sheet.head, 1):
            if any(row[MOST_COLUMNS:]):
                raise refusal(too_many_columns(), sheet.place, line)
            del row[MOST_COLUMNS:]
    return sheets


def _sheets(data: bytes, name: str) -> list[Sheet]:
    if is_xls(data):
        return open_xls(data, name)
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        archive = open_archive(data, name)
        return (open_ods if CONTENT in archive.namelist() else open_xlsx)(archive, name)
    if is_web_archive(data):
        return open_web_archive(data, name)
    if is_xml_workbook(data):
        return open_xml_workbook(data, name)
    return open_web_page(data, name) if is_web_page(data) else [open_delimited(data, name)]
