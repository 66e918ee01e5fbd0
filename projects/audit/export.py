import csv
import io
from collections.abc import Iterable, Iterator

from projects.audit.chain import Link, canonical

_COLUMNS = (
    *("sequence", "at", "actor_name", "actor_email", "action", "subject"),
    *("before", "after", "reason", "previous_hash", "hash"),
)


def as_csv(links: Iterable[Link]) -> Iterator[str]:
    """For reading in a spreadsheet. To check the hashes, use `chain.export_chain`, which alters no text."""
    return inert_csv(_COLUMNS, ([link[name] for name in _COLUMNS] for link in links))


def inert_csv(headers: Iterable[str], rows: Iterable[Iterable[object]]) -> Iterator[str]:
    """Lines in which no cell can be taken for a formula."""
    yield "\ufeff" + _line(headers)  # Excel needs the mark to read UTF-8
    for row in rows:
        yield _line(map(_cell, row))


def _cell(value: object) -> str:
    if value is None:
        return ""
    text = value if isinstance(value, str) else canonical(value).decode()
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def _line(cells: Iterable[str]) -> str:
    line = io.StringIO()
    csv.writer(line, quoting=csv.QUOTE_ALL).writerow(cells)
    return line.getvalue()
