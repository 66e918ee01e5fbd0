"""Splits long additions into subtotals, each a node of its own."""

from collections.abc import Container
from contextlib import suppress

from methodologies.engine.operators import Expression, compile_expression
from methodologies.engine.text import Json, _
from methodologies.engine.trace import Node, Trace


def split_additions(trace: Trace, most_terms: int, kept_whole: Container[str] = ()) -> Trace:
    """The same figures, with no addition of over `most_terms` terms but in the nodes `kept_whole`."""
    nodes = {name: node.data for name, node in trace.items()}
    values = {name: node.value for name, node in trace.items() if node.value is not None}

    def subtotal(of: Node, expression: Expression) -> Expression:
        name = f"{of.id}+{len(nodes)}"
        data: Json = {"kind": "step", "symbol": "Σ", "label": _("Subtotal"), "value": None, "unit": ""}
        with suppress(KeyError, ArithmeticError):
            values[name] = compile_expression(expression)(values)
            data["value"] = str(values[name])
        nodes[name] = data | {"expression": expression}
        return ["ref", name]

    def shortened(of: Node, expression: Expression) -> Expression:
        operator, *terms = (shortened(of, part) if isinstance(part, list) else part for part in expression)
        while operator == "add" and len(terms) > most_terms:
            starts = range(0, len(terms), most_terms)
            terms = [subtotal(of, ["add", *terms[start : start + most_terms]]) for start in starts]
        return [operator, *terms]

    for name, node in trace.items():
        if node.expression and name not in kept_whole:
            nodes[name] = node.data | {"expression": shortened(node, node.expression)}
            # The stored paths lead into the expression as it was.
            nodes[name].pop("sums", None)
    return Trace(nodes, trace.rulings)
