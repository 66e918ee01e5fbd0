"""Every place where something other than a measurement or a default entered a result. No Django here."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date

from methodologies.engine.factors import FactorValue
from methodologies.engine.result import Result, SliceResult
from methodologies.engine.text import Json, Message, _, verbatim
from methodologies.engine.trace import Node
from methodologies.engine.units import typeset

KINDS = {
    "override": _("Overrides and the project's own factors"),
    "substitution": _("Substituted values"),
    "correction": _("Calibration corrections"),
    "ruling": _("Rulings"),
}


@dataclass(frozen=True)
class Judgement:
    """`nodes` are the figures that it touched directly."""

    kind: str
    what: Message
    detail: Message
    nodes: list[Node]


def judgements_of(result: Result, slices: Iterable[SliceResult]) -> list[Judgement]:
    """Those under the figures of some slices, each once, in the order of `KINDS`."""
    found: dict[str, Judgement] = {}
    for node in result.trace.under(root for each in slices for root in each.nodes.values()):
        for kind, what, detail in _at(node, result):
            key = repr((kind, what.to_json(), detail.to_json()))
            found.setdefault(key, Judgement(kind, what, detail, [])).nodes.append(node)
    return sorted(found.values(), key=lambda each: list(KINDS).index(each.kind))


def _at(node: Node, result: Result) -> Iterator[tuple[str, Message, Message]]:
    details = node.details
    what = verbatim(node.label, node.subject) if node.subject else node.label
    if node.kind == "factor" and details["used"]["status"] == "own":
        yield "override", what, _override(details["used"], details["overrides"])
    if details.get("substituted"):
        detail = Message(
            "Substitutes among the {rows} records from {start} to {end}: {count}.",
            count=details["substituted"],
            rows=details["rows"],
            start=date.fromisoformat(details["start"]),
            end=date.fromisoformat(details["end"]),
        )
        yield "substitution", what, detail
    for reason in details.get("corrections", ()):
        yield "correction", what, Message.from_json(reason)
    for code in node.rulings:
        ruling = result.trace.rulings[code]
        yield "ruling", _message(ruling["place"]), _message(ruling["reading"])


def _override(own: Json, library: Json | None) -> Message:
    if library is None:
        return Message(
            "{used}, where the library has no value. Source: {source}", used=_amount(own), source=own["source"]
        )
    return Message(
        "{used} in place of the library's {library}. Source: {source}",
        used=_amount(own),
        library=_amount(library),
        source=own["source"],
    )


def _amount(stored: Json) -> str:
    value = FactorValue.from_json(stored)
    return f"{value.value:,f} {typeset(value.unit)}".strip()


def _message(stored: object) -> Message:
    return Message.from_json(stored) if isinstance(stored, dict) else Message(str(stored))
