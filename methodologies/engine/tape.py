"""A record of all that one calculation makes and looks at, from which `replay` follows a change of readings."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any


@dataclass
class Tape:
    """Its lists hold quantities, which record themselves here and so cannot be named as types.

    `made` has every one, after those that it was made from. `read` has those whose number was taken out with `value`.
    `aggregates` pairs each leaf over a log with that part of the log, and `copies` a copy with its original.
    """

    made: list[Any] = field(default_factory=list)
    read: list[Any] = field(default_factory=list)
    aggregates: list[tuple[Any, Any]] = field(default_factory=list)
    copies: dict[Any, Any] = field(default_factory=dict)


TAPE: ContextVar[Tape | None] = ContextVar("tape", default=None)


@contextmanager
def recording() -> Iterator[Tape]:
    tape = Tape()
    token = TAPE.set(tape)
    try:
        yield tape
    finally:
        TAPE.reset(token)
