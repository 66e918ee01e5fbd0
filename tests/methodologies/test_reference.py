from pathlib import Path

import pytest

from methodologies.catalogue import all_methodologies
from methodologies.engine.calculation import calculate
from methodologies.engine.rulings import GENERAL_RULINGS
from methodologies.reading.folder import read_folder
from methodologies.reference import pages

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
