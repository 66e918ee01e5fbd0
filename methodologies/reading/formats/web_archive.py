"""MHTML: web pages packed into one file in the way of an e-mail. Excel gives each sheet a page."""

import posixpath
import re
from email import message_from_bytes
from email.errors import CloseBoundaryNotFoundDefect
from email.message import Message as Part
from html import unescape

from methodologies.reading.formats.archives import refusing_damage, too_many_files
from methodologies.reading.formats.grid import Allowance
from methodologies.reading.formats.markup import decode_markup
from methodologies.reading.formats.sheet import Sheet
from methodologies.reading.formats.stored import check_sheet_count
from methodologies.reading.formats.web_page import Page
from methodologies.reading.formats.web_sheets import Stack, sheets_elsewhere, stacks_of, web_sheets
from methodologies.reading.formats.web_styles import StyleSheet
from methodologies.reading.limits import MOST_FILES, refusal

_LISTED = re.compile(
    r"""<x:Name>(<!\[CDATA\[[^<\]]*\]\]>|[^<]*)</x:Name>\s*"""
    r"""<x:WorksheetSource\s+HRef=["']?([^"'<>]+)""",
    re.IGNORECASE,
)
_HIDDEN = re.compile(r"<x:Visible>\s*Sheet(?:Very)?Hidden", re.IGNORECASE)
# The sheets' tabs are drawn as a table, by a page or by a script that is passed off as one.
_NO_SHEETS = ("tabstrip.htm", ".js")


def open_web_archive(data: bytes, file: str) -> list[Sheet]:
    if data.count(b"\n--") > 2 * MOST_FILES:
        raise refusal(too_many_files(), file)
    styles, allowance = StyleSheet(), Allowance(file)
    pages: list[tuple[str, str]] = []
    ends_with_page = b"</html>" in data[-100:].lower()
    with refusing_damage(file):
        for part in message_from_bytes(data.lstrip(b"\xef\xbb\xbf \r\n")).walk():
            content = _content(part, ends_with_page)
            if part.get_content_type() == "text/css":
                styles.add(content.decode(errors="replace"))
            elif part.get_content_type() in ("text/html", "application/xhtml+xml"):
                location = _last_step(str(part.get("Content-Location") or part.get("Content-ID") or ""))
                pages.append((location, decode_markup(content, file, part.get_content_charset())))
    names = {_last_step(link): _name(name) for _location, text in pages[:1] for name, link in _LISTED.findall(text)}
    if not set(names) <= {location for location, _text in pages}:
        raise refusal(sheets_elsewhere(), file)
    in_1904 = any("<x:Date1904" in text for _location, text in pages[:1])
    stacks: list[Stack] = []
    for location, text in pages:
        if location in names:
            page = Page(text, allowance, styles, in_1904)
            stacks.append(Stack(page.blocks, names[location], bool(_HIDDEN.search(text))))
        elif not location.endswith(_NO_SHEETS):
            stacks += stacks_of(Page(text, allowance, styles))
        check_sheet_count(len(stacks), file)
    return web_sheets(stacks, file)


def _content(part: Part, ends_with_page: bool) -> bytes:
    """Some programs leave out the last boundary."""
    content = part.get_payload(decode=True) if part.get_content_maintype() != "image" else b""
    if any(not (ends_with_page and isinstance(fault, CloseBoundaryNotFoundDefect)) for fault in part.defects):
        raise ValueError("a part is cut short or badly encoded")
    return content if isinstance(content, bytes) else b""


def _name(written: str) -> str:
    return unescape(written.removeprefix("<![CDATA[").removesuffix("]]>"))


def _last_step(location: str) -> str:
    return posixpath.basename(location.strip(" <>").removeprefix("cid:").replace("\\", "/")).lower()
