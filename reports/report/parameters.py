"""Parameters that are not monitored: the factors that were used, and the project's registers."""

import json
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from methodologies.engine.factors import STATUSES, FactorValue
from methodologies.engine.inputs import Inputs
from methodologies.engine.registers import in_force
from methodologies.engine.standard_tables import standard_tables
from methodologies.engine.tables import Table
from methodologies.engine.trace import Node
from monitoring.cells import Cell, cells_of, filled_columns
from reports.claim import Claim
from reports.report.excerpts import Excerpt
from reports.report.figures import Year
from reports.report.project import whole_span

_MOST_ENTRIES = 40
_ENTRIES_KEPT = 10
_COLUMNS_ACROSS = 9


class FactorRow(NamedTuple):
    """`years` is empty if the value served in all of them."""

    node: Node
    used: FactorValue
    status: str
    replaces: FactorValue | None
    years: list[str]


class Register(NamedTuple):
    """A wide register is cut into `pieces`, each of which repeats the first column."""

    table: Table
    pieces: list[Excerpt[list[Cell]]]


def factors(claim: Claim, years: Sequence[Year]) -> list[FactorRow]:
    found: dict[str, tuple[Node, dict[str, None]]] = {}
    for year in years:
        for node in year.nodes:
            if node.kind == "factor":
                identity = json.dumps([node.symbol, node.details], sort_keys=True)
                found.setdefault(identity, (node, {}))[1][year.name] = None
    rows = []
    for node, names in found.values():
        used, replaced = FactorValue.from_json(node.details["used"]), node.details["overrides"]
        when = list(names) if len(names) < len(years) else []
        rows.append(FactorRow(node, used, STATUSES[used.status], replaced and FactorValue.from_json(replaced), when))
    order = [factor.name for factor in claim.setup.methodology.factors]
    return sorted(rows, key=lambda row: (order.index(row.used.factor), row.used.key, row.used.year or 0))


def registers(claim: Claim, inputs: Inputs) -> Iterator[Register]:
    methodology = claim.setup.methodology
    shown_elsewhere = {table.name for table in standard_tables(methodology)}
    for table in methodology.tables_for(claim.setup):
        if table.is_log or table.name in shown_elsewhere:
            continue
        if rows := [entry.row for entry in in_force(inputs.entries(table.name), whole_span(claim))]:
            first, *others = filled_columns(table, rows)
            count = max(-(-len(others) // _COLUMNS_ACROSS), 1)
            across = -(-len(others) // count)
            groups = [[first, *others[index * across : (index + 1) * across]] for index in range(count)]
            pieces = ([cells_of(row, columns) for row in rows] for columns in groups)
            yield Register(table, [Excerpt(piece, _MOST_ENTRIES, _ENTRIES_KEPT) for piece in pieces])
