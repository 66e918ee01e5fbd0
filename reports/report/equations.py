"""The calculation: each equation once in symbols, then with its numbers for each year and each thing it is for."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from django.utils.translation import gettext as _

from calculations.templatetags.formulas import amount, caption, formula, input_symbols, substituted, symbol
from methodologies.engine.methodology import TOTALS
from methodologies.engine.trace import Node, Trace
from projects.display import say
from reports.claim import Claim
from reports.report.excerpts import Excerpt
from reports.report.figures import Year

_MOST_WORKINGS_A_YEAR = 14


@dataclass
class Working:
    """One line of numbers. Years in which the numbers are the same share it."""

    subject: str
    numbers: str
    result: str
    note: str
    years: list[str] = field(default_factory=list)


@dataclass
class Form:
    """One way in which an equation reads in symbols: a sum has more terms in a year with more routes."""

    symbols: str
    legend: Sequence[tuple[str, str]]
    workings: dict[tuple[str, ...], Working] = field(default_factory=dict)


class Equation(NamedTuple):
    node: Node
    forms: list[Form]
    more: int


def parts(claim: Claim, years: Sequence[Year]) -> list[tuple[str, list[Equation]]]:
    """Baseline, project, leakage, and the rest. Each reads from its total down to the parameters."""
    trace = claim.result.trace
    unwritten = {node.id: year for year in years for node in year.nodes}
    *emissions, reductions = TOTALS
    found = []
    for term in emissions:
        steps = [each for year in years for each in _walk(year.result.nodes[term.name], trace, unwritten)]
        found.append((say(term.label), _equations(steps, trace)))
    roots = [year.result.nodes[name] for year in years for name in (reductions.name, "credits", "deficit")]
    steps = [each for root in (*roots, *unwritten) for each in _walk(root, trace, unwritten)]
    return [*found, (_("Emission reductions and credits"), _equations(steps, trace))]


def _walk(root: str, trace: Trace, unwritten: dict[str, Year]) -> Iterator[tuple[Node, Year]]:
    pending = [root]
    while pending:
        if year := unwritten.pop(node_id := pending.pop(), None):
            node = trace[node_id]
            if node.expression or node.id == root in year.result.nodes.values():
                yield node, year
            pending += reversed(node.inputs)


def _equations(steps: Sequence[tuple[Node, Year]], trace: Trace) -> list[Equation]:
    alike: dict[tuple[object, ...], dict[str, list[Node]]] = {}
    for node, year in steps:
        alike.setdefault((node.symbol, node.label, node.citation), {}).setdefault(year.name, []).append(node)
    return [_equation(by_year, trace) for by_year in alike.values()]


def _equation(by_year: dict[str, list[Node]], trace: Trace) -> Equation:
    forms: dict[object, Form] = {}
    excerpts = {year: Excerpt(nodes, _MOST_WORKINGS_A_YEAR) for year, nodes in by_year.items()}
    for year, excerpt in excerpts.items():
        for node in excerpt.shown:
            symbols, legend = formula(node, trace), _legend(node, trace)
            form = forms.setdefault((symbols, legend), Form(symbols, legend))
            numbers, result = substituted(node, trace), amount(node)
            line = (say(node.subject), "" if _says_no_more(numbers, result) else numbers, result, say(node.note))
            form.workings.setdefault(line, Working(*line)).years.append(year)
    first = next(iter(by_year.values()))[0]
    return Equation(first, list(forms.values()), sum(excerpt.more for excerpt in excerpts.values()))


def _says_no_more(numbers: str, result: str) -> bool:
    return numbers == f'<span class="formula">{result}</span>'


def _legend(node: Node, trace: Trace) -> tuple[tuple[str, str], ...]:
    """An index that is only a number must be spelt out; one that names its subject need not be."""
    inputs, symbols = [trace[each] for each in node.inputs], input_symbols(node, trace)
    shared = Counter(each.symbol for each in inputs)
    meanings = {}
    for each in inputs:
        written = symbols[each.id]
        if shared[each.symbol] > 1 and each.subject and f"[{say(each.subject)}]" in written:
            meanings[symbol(each.symbol)] = say(each.label)
        else:
            meaning = caption(each) if each.subject != node.subject else say(each.label)
            meanings[written] = f"{meaning}: {say(each.note)}" if each.note and not each.expression else meaning
    return tuple((written, meaning.rstrip(".")) for written, meaning in meanings.items())
