"""Gives each member of an indexed sum a row of its own, so that the Σ is a SUM over those rows."""

from decimal import Decimal

from methodologies.engine.formulas.sums import Member, Sum, collapse
from methodologies.engine.numbers import plain
from methodologies.engine.text import Json, _
from methodologies.engine.trace import Node, Trace


class MemberRows:
    """`trace` has a further node for each member, and for each sum that is only a part of a formula.

    `of` lists the members' ids by the id of the node that adds them up, and `sums` has the sum that it is.
    """

    def __init__(self, trace: Trace) -> None:
        self.of: dict[str, list[str]] = {}
        self.sums: dict[str, Sum] = {}
        self._nodes = {name: node.data for name, node in trace.items()}
        for node in trace.values():
            if node.sums:
                self._split(node, trace)
        self.trace = Trace(self._nodes, trace.rulings)
        self.members = {name for names in self.of.values() for name in names}

    def _split(self, node: Node, trace: Trace) -> None:
        collapsed = collapse(node, trace)
        own = {name: value for name, value in node.data.items() if name not in ("sums", "deciding")}
        self._nodes[node.id] = own | {"expression": collapsed.expression}
        for summed in collapsed.sums.values():
            names = [f"{summed.name}-{number}" for number in range(1, len(summed.members) + 1)]
            for name, member in zip(names, summed.members, strict=True):
                self._nodes[name] = _member(node, summed, member)
            name = node.id if collapsed.is_one_sum else summed.name
            data = own if collapsed.is_one_sum else _step(f"Σ_{summed.letter}", _("Total"), summed.value, summed.unit)
            self._nodes[name] = data | {"expression": ["add", *(["ref", member] for member in names)]}
            self.of[name], self.sums[name] = names, summed


def _member(node: Node, summed: Sum, member: Member) -> Json:
    data = _step(f"{node.symbol}[{summed.letter}]", summed.label.text, member.value, summed.unit)
    return data | {"expression": member.expression} | ({"subject": member.subject.to_json()} if member.subject else {})


def _step(symbol: str, label: str, value: Decimal | None, unit: str) -> Json:
    written = None if value is None else plain(value)
    return {"kind": "step", "symbol": symbol, "label": label, "value": written, "unit": unit}
