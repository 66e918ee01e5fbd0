import re
from decimal import Decimal
from html import unescape
from pathlib import Path

import pytest

from methodologies.engine.calculation import calculate
from methodologies.engine.formulas.html import formula_html
from methodologies.engine.formulas.subtotals import split_additions
from methodologies.engine.formulas.sums import collapse
from methodologies.engine.functions import choose, given, maximum, missing, sum_over
from methodologies.engine.operators import compile_expression
from methodologies.engine.quantity import Index, Named, constant
from methodologies.engine.trace import Trace
from methodologies.engine.trace_writer import TraceWriter
from methodologies.reading.folder import read_folder
from tests.support.calculating import CASES

BY_SITE = Index("i", "Site")
K = given("k", "Factor", 2)
FOLDERS = [*CASES.glob("*/project.toml"), *(Path(__file__).parents[3] / "examples").glob("*/project.toml")]


def at(site, value, unit="t", symbol="m"):
    return given(symbol, "Mass", Decimal(value), unit).about(site)


def masses():
    return [at("north", 3), at("east", 4)]


def traced(formula):
    writer = TraceWriter()
    root = writer.add(Named("step", "X", "Result", formula.number, formula.unit, formula=formula), "2023-01-01")
    trace = writer.finish()
    return trace[root], trace


def only_sum(formula):
    (summed,) = collapse(*traced(formula)).sums.values()
    return summed


def written(formula):
    node, trace = traced(formula)
    html = formula_html(collapse(node, trace).in_symbols, lambda name: trace[name].symbol)
    return " ".join(unescape(re.sub("<[^>]*>", "", html.replace("<sub>", "_"))).split())


@pytest.mark.parametrize(
    ("build", "expected"),
    [
        (lambda total: total, "Σi m_i"),
        (lambda total: K * total, "k × Σi m_i"),
        (lambda total: total * K, "(Σi m_i) × k"),
        (lambda total: K * total.to("kg") * K, "k × (Σi m_i) × k"),
        (lambda total: (K * total).to("kg") * K, "k × (Σi m_i) × k"),
        (lambda total: total**2, "(Σi m_i)2"),
        (lambda total: total - total * K, "Σi m_i − (Σi m_i) × k"),
        (lambda total: maximum(K * total, 0), "max(k × Σi m_i; 0)"),
    ],
)
def test_a_sum_is_bracketed_where_it_would_seem_to_reach_further(build, expected):
    assert written(build(sum_over(BY_SITE, masses()))) == expected


def test_a_member_that_is_a_difference_is_bracketed_and_a_common_input_takes_no_index():
    assert written(sum_over(BY_SITE, (mass - K * mass for mass in masses()))) == "Σi (m_i − k × m_i)"


def test_members_in_other_units_share_a_formula_and_are_valued_in_the_sums_unit():
    formula = K * sum_over(BY_SITE, [at("north", 3000, "kg"), at("east", 4, "t"), at("west", 500_000, "g")]).to("t")
    summed = only_sum(formula)

    assert written(formula) == "k × Σi m_i"
    assert [(str(member.subject), member.value) for member in summed.members] == [
        ("north", 3),
        ("east", 4),
        ("west", Decimal("0.5")),
    ]
    assert (summed.unit, summed.value) == ("t", Decimal("7.5"))
    assert summed.members[1].expression[0] == "ref", "to kilograms and back is no conversion"


def test_members_that_differ_are_given_as_alternatives():
    north, east = masses()

    assert written(sum_over(BY_SITE, [north, at("east", 1, symbol="w")])) == "Σi m_i or w_i"
    assert written(sum_over(BY_SITE, [north * 2, east * 3])) == "Σi m_i × 2 or m_i × 3"


def test_too_many_alternatives_become_one_symbol():
    formula = sum_over(BY_SITE, (at(str(number), 1) * number for number in range(2, 7)))

    assert written(formula) == "Σi x_i"
    assert [member.form[2][1] for member in only_sum(formula).members] == list("23456")


def test_two_inputs_of_a_member_with_one_symbol_are_told_apart():
    pairs = [(at(site, 5), at(f"{site}, before", 1)) for site in ("north", "east")]

    assert written(sum_over(BY_SITE, (now - before for now, before in pairs))) == "Σi (m_i − m′_i)"


def test_a_member_is_named_by_the_input_that_tells_it_from_the_others():
    heavy = given("e", "Rate", 2).about("heavy")
    summed = only_sum(sum_over(BY_SITE, [*(heavy * mass for mass in masses()), constant(1, "t")]))

    assert [member.subject and str(member.subject) for member in summed.members] == ["north", "east", None]


def test_a_missing_value_stays_missing_unless_its_case_is_not_taken():
    unknown = missing("m", "Mass", "t").about("west")
    summed = only_sum(sum_over(BY_SITE, [at("north", 3), unknown, choose(K > 5, unknown, 0)]))

    assert [member.value for member in summed.members] == [3, None, 0]
    assert summed.value is None


def test_a_node_stored_without_marks_keeps_its_expression():
    node, trace = traced(sum_over(BY_SITE, masses()))
    old = Trace({name: {key: value for key, value in n.data.items() if key != "sums"} for name, n in trace.items()})

    assert collapse(old[node.id], old) == (node.expression, {})


@pytest.mark.parametrize("setup", FOLDERS, ids=lambda path: path.parent.name)
def test_the_members_of_every_sum_lead_to_the_stored_figure(setup):
    trace = calculate(read_folder(setup.parent)).trace
    values = {name: node.value for name, node in trace.items()}
    recomputed = {}
    for node in trace.values():
        if node.expression and node.value is not None:
            collapsed = collapse(node, trace)
            assert len(collapsed.sums) == len(node.sums)
            totals = {name: summed.value for name, summed in collapsed.sums.items()}
            recomputed[node.id] = compile_expression(collapsed.expression)(values | totals)

    assert recomputed == pytest.approx({name: values[name] for name in recomputed}, abs=Decimal("1e-12"))


def test_a_long_addition_is_split_into_subtotals_that_give_the_same():
    node, trace = traced(sum_over(BY_SITE, (at(str(number), number) for number in range(1, 101))))
    split = split_additions(trace, 8)

    assert max(len(step.inputs) for step in split.values()) == 8
    assert split.recompute([node.id], {node.inputs[0]: Decimal(11)})[node.id] == 5060
