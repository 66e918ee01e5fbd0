"""The hash chain as plain data. A link is a dict; its hash covers every other key, the previous hash included."""

import hashlib
import json
from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from decimal import Decimal
from enum import Enum
from typing import Any

Link = Mapping[str, Any]

GENESIS = "0" * 64
SITE_CHAIN = "site"


def chain_name(project_id: int | None) -> str:
    return SITE_CHAIN if project_id is None else f"project:{project_id}"


def plain(value: object) -> Any:
    """`value` as JSON that PostgreSQL gives back unchanged: fractions become text, and NUL becomes U+FFFD."""
    match value:
        case Enum():
            return plain(value.value)
        case None | bool() | int():
            return value
        case str():
            return value.replace("\0", "\ufffd").encode(errors="replace").decode()
        case Decimal() | float():
            return str(value)
        case date():
            return value.isoformat()
        case Mapping():
            return {plain(str(key)): plain(item) for key, item in value.items()}
        case list() | tuple():
            return [plain(item) for item in value]
    raise TypeError(f"The audit log cannot hold a {type(value).__name__}.")


def canonical(value: object) -> bytes:
    return json.dumps(value, sort_keys=True, separators=(",", ":"), ensure_ascii=False).encode(errors="replace")


def link_hash(link: Link) -> str:
    return hashlib.sha256(canonical({key: value for key, value in link.items() if key != "hash"})).hexdigest()


def check_chain(links: Iterable[Link]) -> Iterator[str]:
    """Say what is wrong with a whole chain, given oldest first. Lost newest events show only against a checkpoint."""
    expected_sequence, expected_hash = 1, GENESIS
    for link in links:
        sequence = link["sequence"]
        if sequence != expected_sequence:
            yield f"event {expected_sequence} is missing: the next one is {sequence}"
        elif link["previous_hash"] != expected_hash:
            yield f"event {sequence} does not follow from the event before it"
        if link_hash(link) != link["hash"]:
            yield f"event {sequence} ({link.get('action')}) was changed after it was written"
        expected_sequence, expected_hash = sequence + 1, link["hash"]


def export_chain(links: Iterable[Link]) -> Iterator[bytes]:
    """JSON Lines, one link a line."""
    return (canonical(link) + b"\n" for link in links)


def read_chain(lines: Iterable[bytes]) -> Iterator[Link]:
    """The reverse of `export_chain`. Raises ValueError, naming the line, for one that is not a link."""
    for number, line in enumerate(lines, start=1):
        try:
            link = json.loads(line)
        except (ValueError, RecursionError):
            link = None
        match link:
            case {"chain": str(), "sequence": int(), "previous_hash": str(), "hash": str()}:
                yield link
            case _:
                raise ValueError(f"line {number} is not an audit event")
