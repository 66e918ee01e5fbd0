"""Splits long sums, as Excel refuses a formula of over 8,192 characters."""

from contextlib import suppress

from methodologies.engine.numbers import plain
from methodologies.engine.operators import Expression, compile_expression
from methodologies.engine.text import Json, _
from methodologies.engine.trace import Node, Trace

MOST_TERMS = 40


def with_subtotals(trace: Trace) -> Trace:
    nodes = {name: node.data for name, node in trace.items()}
    values = {name: node.value for name, node in trace.items() if node.value is not None}

    def subtotal(of: Node, expression: Expression) -> Expression:
        name = f"{of.id}+{len(nodes)}"
        data: Json = {"kind": "step", "symbol": "Σ", "label": _("Subtotal"), "value": None, "unit": ""}
        with suppress(KeyError, ArithmeticError):
            values[name] = compile_expression(expression)(values)
            data["value"] = plain(values[name])
        nodes[name] = data | {"expression": expression}
        return ["ref", name]

    def shortened(of: Node, expression: Expression) -> Expression:
        operator, *terms = (shortened(of, each) if isinstance(each, list) else each for each in expression)
        while operator == "add" and len(terms) > MOST_TERMS:
            starts = range(0, len(terms), MOST_TERMS)
            terms = [subtotal(of, ["add", *terms[start : start + MOST_TERMS]]) for start in starts]
        return [operator, *terms]

    for name, node in trace.items():
        if node.expression:
            nodes[name] = node.data | {"expression": shortened(node, node.expression)}
    return Trace(nodes, trace.rulings)
