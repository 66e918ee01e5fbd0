"""submitted.json: the figures of slices that were submitted, which later slices take as they stand."""

import json
from collections.abc import Sequence
from decimal import Decimal

from methodologies.engine.columns import LARGEST_NUMBER
from methodologies.engine.errors import InputError
from methodologies.engine.result import SliceResult
from methodologies.engine.text import Message
from methodologies.engine.units import unit
from methodologies.reading.formats.delimited import decode
from methodologies.reading.limits import refusal

SUBMITTED_FILE = "submitted.json"


def write_submitted(slices: Sequence[SliceResult]) -> bytes:
    return json.dumps({"slices": [each.to_json() for each in slices]}, ensure_ascii=False, indent=2).encode() + b"\n"


def read_submitted(data: bytes) -> list[SliceResult]:
    try:
        slices = [SliceResult.from_json(each) for each in json.loads(decode(data, SUBMITTED_FILE))["slices"]]
        if all(map(_is_sound, slices)):
            return slices
    except (ValueError, LookupError, TypeError, AttributeError, ArithmeticError, RecursionError, InputError):
        pass
    raise refusal(Message("This file is not as Husk wrote it. Export the project again."), SUBMITTED_FILE)


def _is_sound(result: SliceResult) -> bool:
    carried = [Decimal(each["value"]) for each in result.carried.values() if each["value"] is not None]
    for each in result.carried.values():
        unit(each["unit"])
    figures = [figure for figure in (*result.values.values(), result.deficit, *carried) if figure is not None]
    return (
        all(figure.is_finite() and abs(figure) < LARGEST_NUMBER**2 for figure in figures)
        and all({"symbol", "label"} <= set(each) for each in result.carried.values())
        and all(isinstance(node, str) for node in result.nodes.values())
        and (result.credits is None or type(result.credits) is int)
    )
