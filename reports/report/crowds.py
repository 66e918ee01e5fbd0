"""Keeps the monthly table short where a log is split by hundreds of routes, strata or categories."""

import json
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from methodologies.engine.columns import Number
from methodologies.engine.logs import Log
from methodologies.engine.rollups import GroupValue
from methodologies.engine.trace import Node

_MOST_PARTS = 24
_PARTS_KEPT = 5

_Values = tuple[GroupValue, ...]


class Crowd(NamedTuple):
    """The parts of a log, split by `columns`, that get no rows of their own. `nodes` are their aggregates."""

    columns: tuple[str, ...]
    parts: dict[_Values, list[Node]]

    @property
    def nodes(self) -> list[Node]:
        return [node for nodes in self.parts.values() for node in nodes]


def crowds_in(nodes: Sequence[Node]) -> list[Crowd]:
    """`nodes` are aggregates of one log. Each way of splitting it is cut by itself, so none crowds another out."""
    splits: dict[tuple[str, ...], dict[_Values, list[Node]]] = defaultdict(lambda: defaultdict(list))
    for node in nodes:
        where = node.details["where"]
        if all(len(allowed) == 1 for allowed in where.values()):
            columns = tuple(sorted(where))
            splits[columns][tuple(where[name][0] for name in columns)].append(node)
    return [
        Crowd(columns, dict(sorted(parts.items(), key=lambda part: _size(part[1]), reverse=True)[_PARTS_KEPT:]))
        for columns, parts in splits.items()
        if len(parts) > _MOST_PARTS
    ]


def sums_of(crowd: Crowd, log: Log) -> Iterator[tuple[Log, Node]]:
    """For each sum that the calculation took of its parts, their records together, and one of the aggregates."""
    alike: dict[str, tuple[Node, dict[str, list[GroupValue]], set[_Values]]] = {}
    for values, nodes in crowd.parts.items():
        for node in nodes:
            details = node.details
            if details["function"] == "sum":
                # Litres and kilograms of fuel cannot share a row.
                column = log.table.by_name.get(details["measure"])
                by_unit = column.unit_column if isinstance(column, Number) else ""
                unit = {name: allowed for name, allowed in details["where"].items() if name == by_unit}
                alike.setdefault(json.dumps([details["measure"], unit]), (node, unit, set()))[2].add(values)
    positions = [log.table.grouping.index(name) for name in crowd.columns]
    for node, unit, wanted in alike.values():
        part = log.where(**unit)
        cells = [cell for cell in part.cells if tuple(cell.group[position] for position in positions) in wanted]
        yield replace(part, cells=cells), node


def _size(nodes: Sequence[Node]) -> tuple[Decimal, int]:
    sums = (abs(node.value or Decimal(0)) for node in nodes if node.details["function"] == "sum")
    return max(sums, default=Decimal(0)), max(node.details["rows"] for node in nodes)
