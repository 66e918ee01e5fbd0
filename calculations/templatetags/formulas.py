"""A trace node's formulas as HTML. Nothing here needs a database, so the PDF uses the same tags as the pages."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal

from django import template
from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext

from methodologies.engine.formulas.html import amount_html, formula_html, symbol_html
from methodologies.engine.formulas.sums import Collapsed, Member, collapse
from methodologies.engine.methodology import Methodology
from methodologies.engine.operators import Expression, references
from methodologies.engine.tables import Table
from methodologies.engine.trace import Node, Trace
from projects.display import say

register = template.Library()

_LONGEST_INDEX = 14


@register.filter
def symbol(text: str) -> SafeString:
    return mark_safe(symbol_html(text))


@register.filter
def amount(node: Node) -> SafeString:
    return mark_safe(amount_html(node.value, node.unit))


@register.filter
def amount_in(value: Decimal | None, unit: str) -> SafeString:
    return mark_safe(amount_html(value, unit))


@register.filter
def caption(node: Node) -> str:
    """What a node is, and which stratum, route or fuel it is for."""
    return f"{say(node.label)} ({say(node.subject)})" if node.subject else say(node.label)


@register.simple_tag
def formula(node: Node, trace: Trace, links: dict[str, str] | None = None) -> str:
    """The right-hand side in symbols. `links` maps node ids to the addresses that they open."""
    return in_symbols(collapse(node, trace), trace, links) if node.expression else ""


def in_symbols(collapsed: Collapsed, trace: Trace, links: Mapping[str, str] | None = None) -> str:
    symbols = symbols_of(trace[node_id] for node_id in collapsed.inputs)
    return _drawn(collapsed.in_symbols, _linked(trace, lambda used: symbols[used.id], links), with_units=False)


def input_symbols(node: Node, trace: Trace) -> dict[str, SafeString]:
    return symbols_of(trace[node_id] for node_id in node.inputs)


def symbols_of(inputs: Iterable[Node]) -> dict[str, SafeString]:
    """By node id. Inputs that share a symbol are told apart by what each is for or, if that is long, by a number."""
    alike = defaultdict(list)
    for used in inputs:
        alike[used.symbol].append(used)
    symbols = {}
    for text, nodes in alike.items():
        indices = [say(each.subject) for each in nodes]
        if len(set(indices)) < len(nodes) or not all(0 < len(index) <= _LONGEST_INDEX for index in indices):
            indices = [str(number) for number in range(1, len(nodes) + 1)]
        for each, index in zip(nodes, indices, strict=True):
            marked = format_html('<span class="f-indexed">{}<sub>[{}]</sub></span>', symbol(text), index)
            symbols[each.id] = marked if len(nodes) > 1 else symbol(text)
    return symbols


@register.simple_tag
def substituted(node: Node, trace: Trace, links: dict[str, str] | None = None) -> str:
    """The right-hand side in numbers with their units."""
    return in_numbers(collapse(node, trace), trace, links) if node.expression else ""


def in_numbers(collapsed: Collapsed, trace: Trace, links: Mapping[str, str] | None = None) -> str:
    """An indexed sum stands as its total."""
    of_input = _linked(trace, amount, links)

    def reference(name: str) -> str:
        if (summed := collapsed.sums.get(name)) is None:
            return of_input(name)
        total = amount_in(summed.value, summed.unit)
        return format_html('<a href="#{}" title="{}">{}</a>', name, gettext("Total"), total) if links else total

    return _drawn(collapsed.expression, reference, with_units=True)


@register.simple_tag
def member_symbols(member: Member) -> str:
    """One member's formula in symbols."""
    return _drawn(member.form, symbol_html, with_units=False)


@register.simple_tag
def member_numbers(member: Member, trace: Trace, links: Mapping[str, str] | None = None) -> str:
    """One member's formula in numbers with their units."""
    return _drawn(member.expression, _linked(trace, amount, links), with_units=True)


def _linked(trace: Trace, show: Callable[[Node], SafeString], links: Mapping[str, str] | None) -> Callable[[str], str]:
    def reference(node_id: str) -> str:
        used = trace[node_id]
        if not links:
            return show(used)
        return format_html('<a href="{}" title="{}">{}</a>', links[node_id], caption(used), show(used))

    return reference


def _drawn(expression: Expression, reference: Callable[[str], str], *, with_units: bool) -> str:
    return mark_safe(formula_html(expression, reference, with_units=with_units, translate=gettext))


@register.simple_tag
def row_formulas(node: Node, methodology: Methodology) -> SafeString:
    """The equations applied to each record before it joins this aggregate, one `div` each, the last step first."""
    table = methodology.tables.get(node.details.get("table", "")) if node.kind == "aggregate" else None
    if table is None:
        return mark_safe("")
    names = [node.details["measure"]]
    lines = []
    for name in names:
        measure = table.measures.get(name)
        if measure and measure.expression:
            lines.append(_row_formula(table, name))
            names += [each for each in dict.fromkeys(references(measure.expression)) if each not in names]
    return mark_safe("".join(lines))


def _row_formula(table: Table, name: str) -> str:
    def reference(each: str) -> str:
        label = (table.measures.get(each) or table.by_name[each]).label
        return format_html('<span title="{}">{}</span>', say(label), symbol(table.symbol_of(each)))

    drawn = formula_html(table.measures[name].expression or [], reference, translate=gettext)
    return f'<div class="row-formula">{reference(name)} = {drawn}</div>'
