from dataclasses import replace
from pathlib import Path

import pytest

from methodologies.catalogue import all_methodologies, find_methodology, including
from methodologies.engine.calculation import calculate
from methodologies.engine.rulings import GENERAL_RULINGS
from methodologies.reading.folder import read_folder
from methodologies.reference import page_of, pages
from tests.support.calculating import CASES

ROOT = Path(__file__).parents[2]


def test_the_reference_pages_are_those_that_the_declarations_give():
    stale = [path for path, text in pages().items() if (ROOT / "docs" / path).read_text(encoding="utf-8") != text]
    assert not stale, "run: python -m methodologies.reference docs"


@pytest.mark.parametrize("methodology", all_methodologies(), ids=lambda each: each.name)
def test_an_example_can_submit_its_past_periods_and_uses_only_listed_rulings(methodology):
    project = read_folder(ROOT / "examples" / methodology.name)
    result = calculate(project)
    assert project.setup.methodology is methodology
    assert result.complete
    assert not [
        str(check.message)
        for period in project.setup.periods[:2]
        for check in result.checks_of(period)
        if check.level == "error"
    ]
    assert result.trace.rulings.keys() <= {each.code for each in (*GENERAL_RULINGS, *methodology.rulings)}


@pytest.mark.parametrize(
    ("name", "row", "printed"),
    [
        ("tver-02-02-v01", "| Equation 2 |", "1.179"),
        ("tver-02-02-v01", "| Equation 9 | `B_FR`", "1.06"),
        ("tver-02-02-v01", "| section 5.2.1 | `E_Div`", "1.25"),
        ("cdm-tool16-v02.0-draft", "| Equation 3 |", "1.156"),
        ("cdm-tool16-v02.0-draft", "| Equation 7 | `B_FR`", "1.07"),
    ],
)
def test_a_printed_constant_stands_in_its_equation(name, row, printed):
    (line,) = (line for line in pages()[f"methodologies/{name}.md"].splitlines() if line.startswith(row))
    assert printed in line


def decimals_in(expression):
    if expression[0] == "number" and "." in expression[1]:
        yield expression[1]
    for operand in expression[1:]:
        if isinstance(operand, list):
            yield from decimals_in(operand)


@pytest.mark.parametrize("folder", sorted(CASES.glob("*/")), ids=lambda folder: folder.name)
def test_no_equation_of_a_text_is_handed_a_constant_that_its_page_does_not_show(folder):
    project = read_folder(folder)
    methodology = project.setup.methodology
    lines = pages()[page_of(methodology)].splitlines()
    steps = [
        node
        for node in calculate(project).trace.values()
        if node.expression and str(node.citation).startswith(methodology.document.name)
    ]
    assert steps
    for step in steps:
        shown = " ".join(line for line in lines if f"| `{step.symbol}` |" in line)
        assert all(number in shown for number in decimals_in(step.expression)), step.symbol


def test_each_version_has_a_page_of_its_own():
    with including(replace(find_methodology("tver-02-02", "01"), version="02")):
        written = pages()
    assert 'version = "01"' in written["methodologies/tver-02-02-v01.md"]
    assert 'version = "02"' in written["methodologies/tver-02-02-v02.md"]
    assert written["rulings.md"] == pages()["rulings.md"]
