"""The calculation: each equation once in symbols, then with its numbers for each year and each thing it is for."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from django.utils.translation import gettext as _

from calculations.templatetags.formulas import amount, formula, input_symbols, substituted, symbol
from methodologies.engine.declarations import TOTALS
from methodologies.engine.trace import Node, Trace
from projects.display import say
from reports.claim import Claim
from reports.report.excerpts import Excerpt
from reports.report.figures import Year

_MOST_WORKINGS_A_YEAR = 14
_NUMBERED = re.compile(r"<sub>\[\d+\]</sub>")


class Step(NamedTuple):
    """`feeds` is the label of the figure that uses it, which tells two uses of one equation apart."""

    node: Node
    year: str
    feeds: str


class Meaning(NamedTuple):
    """What a symbol stands for. The `detail` is dropped where the workings under one form differ in it."""

    label: str
    detail: str = ""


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
    legend: dict[str, Meaning]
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


def _walk(root: str, trace: Trace, unwritten: dict[str, Year]) -> Iterator[Step]:
    pending = [(root, "")]
    while pending:
        node_id, feeds = pending.pop()
        if year := unwritten.pop(node_id, None):
            node = trace[node_id]
            if node.expression or node.id == root in year.result.nodes.values():
                yield Step(node, year.name, feeds)
            pending += [(each, say(node.label)) for each in reversed(node.inputs)]


def _equations(steps: Sequence[Step], trace: Trace) -> list[Equation]:
    alike: dict[tuple[object, ...], dict[str, list[Step]]] = {}
    for step in steps:
        node = step.node
        alike.setdefault((node.symbol, node.label, node.citation), {}).setdefault(step.year, []).append(step)
    return [_equation(by_year, trace) for by_year in alike.values()]


def _equation(by_year: dict[str, list[Step]], trace: Trace) -> Equation:
    forms: dict[object, Form] = {}
    excerpts = {year: Excerpt(steps, _MOST_WORKINGS_A_YEAR) for year, steps in by_year.items()}
    for year, excerpt in excerpts.items():
        subjects = Counter(say(step.node.subject) for step in excerpt.shown)
        for node, _year, feeds in excerpt.shown:
            subject = say(node.subject)
            subject = ", ".join(filter(None, (feeds, subject))) if subjects[subject] > 1 else subject
            symbols, legend = formula(node, trace), _legend(node, trace)
            numbered = tuple(meaning for written, meaning in legend.items() if _NUMBERED.search(written))
            form = forms.setdefault((symbols, numbered), Form(symbols, dict(legend)))
            for written, meaning in legend.items():
                if form.legend.setdefault(written, meaning) != meaning:
                    form.legend[written] = Meaning(form.legend[written].label)
            numbers, result = substituted(node, trace), amount(node)
            line = (subject, "" if _says_no_more(numbers, result) else numbers, result, say(node.note))
            form.workings.setdefault(line, Working(*line)).years.append(year)
    first = next(iter(by_year.values()))[0].node
    return Equation(first, list(forms.values()), sum(excerpt.more for excerpt in excerpts.values()))


def _says_no_more(numbers: str, result: str) -> bool:
    return numbers == f'<span class="formula">{result}</span>'


def _legend(node: Node, trace: Trace) -> dict[str, Meaning]:
    """An index that is only a number must be spelt out; one that names its subject need not be."""
    inputs, symbols = [trace[each] for each in node.inputs], input_symbols(node, trace)
    shared = Counter(each.symbol for each in inputs)
    meanings: dict[str, Meaning] = {}
    for each in inputs:
        written, label = symbols[each.id], say(each.label)
        if shared[each.symbol] > 1 and not _NUMBERED.search(written):
            meanings[symbol(each.symbol)] = Meaning(label)
        else:
            subject = say(each.subject) if each.subject != node.subject else ""
            note = "" if each.expression else say(each.note).rstrip(".")
            meanings[written] = Meaning(label, "; ".join(filter(None, (subject, note))))
    return meanings
