"""How much Husk reads. Each limit lies above real use: a year of minute readings is 525,600 rows and about 40 MB."""

from methodologies.engine.errors import InputError, Problem
from methodologies.engine.text import Message

MEGABYTE = 1024 * 1024

LARGEST_FILE = 100 * MEGABYTE
LARGEST_UNPACKED = 500 * MEGABYTE
LARGEST_SETUP = MEGABYTE // 4
DEEPEST_NESTING = 30
MOST_FILES = 2_000
MOST_SHEETS = 100
MOST_ROWS = 2_000_000
MOST_COLUMNS = 256
MOST_CELLS = 40_000_000
LONGEST_CELL = 2_000
MOST_PROBLEMS = 1_000


def refusal(cause: Message, file: str = "", line: int = 0, column: str = "") -> InputError:
    return InputError(Problem(cause, file, line, column))


def check_size(size: int, file: str, most: int = LARGEST_FILE) -> None:
    if size > most:
        raise refusal(Message("This file is larger than the limit of {limit} MB.", limit=f"{most / MEGABYTE:g}"), file)


def too_many_rows() -> Message:
    return Message(
        "This file has more than {rows} rows or {cells} cells. Split it into several.",
        rows=f"{MOST_ROWS:,}",
        cells=f"{MOST_CELLS:,}",
    )


def too_many_columns() -> Message:
    return Message("This row has more than {most} columns.", most=MOST_COLUMNS)


def too_long() -> Message:
    return Message("A cell can hold at most {most} characters.", most=f"{LONGEST_CELL:,}")


def excerpt(text: str, length: int = 60) -> str:
    """Users' text, short and printable enough to quote in a message."""
    shown = "".join(each if each.isprintable() else " " for each in text[:length]).strip()
    return shown + "…" if len(text) > length else shown
