"""A row's values as stored JSON. Numbers are text there, so that every digit stays as it was entered."""

from collections.abc import Callable, Mapping
from datetime import date, datetime
from decimal import Decimal
from functools import cache
from typing import Any

import orjson

from methodologies.engine.columns import Day, Moment, Number, Value
from methodologies.engine.tables import Table

_READERS: dict[type, Callable[[str], Value]] = {
    Number: Decimal,
    Day: date.fromisoformat,
    Moment: datetime.fromisoformat,
}


def encode(cells: Mapping[str, object]) -> bytes:
    return orjson.dumps(cells if type(cells) is dict else dict(cells), str, orjson.OPT_SORT_KEYS)


def decode(table: Table, stored: dict[str, Any]) -> dict[str, Value]:
    """Turns the text in `stored` into numbers and dates, in place."""
    for name, read in _readers(table):
        if name in stored:
            stored[name] = read(stored[name])
    return stored


@cache
def _readers(table: Table) -> tuple[tuple[str, Callable[[str], Value]], ...]:
    return tuple(
        (column.name, read) for column in table.columns for kind, read in _READERS.items() if isinstance(column, kind)
    )
