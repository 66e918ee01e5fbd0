"""Parsing a web page into its tables and the lines of text between them. Nothing that it links to is opened."""

import re
from dataclasses import dataclass
from html.parser import HTMLParser
from itertools import islice

from methodologies.engine.text import Message
from methodologies.reading.dates import EXCEL_EPOCH
from methodologies.reading.formats.archives import damaged, refusing_damage
from methodologies.reading.formats.grid import Allowance
from methodologies.reading.formats.marks import marked
from methodologies.reading.formats.stored import MAC_EPOCH, clipped
from methodologies.reading.formats.web_cells import Text, cell_value
from methodologies.reading.formats.web_styles import Look, StyleSheet
from methodologies.reading.formats.web_tables import SECTIONS, Block, Cell, Table, row_span, span
from methodologies.reading.limits import DEEPEST_NESTING, MEGABYTE, refusal

_BLOCK = MEGABYTE // 4
_MOST_OPEN = 500
_LONGEST_ASIDE = 16 * MEGABYTE
_CELLS = ("td", "th")
_IN_TABLE = frozenset((*_CELLS, *SECTIONS, "tr", "col", "colgroup", "caption"))
_EMPTY = frozenset(("br", "hr", "img", "input", "meta", "link", "col", "frame", "base", "area", "wbr", "source"))
_UNREAD = frozenset(("script", "style", "title", "template", "noscript", "noframes", "xml", "svg"))
_NEVER_NESTED = frozenset(("p", "li", "option", "dt", "dd"))
_LINES = _NEVER_NESTED | {"br", "hr", "div", "center", "pre", "caption", "section", *(f"h{size}" for size in range(7))}
# Pictures and the state of a form are written into attributes, and can take megabytes.
_LONG_VALUE = re.compile(r'="[^"<>]{20000,}+"')
_BY_EXCEL = re.compile(r"urn:schemas-microsoft-com:office:excel|Excel\.Sheet")


@dataclass
class _Element:
    tag: str
    attributes: dict[str, str]
    look: Look
    unread: bool = False
    # Hidden within its cell or line, as opposed to with it.
    unseen: bool = False
    children: int = 0


@dataclass
class _OpenTable:
    table: Table
    depth: int
    text: Text
    in_cell: bool = False


