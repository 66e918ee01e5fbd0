import json
import re
from decimal import Decimal

import pytest

from methodologies.engine.calculation import calculate
from methodologies.engine.citations import Document
from methodologies.engine.equations import equation
from methodologies.engine.formulas.html import amount_html, formula_html, symbol_html
from methodologies.engine.formulas.spreadsheet import spreadsheet_formula
from methodologies.engine.functions import choose, exp, given, maximum
from methodologies.engine.operators import compile_expression
from methodologies.engine.quantity import ratio
from methodologies.engine.result import Result
from methodologies.engine.trace_writer import TraceWriter
from methodologies.reading.folder import read_folder
from tests.support.calculating import CASES, near, with_rows


def traced(function, **inputs):
    function.__doc__ = "A formula."
    leaves = {name: given(name, name, Decimal(text.split()[0]), *text.split()[1:]) for name, text in inputs.items()}
    writer = TraceWriter()
    root = writer.add(equation("X", unit=None, source=Document("A test").equation(1))(function)(**leaves), "slice")
    trace = writer.finish()
    return trace, trace[root]


def words(html):
    return re.sub("<[^>]+>", "", html).replace(" / ", "/")


def test_one_trace_gives_the_number_the_page_and_the_spreadsheet():
    trace, node = traced(lambda M, w: (ratio(44, 12, "tCO2e/tC") * M * (1 - w)).to("tCO2e"), M="1500 kgC", w="20 %")

    assert node.value == Decimal("4.4")
    assert words(formula_html(node.expression, lambda name: symbol_html(trace[name].symbol))) == "44/12 × M × (1 − w)"
    numbers = formula_html(
        node.expression, lambda name: amount_html(trace[name].value, trace[name].unit), with_units=True
    )
    assert words(numbers) == "44/12 × 1,500 kgC × (1 − 20 %) × 10−3"
    cells = {"M": "B1", "w": "B2"}
    assert spreadsheet_formula(node.expression, lambda name: cells[trace[name].symbol]) == "44/12*B1*(1-B2/100)/1000"


@pytest.mark.parametrize(
    ("function", "expected"),
    [
        (lambda a, b: a - (b - a), "a-(b-a)"),
        (lambda a, b: a / (b * a), "a/(b*a)"),
        (lambda a, b: a / ratio(44, 12), "a/(44/12)"),
        (lambda a, b: -(a**2), "-(a^2)"),
        (lambda a, b: (-a) ** 2, "(-a)^2"),
        (lambda a, b: exp(-a * b), "EXP((-a)*b)"),
        (lambda a, b: choose(a >= b, 0, maximum(a, b)), "IF(ROUND(a-b,9)>=0,0,MAX(a,b))"),
    ],
)
def test_spreadsheet_formulas_keep_their_brackets(function, expected):
    trace, node = traced(function, a="2", b="3")
    assert spreadsheet_formula(node.expression, lambda name: trace[name].symbol) == expected


@pytest.fixture(scope="module")
def power_plant():
    return read_folder(CASES / "tver-power")


def test_every_stored_step_follows_from_its_stored_inputs(power_plant):
    trace = calculate(power_plant).trace
    values = {name: node.value for name, node in trace.items() if node.value is not None}
    steps = [node for node in trace.values() if node.expression and node.value is not None]
    assert len(steps) > 100
    assert all(near(compile_expression(node.expression)(values), node.value, "1e-15") for node in steps)


def test_a_result_survives_storage_byte_for_byte(power_plant):
    stored = json.dumps(calculate(power_plant).to_json())
    assert json.dumps(Result.from_json(json.loads(stored)).to_json()) == stored


def test_the_trace_keeps_its_nodes_when_a_log_grows(power_plant):
    deliveries = list(power_plant.rows(power_plant.setup.methodology.table("deliveries")))
    before, after = calculate(power_plant), calculate(with_rows(power_plant, deliveries=deliveries * 2))
    assert list(before.trace) == list(after.trace)
    assert before.inputs_digest != after.inputs_digest


def test_a_changed_leaf_is_carried_up_through_the_stored_trace():
    trace, node = traced(lambda a, b: choose(a > b, a * b, 0), a="2", b="3")
    (leaf,) = (each.id for each in trace.values() if each.symbol == "a")
    assert trace.recompute([node.id], {leaf: Decimal(4)})[node.id] == 12
