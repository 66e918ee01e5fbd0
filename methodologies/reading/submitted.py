"""submitted.json: the figures of slices that were submitted, which later slices take as they stand."""

import json
from collections.abc import Sequence
from decimal import Decimal

from methodologies.engine.columns import LARGEST_NUMBER
from methodologies.engine.errors import InputError
from methodologies.engine.periods import Period
from methodologies.engine.result import SliceResult
from methodologies.engine.text import Message
from methodologies.engine.units import unit
from methodologies.engine.validation import SETUP_FILE
from methodologies.reading.formats.delimited import decode
from methodologies.reading.limits import refusal

SUBMITTED_FILE = "submitted.json"


def write_submitted(slices: Sequence[SliceResult]) -> bytes:
    return json.dumps({"slices": [each.to_json() for each in slices]}, ensure_ascii=False, indent=2).encode() + b"\n"


def read_submitted(data: bytes, periods: Sequence[Period]) -> list[SliceResult]:
    try:
        slices = [SliceResult.from_json(each) for each in json.loads(decode(data, SUBMITTED_FILE))["slices"]]
        sound = all(map(_is_sound, slices))
    except (ValueError, LookupError, TypeError, AttributeError, ArithmeticError, RecursionError, InputError):
        sound = False
    if not sound:
        raise altered_file()
    spans = [span for period in periods for span in period.slices()]
    for each in slices:
        if each.span not in spans and any(each.span.overlap(span).days for span in spans):
            cause = Message(
                "The days from {start} to {end} were submitted, so their period cannot be changed.",
                start=each.span.start,
                end=each.span.end,
            )
            raise refusal(cause, SETUP_FILE, column="periods")
    return slices


def altered_file() -> InputError:
    return refusal(Message("This file is not as Husk wrote it. Export the project again."), SUBMITTED_FILE)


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