class Page(HTMLParser):
    """`blocks` are in the order in which a browser shows them."""

    def __init__(self, source: str, allowance: Allowance, styles: StyleSheet, in_1904: bool = False) -> None:
        super().__init__()
        self.blocks: list[Block] = []
        self.has_table = self.has_frames = self._unfinished = False
        self.file, self._allowance, self._styles = allowance.file, allowance, styles
        self._by_excel = bool(_BY_EXCEL.search(source, 0, _BLOCK))
        self._epoch = MAC_EPOCH if in_1904 or "<x:Date1904" in source else EXCEL_EPOCH
        self._open = [_Element("", {}, Look())]
        self._tables: list[_OpenTable] = []
        self._text = Text()
        self._css: list[str] = []
        self._line = 0
        with refusing_damage(allowance.file):
            try:
                self._parse(_LONG_VALUE.sub('=""', source))
            except AssertionError as error:  # The parser's answer to a declaration that it does not know.
                raise refusal(damaged(), allowance.file) from error

    def _parse(self, source: str) -> None:
        for at in range(0, len(source), _BLOCK):
            self.feed(source[at : at + _BLOCK])
            if len(self.rawdata) > (MEGABYTE if re.match("<[A-Za-z]", self.rawdata) else _LONGEST_ASIDE):
                raise ValueError("a tag has no end")
        # The parser would take what is left for text, and very slowly.
        if self.rawdata.count("<") > _MOST_OPEN or re.search("<t[dr]", self.rawdata, re.IGNORECASE):
            self._unfinished = True
        else:
            self.close()
        if self._unfinished:
            cause = Message("This web page stops in the middle of a table. The file may have been cut short.")
            raise refusal(cause, self.file)
        self._close_to(1)
        self._end_line()

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if self._open[-1].tag == "template":
            return
        if tag in _IN_TABLE:
            self._make_room_for(tag)
        elif tag == "table" and self._tables and not self._tables[-1].in_cell:
            self._close_to(self._tables[-1].depth)
        elif tag in _NEVER_NESTED:
            self.handle_endtag(tag, stray=False)
        self._start(tag, {name: value or "" for name, value in reversed(attrs)} if attrs else {})
        if tag in _EMPTY:
            self._close_to(len(self._open) - 1)

    def handle_endtag(self, tag: str, stray: bool = True) -> None:
        if self._open[-1].tag == "template" != tag:
            return
        if tag in ("table", "body", "html") or (tag == "tr" and self._is_fragment()):
            self._unfinished = False
        for depth in range(len(self._open) - 1, 0, -1):
            name = self._open[depth].tag
            if name == tag:
                self._close_to(depth)
                return
            if name == "table" or (name in _CELLS and tag not in _IN_TABLE and tag != "table"):
                break
        if stray and tag in ("br", "p"):
            self._break_line()

    def handle_data(self, data: str) -> None:
        element = self._open[-1]
        if element.tag == "style":
            self._css.append(data)
        # Excel hides the end of a text that is wider than its column.
        elif not element.unread and (not element.unseen or (self._by_excel and self._text.runs)):
            self._text.add(data, element.look.struck)

    def _is_fragment(self) -> bool:
        return bool(self._tables) and "implied" in self._open[self._tables[-1].depth].attributes

    def _make_room_for(self, tag: str) -> None:
        """Closes what a part of a table cannot be inside, and opens what it must be."""
        if not self._tables:
            self._start("table", {"implied": ""})
        depth = self._tables[-1].depth + 1
        around = (SECTIONS, ("tr",)) if tag in _CELLS else (SECTIONS,) if tag == "tr" else ()
        for names in around:
            while depth < len(self._open) and self._open[depth].tag not in _IN_TABLE:
                depth += 1
            if depth == len(self._open) or self._open[depth].tag not in names:
                self._close_to(depth)
                self._start("tr" if "tr" in names else "tbody", {})
            depth += 1
        in_group = tag == "col" and self._open[-1].tag == "colgroup"
        if not in_group and depth < len(self._open):
            self._close_to(depth)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if len(self._open) > _MOST_OPEN or len(self._tables) > DEEPEST_NESTING:
            raise refusal(Message("This web page is nested too deeply."), self.file)
        parent = self._open[-1]
        parent.children += 1
        look = self._styles.look(tag, attributes, parent.look, parent.children)
        element = _Element(tag, attributes, look)
        if tag in _CELLS:
            self._end_line()
            self._tables[-1].in_cell = self._unfinished = True
        elif tag == "table":
            self._start_table(look)
        elif tag in SECTIONS:
            self._tables[-1].table.start_section(tag)
        elif tag not in _IN_TABLE:
            unchosen = tag == "option" and "selected" not in attributes
            element.unread = parent.unread or unchosen or tag in _UNREAD
            element.unseen = parent.unseen or (look.hidden and not parent.look.hidden)
            self.has_frames |= tag == "frameset"
        if tag in _LINES:
            self._break_line()
        self._open.append(element)
        if tag == "input":
            self.handle_data(_typed(attributes))
        elif tag == "sup" and self._text.last.isdigit():
            # A power or the mark of a footnote, and not a further digit.
            self._text.add("^", look.struck)

    def _start_table(self, look: Look) -> None:
        if not self._tables:
            self._end_line()
        self._tables.append(_OpenTable(Table(self._allowance, look.hidden, self._line), len(self._open), self._text))
        self._text, self.has_table = Text(), True

    def _close_to(self, depth: int) -> None:
        while len(self._open) > depth:
            element = self._open.pop()
            tag = element.tag
            if tag in _CELLS:
                self._end_cell(element)
            elif tag == "tr":
                self._tables[-1].table.end_row(element.look.hidden)
                self._line += 1
                self._allowance.spend(0, self._line)
            elif tag == "table":
                self._end_table()
            elif tag in ("col", "colgroup") and not element.children:
                self._tables[-1].table.add_columns(span(element.attributes.get("span")), element.look.hidden)
            elif tag == "style":
                self._styles.add("".join(self._css))
                self._css.clear()
            elif tag in _LINES:
                self._break_line()

    def _end_cell(self, element: _Element) -> None:
        (text, struck), attributes = self._text.joined(), element.attributes
        if attributes:
            text = cell_value(text, attributes, element.look, self._epoch)
        across, down = span(attributes.get("colspan")), row_span(attributes.get("rowspan"))
        self._tables[-1].table.add_cell(Cell(text, struck, element.look.hidden, across, down))
        self._text, self._tables[-1].in_cell = Text(), False

    def _end_table(self) -> None:
        self._end_line()
        inner = self._tables.pop()
        blocks, self._text = inner.table.blocks(), inner.text
        if not self._tables:
            self.blocks += blocks
            return
        outer = self._tables[-1].table
        self._allowance.spend(sum(len(block.rows) for block in blocks))
        filled = (
            (cell, at in getattr(row, "struck", ()))
            for block in blocks
            for row in block.rows
            for at, cell in enumerate(row)
            if cell
        )
        cells = list(islice(filled, _MOST_OPEN))
        if len(cells) > 1 and not outer.has_records:
            outer.nested += blocks
            return
        for cell, struck in cells:
            self._text.add(" | " if self._text.runs else "")
            self._text.add(cell, struck)

    def _break_line(self) -> None:
        if self._tables and self._tables[-1].in_cell:
            self._text.break_line()
        else:
            self._end_line()

    def _end_line(self) -> None:
        """Text outside the cells is a row of its own, as a title is in a spreadsheet."""
        if self._text.runs:
            (text, struck), self._text = self._text.joined(), Text()
            self._line += 1
            self._allowance.spend(1, self._line)
            line = Block([marked([clipped(text)], False, [0] * struck)])
            (self._tables[-1].table.titles if self._tables else self.blocks).append(line)


def _typed(attributes: dict[str, str]) -> str:
    kind = attributes.get("type", "text").lower()
    if kind == "checkbox":
        return "TRUE" if "checked" in attributes else "FALSE"
    return attributes.get("value", "") if kind in ("text", "number", "date") else ""
