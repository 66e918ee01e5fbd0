"""A web page as a sheet. Its title, header, body and footer are often tables of their own, so they are stacked."""

from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import dataclass, field
from itertools import islice

from methodologies.engine.text import Message
from methodologies.reading.formats.grid import Allowance
from methodologies.reading.formats.markup import decode_markup
from methodologies.reading.formats.sheet import HEAD_ROWS, Sheet, place_of
from methodologies.reading.formats.stored import check_sheet_count
from methodologies.reading.formats.web_page import Page
from methodologies.reading.formats.web_styles import StyleSheet
from methodologies.reading.formats.web_tables import Block, date_in
from methodologies.reading.limits import refusal
from methodologies.reading.words import fold


@dataclass
class Stack:
    """The blocks of one sheet. `header` is the row over its dated rows, and `first` is the first of those."""

    blocks: list[Block] = field(default_factory=list)
    name: str = ""
    hidden: bool = False
    header: list[str] = field(default_factory=list)
    first: list[str] = field(default_factory=list)

    def goes_on_with(self, header: list[str], records: list[list[str]]) -> bool:
        if not (self.first and header):
            return True
        if header == self.header:
            return not records or date_in(records[0]) != date_in(self.first)
        # Words between two stretches of one table, such as a signature line, are no header.
        alike = bool(records) and len(records[0]) in (len(self.first), len(self.header))
        return alike and not any(set(header) & set(self.header))

    def rows(self) -> Iterator[list[str]]:
        return (copy(row) for block in self.blocks for row in block.rows)

    def hidden_columns(self) -> frozenset[int]:
        """A cell that is hidden in a narrower table, such as the title, hides no column of the records."""
        widths = [max(map(len, block.rows)) for block in self.blocks]
        widest = max(zip((len(block.rows) for block in self.blocks), widths, strict=True), default=(0, 0))[1]
        alike = (block for block, width in zip(self.blocks, widths, strict=True) if width >= widest)
        return frozenset(column for block in alike for column in block.hidden_columns)


def open_web_page(data: bytes, file: str) -> list[Sheet]:
    page = Page(decode_markup(data, file), Allowance(file), StyleSheet())
    if page.has_frames and not page.has_table:
        raise refusal(sheets_elsewhere(), file)
    return web_sheets(stacks_of(page), file)


def sheets_elsewhere() -> Message:
    return Message(
        "This web page only points to other files, which hold its sheets. Open it in Excel where it was saved, and "
        "save it as .xlsx."
    )


def web_sheets(stacks: Sequence[Stack], file: str) -> list[Sheet]:
    if not stacks:
        raise refusal(Message("This web page has no table with anything in it."), file)
    check_sheet_count(len(stacks), file)
    sheets = []
    for number, stack in enumerate(stacks, 1):
        name = stack.name or (f"Table {number}" if len(stacks) > 1 else "")
        size = sum(len(block.rows) for block in stack.blocks)
        place = place_of(file, name, len(stacks))
        sheets.append(Sheet(place, name, stack.rows, size, stack.hidden, hidden_columns=stack.hidden_columns()))
    return sheets


def stacks_of(page: Page) -> list[Stack]:
    """After dated rows, a table with another header, or one that starts again from the same date, is a new sheet.

    Its rows would otherwise be read under the first one's header.
    """
    if not page.has_table:
        return []
    stacks = [current := Stack()]
    waiting: list[Block] = []
    header: list[str] = []
    for block in page.blocks:
        own, figures = _header_and_figures(block)
        header = own or header
        waiting.append(block)
        if not figures:
            continue
        records = list(islice(filter(date_in, figures), 2))
        logs = (stack for stack in stacks if stack.first and stack.header == header)
        target = next((stack for stack in (current, *logs) if stack.goes_on_with(header, records)), None)
        if target is None:
            stacks.append(target := Stack())
            check_sheet_count(len(stacks), page.file)
        target.blocks += waiting
        if header and not target.first and len(records) > 1 and all(map(_starts_with_date, records)):
            target.header, target.first = header, records[0]
        current = target if records and target.first else current
        waiting, header = [], []
    current.blocks += waiting
    return [stack for stack in stacks if stack.blocks]


def _header_and_figures(block: Block) -> tuple[list[str], list[list[str]]]:
    """The last row of several words before any figures, and the rows from there on."""
    header: list[str] = []
    rows = (row for row in block.rows[:HEAD_ROWS] if sum(map(bool, row)) > 1)
    for row in rows:
        if any(cell[:1].isdigit() and not any(map(str.isalpha, cell)) for cell in row) or date_in(row):
            return header, [row, *rows]
        header = [fold(cell) for cell in row]
    return header, []


def _starts_with_date(row: list[str]) -> bool:
    """Or with a row's number. A date after a label belongs to the report's title."""
    first = next(filter(None, row))
    return first.isdigit() or first == date_in(row)
