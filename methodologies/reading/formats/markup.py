"""Telling web pages, their archives and Excel's XML from other text, and decoding them."""

import codecs
import re
from contextlib import suppress

from methodologies.reading.formats.delimited import decode

_START = 1 << 16
_MARKS = (codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
_ARCHIVE = re.compile(
    rb"(?:[\w-]+:.*\n(?:[ \t].*\n)*+)*?(?:mime-version:\s*1\.0|content-type:\s*multipart/related)", re.IGNORECASE
)
_PROLOGUE = rb"<\?[^>]*>|<!--.*?-->|<!DOCTYPE[^>\[]*(?:\[.*?\]\s*)?>"
_WORKBOOK = re.compile(rb"(?:%b|\s)*+<(?:\w+:)?Workbook\b" % _PROLOGUE, re.DOTALL)
_TABLE = re.compile(rb"<(?:table|tr|frameset)[\s>]", re.IGNORECASE)
# Words may stand before the first tag, but a delimiter there makes this a text file with markup in a cell.
_OPENING = re.compile(rb'[^<,;|\t"]*<[a-z!?]', re.IGNORECASE)
_CHARSET = re.compile(rb"""<(?:meta\b[^<>]*?charset|\?xml[^<>]*?encoding)\s*=\s*["']?\s*([\w-]{1,40})""", re.IGNORECASE)
_THAI = re.compile("(?:x-)?(?:windows|cp|dos|ms)-?874|tis-?620.*|iso-?8859-11", re.IGNORECASE)
_WESTERN = ("cp1252", "iso8859-1", "iso8859-15")
_OTHERS = ("cp125", "iso8859", "gb", "big5", "shift_jis", "euc", "koi8")
_THAI_WORD = re.compile(rb"[\xa1-\xfb]{4}")


def is_web_archive(data: bytes) -> bool:
    return bool(_ARCHIVE.match(_start(data)))


def is_xml_workbook(data: bytes) -> bool:
    return bool(_WORKBOOK.match(_start(data)))


def is_web_page(data: bytes) -> bool:
    """One that has a table, or frames that may."""
    start = _start(data)
    if not _OPENING.match(start):
        return False
    return bool(_TABLE.search(data.replace(b"\x00", b"") if start.startswith(b"<") else start[:2000]))


def decode_markup(data: bytes, file: str, charset: str | None = None) -> str:
    """The stated encoding counts only where the bytes leave a doubt, as templates often state the wrong one."""
    if data.startswith(_MARKS) or b"\x00" in data:
        return decode(data, file)
    with suppress(UnicodeDecodeError):
        return data.decode()
    stated = _CHARSET.search(data[:_START])
    charset = charset or (stated[1].decode() if stated else "")
    with suppress(LookupError, ValueError):
        codec = "cp874" if _THAI.fullmatch(charset) else codecs.lookup(charset).name
        if codec in _WESTERN:
            codec = "" if _THAI_WORD.search(data) else "cp1252"
        if codec.startswith(("cp874", *_OTHERS)):
            return data.decode(codec)
    return decode(data, file)


def _start(data: bytes) -> bytes:
    """As ASCII, whether the file is in UTF-8 or UTF-16."""
    return data[:_START].replace(b"\x00", b"").lstrip(b"\xef\xbb\xbf\xfe\xff \t\r\n")
