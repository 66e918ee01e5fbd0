"""The stored form of a calculation's graph. Pages, PDFs, workbooks and the API all read this."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from methodologies.engine.numbers import plain
from methodologies.engine.operators import Expression, compile_expression, references
from methodologies.engine.quantity import Named, Quantity, Summed
from methodologies.engine.text import Json, Message, verbatim
from methodologies.engine.units import Unit


@dataclass(frozen=True, eq=False)
class Node:
    """A step or a leaf, by `kind`. What `details` holds:

    - aggregate: table, function (sum, mean, weighted_mean, maximum, minimum, count), measure, where (column to
      allowed values, None for blank), start, end, rows, substituted (how many rows), corrections (messages);
    - cell: table, key (column to value), column;
    - factor: used and overrides (each a FactorValue as JSON, the second possibly None);
    - step, given, missing: nothing.
    """

    id: str
    data: Json

    @property
    def kind(self) -> str:
        return str(self.data["kind"])

    @property
    def symbol(self) -> str:
        return str(self.data["symbol"])

    @property
    def label(self) -> Message:
        return Message(self.data["label"])

    @property
    def subject(self) -> Message | None:
        return self._message("subject")

    @property
    def citation(self) -> Message | None:
        return self._message("citation")

    @property
    def note(self) -> Message | None:
        return self._message("note")

    @cached_property
    def value(self) -> Decimal | None:
        """None if it rests on something missing."""
        return None if self.data["value"] is None else Decimal(self.data["value"])

    @property
    def unit(self) -> str:
        return str(self.data["unit"])

    @property
    def expression(self) -> Expression | None:
        return self.data.get("expression")

    @property
    def sums(self) -> list[Json]:
        """The additions in `expression` that run over an index, each with its `letter`, `label` and `unit`.

        `path` leads to the addition, as positions in the nested lists. `unit` is the sum's own, or, if conversions
        stand right around it, the one that they give.
        """
        return list(self.data.get("sums", ()))

    @property
    def inputs(self) -> list[str]:
        return list(dict.fromkeys(references(self.expression))) if self.expression else []

    @property
    def deciding_inputs(self) -> list[str]:
        """Its inputs, less those that stand only in a branch that was not taken."""
        return list(self.data.get("deciding", self.inputs))

    @property
    def rulings(self) -> list[str]:
        return list(self.data.get("rulings", ()))

    @property
    def details(self) -> Json:
        return dict(self.data.get("details", {}))

    def _message(self, name: str) -> Message | None:
        return Message.from_json(self.data[name]) if name in self.data else None


class Trace(Mapping[str, Node]):
    """Nodes by id. An id stays the same from run to run. `rulings` maps a code to its place and reading."""

    def __init__(self, nodes: Mapping[str, Json] | None = None, rulings: Mapping[str, Json] | None = None) -> None:
        self._nodes = {name: Node(name, data) for name, data in (nodes or {}).items()}
        self.rulings = dict(rulings or {})

    def __getitem__(self, node_id: str) -> Node:
        return self._nodes[node_id]

    def __iter__(self) -> Iterator[str]:
        return iter(self._nodes)

    def __len__(self) -> int:
        return len(self._nodes)

    def under(self, roots: Iterable[str], *, deciding_only: bool = True) -> list[Node]:
        """The roots and all that they rest on, each once, every node after its inputs."""
        found: dict[str, Node] = {}
        pending = [(root, False) for root in reversed(list(roots))]
        while pending:
            node_id, expanded = pending.pop()
            node = self[node_id]
            if expanded:
                found.setdefault(node_id, node)
            elif node_id not in found:
                inputs = node.deciding_inputs if deciding_only else node.inputs
                pending += [(node_id, True), *((each, False) for each in reversed(inputs))]
        return list(found.values())

    def recompute(self, roots: Iterable[str], changed: Mapping[str, Decimal]) -> dict[str, Decimal]:
        """The values under the roots if some nodes had others. A node that then has no value is left out."""
        values: dict[str, Decimal] = {}
        moved = set(changed)
        for node in self.under(roots, deciding_only=False):
            if node.id in changed:
                values[node.id] = changed[node.id]
            elif node.expression and moved.intersection(node.inputs):
                moved.add(node.id)
                try:
                    values[node.id] = compile_expression(node.expression)(values)
                except (KeyError, ArithmeticError):
                    continue
            elif node.value is not None:
                values[node.id] = node.value
        return values

    def to_json(self) -> Json:
        return {"nodes": {name: node.data for name, node in self.items()}, "rulings": self.rulings}


class TraceWriter:
    """Stores each named quantity once. Write the slices in order: a node belongs to the first that reaches it."""

    def __init__(self) -> None:
        self._nodes: dict[str, Json] = {}
        self._rulings: dict[str, Json] = {}
        self._by_object: dict[Named, str] = {}
        self._by_content: dict[str, str] = {}

    def add(self, quantity: Named, slice_name: str) -> str:
        if quantity not in self._by_object:
            data = self._describe(quantity, slice_name)
            content = json.dumps(data, sort_keys=True)
            if content not in self._by_content:
                self._by_content[content] = node_id = self._new_id(data)
                self._nodes[node_id] = data
            self._by_object[quantity] = self._by_content[content]
        return self._by_object[quantity]

    def finish(self) -> Trace:
        return Trace(self._nodes, self._rulings)

    def _describe(self, quantity: Named, slice_name: str) -> Json:
        self._rulings.update({ruling.code: ruling.to_json() for ruling in quantity.rulings})
        optional: Json = {
            "subject": quantity.subject and verbatim(*quantity.subject).to_json(),
            "citation": quantity.citation and quantity.citation.message.to_json(),
            "note": quantity.note and quantity.note.to_json(),
            "rulings": list(dict.fromkeys(ruling.code for ruling in quantity.rulings)),
            "details": quantity.details,
        }
        if quantity.operands:
            (formula,) = quantity.operands
            expression = formula.expression(
                lambda node: self.add(node, slice_name) if isinstance(node, Named) else None
            )
            deciding = list(dict.fromkeys(self._by_object[each] for each in _deciding(formula)))
            optional["expression"] = expression
            optional["sums"] = list(_sums(formula, [], formula.unit))
            optional["deciding"] = None if set(deciding) == set(references(expression)) else deciding
        return {
            "kind": quantity.operator,
            "slice": slice_name,
            "symbol": quantity.symbol,
            "label": quantity.label,
            "value": None if quantity.number is None else plain(quantity.number),
            "unit": str(quantity.unit),
            **{name: value for name, value in optional.items() if value},
        }

    def _new_id(self, data: Json) -> str:
        # From what the node is and never from its value, so that a link or a finding survives a recalculation.
        details = data.get("details", {})
        place = [details.get(name) for name in ("table", "function", "measure", "start", "end")]
        identity = [data["slice"], data["symbol"], data["label"], data.get("subject"), place]
        stem = hashlib.sha256(json.dumps(identity, sort_keys=True).encode()).hexdigest()[:10]
        candidates = (f"{stem}-{number}" if number else stem for number in range(len(self._nodes) + 1))
        return next(candidate for candidate in candidates if candidate not in self._nodes)


def _deciding(quantity: Quantity) -> Iterator[Named]:
    if isinstance(quantity, Named):
        yield quantity
    else:
        for operand in quantity.deciding_operands:
            yield from _deciding(operand)


def _sums(quantity: Quantity, path: list[int], shown_in: Unit) -> Iterator[Json]:
    """The outermost indexed sums of a formula. One that is converted as a whole is shown in the unit that it gets."""
    if isinstance(quantity, Summed):
        yield {"path": path, "letter": quantity.index.letter, "label": quantity.index.label, "unit": str(shown_in)}
    elif not isinstance(quantity, Named):
        for position, operand in enumerate(quantity.operands, 1 + len(quantity.literals)):
            yield from _sums(operand, [*path, position], shown_in if quantity.operator == "convert" else operand.unit)
