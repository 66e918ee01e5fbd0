"""How far each input of a trace moves a period's credits."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal, localcontext

from methodologies.engine.formulas.subtotals import split_additions
from methodologies.engine.numbers import ARITHMETIC, settle
from methodologies.engine.operators import compile_expression
from methodologies.engine.periods import Period
from methodologies.engine.result import Result
from methodologies.engine.trace import Node, Trace

#: Each input is tried this many per cent higher and lower.
TRIED_ERROR = 10

_MOST_TENTHS = 999
# Longer additions are split, so that trying one route of a thousand does not add them all up again.
_MOST_TERMS = 8
_INPUTS = ("aggregate", "cell", "factor")


@dataclass(frozen=True)
class Influence:
    """One input, with a node for each slice or month. `effect` is the larger move in tCO2e, signed as for a rise."""

    nodes: Sequence[Node]
    effect: Decimal


class _Trial(dict[str, Decimal]):
    """The new values of the nodes that move. Any other node has its stored value."""

    def __init__(self, stored: Mapping[str, Decimal], moving: Sequence[str]) -> None:
        self._stored, self._moving = stored, set(moving)

    def __missing__(self, node_id: str) -> Decimal:
        if node_id in self._moving:
            raise KeyError(node_id)
        return self._stored[node_id]


class Probe:
    """Recomputes a period's claim, before rounding. A tonne of deficit passed on counts as a tonne of credits lost."""

    def __init__(self, result: Result, period: Period) -> None:
        self._applicable = {each.nodes["ER"]: each.applicable for each in result.slices_of(period)}
        own = Trace({node.id: node.data for node in result.trace.under(self._applicable, deciding_only=False)})
        self._trace = split_additions(own, _MOST_TERMS)
        nodes = self._trace.under(self._applicable, deciding_only=False)
        self._order = {node.id: position for position, node in enumerate(nodes)}
        self._values = {node.id: node.value for node in nodes if node.value is not None}
        self._formulas = {node.id: compile_expression(node.expression) for node in nodes if node.expression}
        self.inputs = [node for node in nodes if node.kind in _INPUTS and node.value]
        self._users: dict[str, list[str]] = defaultdict(list)
        for node in nodes:
            for each in node.inputs:
                self._users[each].append(node.id)

    def effect_of(self, nodes: Sequence[Node]) -> Decimal:
        return self._move(self._above(nodes), nodes, Decimal(TRIED_ERROR))

    def error_to_move(self, nodes: Sequence[Node], tonnes: Decimal) -> Decimal | None:
        """The error, up to a tenth of a per cent, that moves the claim by `tonnes`. None if it takes 100% or more.

        It is searched for, since an input can do nothing until it crosses a limit, and then a great deal.
        """
        part = self._above(nodes)

        def reaches(tenths: int) -> bool:
            return abs(self._move(part, nodes, Decimal(tenths) / 10)) >= tonnes

        enough = next(filter(reaches, (TRIED_ERROR * 10, _MOST_TENTHS)), None)
        return None if enough is None else Decimal(bisect_left(range(enough), True, lo=1, key=reaches)) / 10

    def _move(self, part: Sequence[str], nodes: Sequence[Node], percent: Decimal) -> Decimal:
        roots = [root for root in self._applicable if root in part]
        with localcontext(ARITHMETIC):
            before = self._claim(roots, {})
            moves = []
            for sign in (1, -1):
                scale = 1 + sign * percent / 100
                values = self._recompute(part, {node.id: (node.value or 0) * scale for node in nodes})
                moves.append(sign * (self._claim(roots, values) - before))
            return settle(max(moves, key=abs))

    def _recompute(self, part: Sequence[str], changed: Mapping[str, Decimal]) -> dict[str, Decimal]:
        """The values in `part` if some inputs had others. A node that then has no value is left out."""
        values = _Trial(self._values, part)
        values.update(changed)
        for node_id in part:
            if node_id not in changed:
                with suppress(KeyError, ArithmeticError):
                    values[node_id] = self._formulas[node_id](values)
        return values

    def _claim(self, roots: Sequence[str], values: Mapping[str, Decimal]) -> Decimal:
        total = Decimal(0)
        for root in roots:
            reductions = values.get(root, self._trace[root].value or Decimal(0))
            total += reductions if self._applicable[root] else min(reductions, Decimal(0))
        return total

    def _above(self, nodes: Sequence[Node]) -> list[str]:
        """These nodes and what rests on them, each after its inputs. A trial recomputes only that."""
        moved, pending = set(), [node.id for node in nodes]
        while pending:
            if (node_id := pending.pop()) not in moved:
                moved.add(node_id)
                pending += self._users[node_id]
        return sorted(filter(self._order.__contains__, moved), key=self._order.__getitem__)


def rank_inputs(probe: Probe) -> list[Influence]:
    """Largest effect first. Inputs that move nothing are left out."""
    alike: dict[str, list[Node]] = defaultdict(list)
    for node in probe.inputs:
        place = [node.details.get(name) for name in ("table", "function", "measure", "where", "column")]
        alike[repr([node.kind, node.data["label"], node.data.get("subject"), node.symbol, place])].append(node)
    found = (Influence(nodes, probe.effect_of(nodes)) for nodes in alike.values())
    return sorted((each for each in found if each.effect), key=lambda each: -abs(each.effect))
