"""Where the header of a sheet is, and what its columns are called."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import takewhile, zip_longest

from methodologies.reading.mapping import FileMapping
from methodologies.reading.sheets import Sheet
from methodologies.reading.words import fold, folded, trim

LEVELS_JOINED_BY = " | "
_LONGEST_HEADER = 200
_TALLEST_HEADER = 4
# What a logger writes under its headers: that a column is a time stamp or a count, and how its values were gathered.
_LOGGER_WORDS = folded("ts|rn|tot|smp|avg|unit|units")


@dataclass(frozen=True)
class Layout:
    """A header that starts on `row`, counted from 1, and is up to four rows high."""

    sheet: Sheet
    row: int
    height: int = 1

    @cached_property
    def header_rows(self) -> list[list[str]]:
        return self.sheet.head[max(self.row, 1) - 1 :][: min(max(self.height, 1), _TALLEST_HEADER)]

    @cached_property
    def headers(self) -> list[str]:
        """Each is unique: a blank one is its column's letter in brackets, and a repeated one is numbered."""
        rows = self.header_rows
        texts = _stacked(rows) if len(rows) > 2 else _joined(*rows) if len(rows) == 2 else list(*rows)
        if not self.sheet.delimiter:
            texts += [""] * (max(map(len, self.sheet.head)) - len(texts))
        seen: Counter[str] = Counter()
        headers = []
        for index, cell in enumerate(texts):
            printable = "".join(each if each.isprintable() else " " for each in trim(cell[:_LONGEST_HEADER]))
            text = " ".join(printable.split()) or unheaded(index)
            seen[text] += 1
            headers.append(text if seen[text] == 1 else f"{text} #{seen[text]}")
        return headers

    @property
    def titles(self) -> list[str]:
        return [cell for row in self.sheet.head[: max(self.row, 1) - 1] for cell in row if cell]

    @property
    def last_header_row(self) -> int:
        return max(self.row, 1) + len(self.header_rows) - 1

    def position(self, header: str) -> int | None:
        if header in self.headers:
            return self.headers.index(header)
        return next((index for index, each in enumerate(self.headers) if fold(each) == fold(header)), None)

    def is_hidden(self, header: str) -> bool:
        return bool(self.sheet.hidden_columns) and self.position(header) in self.sheet.hidden_columns

    def under(self, header: str) -> list[str]:
        """What stands between a header and the first row that has a number or a date."""
        index = self.position(header)
        rows = takewhile(_has_only_words, self.sheet.head[self.last_header_row :][:_TALLEST_HEADER])
        return [text for row in rows if index is not None and index < len(row) and (text := trim(row[index]))]

    def sample(self, header: str) -> list[str]:
        """The first cells under a header that hold anything."""
        index = self.position(header)
        rows = self.sheet.head[self.last_header_row :]
        return [text for row in rows if index is not None and index < len(row) and (text := trim(row[index]))]


def _joined(top: Sequence[str], bottom: Sequence[str]) -> list[str]:
    """A heading spans the cells to its right that have a subheading and no heading of their own."""
    texts, heading = [], ""
    for above, below in zip_longest(top, bottom, fillvalue=""):
        heading = above if above.strip() or not below.strip() else heading
        texts.append(heading if below == heading else f"{heading} {below}")
    return texts


def _stacked(rows: Sequence[Sequence[str]]) -> list[str]:
    """As `_joined`, at each level. A subheading spans no further than the heading above it."""
    texts, spanning = [], [""] * len(rows)
    for stored in zip_longest(*rows, fillvalue=""):
        cells = list(map(trim, stored))
        top = next((level for level, cell in enumerate(cells) if cell), 0)
        spanning = spanning[:top] + cells[top:]
        levels = [cell for level, cell in enumerate(spanning) if cell and not (level and fold(cell) in _LOGGER_WORDS)]
        texts.append(LEVELS_JOINED_BY.join(dict.fromkeys(levels)))
    return texts


def _has_only_words(row: Sequence[str]) -> bool:
    return not any(trim(cell)[:1].isdigit() for cell in row)


def unheaded(index: int) -> str:
    """What a column with no header is called."""
    return f"({_letters(index)})"


def _letters(index: int) -> str:
    return (_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def possible_layouts(sheet: Sheet) -> Iterator[Layout]:
    for row, cells in enumerate(sheet.head, 1):
        if any(cells):
            yield Layout(sheet, row)
            below = [cell.strip() for following in sheet.head[row : row + 1] for cell in following]
            if any(below) and not any(cell.replace(".", "").replace(",", "").isdigit() for cell in below):
                yield Layout(sheet, row, 2)
            further = list(takewhile(_has_only_words, sheet.head[row:][:_TALLEST_HEADER]))
            while further and not any(further[-1]):
                further.pop()
            # A tall header ends just above the records.
            if 1 < len(further) < _TALLEST_HEADER and sum(map(bool, cells)) > 1:
                yield Layout(sheet, row, len(further) + 1)


def chosen_sheets(sheets: Sequence[Sheet], mapping: FileMapping) -> list[Sheet]:
    """A mapping that names none of the sheets is for the first one in view."""
    named = [sheet for sheet in sheets if sheet.name in mapping.sheets]
    return named or sorted(sheets, key=lambda sheet: sheet.hidden)[:1]


def first_layout(sheets: Sequence[Sheet], mapping: FileMapping) -> Layout:
    return Layout(chosen_sheets(sheets, mapping)[0], mapping.header_row, mapping.header_height)


def layout_like(sheet: Sheet, mapping: FileMapping) -> Layout | None:
    """Where a further sheet has the mapping's headers. Its titles may take more or fewer rows."""
    wanted = [*mapping.columns.values(), *mapping.skip]
    usual = Layout(sheet, mapping.header_row, mapping.header_height)
    others = (each for each in possible_layouts(sheet) if each.height == mapping.header_height)
    return next((each for each in (usual, *others) if None not in map(each.position, wanted)), None)


def headers_of(sheets: Sequence[Sheet], mapping: FileMapping) -> list[str]:
    return first_layout(sheets, mapping).headers
