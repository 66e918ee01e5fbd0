"""What every format is read into."""

from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from methodologies.engine.text import Message

HEAD_ROWS = 60


class MarkedRow(list[str]):
    """A row that is hidden, or whose cells at the positions in `struck` are struck through. Others are plain lists."""

    def __init__(self, cells: Iterable[str] = (), *, hidden: bool = False, struck: Collection[int] = ()) -> None:
        super().__init__(cells)
        self.hidden, self.struck = hidden, frozenset(struck)


@dataclass(frozen=True, eq=False)
class Sheet:
    """`rows()` starts from row 1 each time, and raises InputError where the file is damaged.

    `place` names the sheet in messages, and `size` is about its number of rows. Only text files have a
    `delimiter`, and only they can be `unfinished`: without a line end after the last row. Columns are counted
    from 0.
    """

    place: str
    name: str
    rows: Callable[[], Iterator[list[str]]]
    size: int
    hidden: bool = False
    delimiter: str = ""
    unfinished: bool = False
    hidden_columns: frozenset[int] = frozenset()

    @cached_property
    def head(self) -> list[list[str]]:
        return list(islice(self.rows(), HEAD_ROWS))


def place_of(file: str, sheet: str, sheets: int) -> str:
    return f"{file} [{sheet}]" if sheets > 1 else file


def unknown_format() -> Message:
    return Message("This is not a text file or a spreadsheet that Husk can read.")
