"""The JSON in a sealed line, in the format `husk-copy-1` of docs/seals.md. Stored seals rest on it: never change it.

`sealed_json` defines the bytes, and is all that an audit uses. orjson writes them many times faster, so imports use
it, but only once it has been seen to agree.
"""

from collections.abc import Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal
from functools import cache
from json.encoder import encode_basestring

import orjson

from projects.revisions.encoding import encode

SEAL_FORMAT = "husk-copy-1"

# Whatever a JSON library might come to write in another way.
_AWKWARD_CELLS = (
    "".join(map(chr, range(0x100))),
    "ชั่งน้ำ \u2028\u2029\ufeff\ufffd\U0001f33e",
    *(None, True, False, 2**63 - 1, 1.5, 100.0, 1e-5, 1e-7),
    *(Decimal("1.50"), Decimal("1E+3"), Decimal(10**30)),
    *(date(2024, 2, 1), datetime(2024, 2, 1), datetime(2024, 2, 1, 7, 5, 9, 120000)),
)
_AWKWARD_NAMES = ("b", "ก", "aa", "\U0001f33e", "\ufffd", "B", "a_", "a1", "10", "9")


def sealed_json(value: object) -> str:
    match value:
        case str():
            return encode_basestring(value)
        case Mapping():
            return "{" + ",".join(f"{encode_basestring(key)}:{sealed_json(value[key])}" for key in sorted(value)) + "}"
        case None:
            return "null"
        case bool():
            return "true" if value else "false"
        case int():
            return str(value)
        case float():
            return _float(value)
        case list() | tuple():
            return f"[{','.join(map(sealed_json, value))}]"
        case date():
            return f'"{value.isoformat()}"'
    return encode_basestring(str(value))


def json_of_row(cells: Mapping[str, object]) -> bytes:
    """The bytes of `sealed_json`, quickly."""
    return encode(cells) if _orjson_agrees() else sealed_json(cells).encode()


def json_of_column(cells: Sequence[object]) -> bytes:
    """The `sealed_json` of each cell, with a line break between them. No JSON value holds a raw one."""
    return _column_by_orjson(cells) if _orjson_agrees() else _column(cells)


def _float(number: float) -> str:
    shortest = Decimal(repr(number))
    return f"{shortest:f}" if -5 <= shortest.adjusted() < 16 else f"{shortest:e}"


def _column(cells: Sequence[object]) -> bytes:
    return "\n".join(map(sealed_json, cells)).encode()


def _column_by_orjson(cells: Sequence[object]) -> bytes:
    return orjson.dumps(cells, str, orjson.OPT_INDENT_2)[4:-2].replace(b",\n  ", b"\n")


@cache
def _orjson_agrees() -> bool:
    rows: list[dict[str, object]] = [{"cell": cell} for cell in _AWKWARD_CELLS]
    rows += [{}, dict.fromkeys(_AWKWARD_NAMES, "")]
    same_rows = all(encode(row) == sealed_json(row).encode() for row in rows)
    return same_rows and _column_by_orjson(_AWKWARD_CELLS) == _column(_AWKWARD_CELLS)
