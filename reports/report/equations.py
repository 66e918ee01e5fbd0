"""The calculation: each equation once in symbols, then with its numbers for each year and each thing it is for."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache, partial
from typing import NamedTuple

from django.utils.translation import gettext as _

from calculations.templatetags.formulas import amount, in_numbers, in_symbols, symbol, symbols_of
from methodologies.engine.declarations import TOTALS
from methodologies.engine.formulas.sums import Collapsed, collapse
from methodologies.engine.trace import Node, Trace
from projects.display import say
from reports.claim import Claim
from reports.report.excerpts import Excerpt
from reports.report.figures import Year
from reports.report.members import MemberTable, listed, member_table

_MOST_WORKINGS_A_YEAR = 14
_NUMBERED = re.compile(r"<sub>\[\d+\]</sub>")

_Collapse = Callable[[Node], Collapsed]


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
    """One line of numbers, and a table for each Σ in it. Years in which the numbers are the same share it."""

    subject: str
    numbers: str
    result: str
    note: str
    years: list[str] = field(default_factory=list)
    tables: tuple[MemberTable, ...] = ()


@dataclass
class Form:
    """One way in which an equation reads in symbols: with a Σ in a year with several routes, and without in another."""

    symbols: str
    legend: dict[str, Meaning]
    workings: dict[tuple[object, ...], Working] = field(default_factory=dict)


class Equation(NamedTuple):
    node: Node
    forms: list[Form]
    more: int


def parts(claim: Claim, years: Sequence[Year]) -> list[tuple[str, list[Equation]]]:
    """Baseline, project, leakage, and the rest. Each reads from its total down to the parameters."""
    trace = claim.result.trace
    unwritten = {node.id: year for year in years for node in year.nodes}
    *emissions, reductions = TOTALS
    collapsed_of = cache(partial(collapse, trace=trace))
    found, wanted = [], _wanted(years, trace, collapsed_of)
    for term in emissions:
        steps = [each for year in years for each in _walk(year.result.nodes[term.name], trace, unwritten)]
        found.append((say(term.label), _equations(steps, trace, wanted, collapsed_of)))
    roots = [year.result.nodes[name] for year in years for name in (reductions.name, "credits", "deficit")]
    steps = [each for root in (*roots, *unwritten) for each in _walk(root, trace, unwritten)]
    return [*found, (_("Emission reductions and credits"), _equations(steps, trace, wanted, collapsed_of))]


def _wanted(years: Sequence[Year], trace: Trace, collapsed_of: _Collapse) -> set[str]:
    """The nodes to be worked: all but those that lie only under members that have no row under their Σ."""
    nodes = [node for year in years for node in year.nodes]
    used = {name for node in nodes for name in node.inputs}
    pending = [name for year in years for name in year.result.nodes.values()]
    pending += [node.id for node in nodes if node.id not in used]
    wanted = set()
    while pending:
        if (node := trace[pending.pop()]).id not in wanted and node.expression:
            collapsed = collapsed_of(node)
            members = [member for summed in collapsed.sums.values() for member in listed(summed)]
            pending += [*collapsed.inputs, *(below.id for member in members for below in member.inputs)]
        wanted.add(node.id)
    return wanted


def _walk(root: str, trace: Trace, unwritten: dict[str, Year]) -> Iterator[Step]:
    pending = [(root, "")]
    while pending:
        node_id, feeds = pending.pop()
        if year := unwritten.pop(node_id, None):
            node = trace[node_id]
            if node.expression or node.id == root in year.result.nodes.values():
                yield Step(node, year.name, feeds)
            pending += [(each, say(node.label)) for each in reversed(node.inputs)]


def _equations(steps: Sequence[Step], trace: Trace, wanted: set[str], collapsed_of: _Collapse) -> list[Equation]:
    alike: dict[tuple[object, ...], dict[str, list[Step]]] = {}
    for step in steps:
        node = step.node
        alike.setdefault((node.symbol, node.label, node.citation), {}).setdefault(step.year, []).append(step)
    return [_equation(by_year, trace, wanted, collapsed_of) for by_year in alike.values()]


def _equation(by_year: dict[str, list[Step]], trace: Trace, wanted: set[str], collapsed_of: _Collapse) -> Equation:
    forms: dict[object, Form] = {}
    first = next(iter(by_year.values()))[0]
    chosen = {year: [step for step in steps if step.node.id in wanted] for year, steps in by_year.items()}
    if not any(chosen.values()):
        # Only the smaller members use this equation. It must be stated all the same.
        chosen = {first.year: [first]}
    excerpts = {year: Excerpt(steps, _MOST_WORKINGS_A_YEAR) for year, steps in chosen.items()}
    for year, excerpt in excerpts.items():
        subjects = Counter(say(step.node.subject) for step in excerpt.shown)
        for node, _year, feeds in excerpt.shown:
            subject = say(node.subject)
            subject = ", ".join(filter(None, (feeds, subject))) if subjects[subject] > 1 else subject
            collapsed = collapsed_of(node) if node.expression else None
            symbols = in_symbols(collapsed, trace) if collapsed else ""
            legend = _legend(node, collapsed, trace) if collapsed else {}
            numbered = tuple(meaning for written, meaning in legend.items() if _NUMBERED.search(written))
            form = forms.setdefault((symbols, numbered), Form(symbols, dict(legend)))
            for written, meaning in legend.items():
                if form.legend.setdefault(written, meaning) != meaning:
                    form.legend[written] = Meaning(form.legend[written].label)
            numbers, result = in_numbers(collapsed, trace) if collapsed else "", amount(node)
            tables = tuple(member_table(summed, trace) for summed in collapsed.sums.values()) if collapsed else ()
            line = (subject, "" if _says_no_more(numbers, result) else numbers, result, say(node.note))
            form.workings.setdefault((line, tables), Working(*line, tables=tables)).years.append(year)
    more = sum(map(len, by_year.values())) - sum(len(excerpt.shown) for excerpt in excerpts.values())
    return Equation(first.node, list(forms.values()), more)


def _says_no_more(numbers: str, result: str) -> bool:
    return numbers == f'<span class="formula">{result}</span>'


def _legend(node: Node, collapsed: Collapsed, trace: Trace) -> dict[str, Meaning]:
    """An index that is only a number must be spelt out; one that names its subject need not be."""
    inputs = [trace[name] for name in collapsed.inputs]
    symbols = symbols_of(inputs)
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
    for summed in collapsed.sums.values():
        meanings[symbol(summed.letter)] = Meaning(say(summed.label))
        for text, used in summed.meanings.items():
            meanings.setdefault(symbol(text), Meaning(say(used.label)))
    return meanings
