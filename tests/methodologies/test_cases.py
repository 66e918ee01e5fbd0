import pytest

from methodologies.engine.calculation import calculate
from methodologies.reading.folder import read_folder
from tests.support.calculating import CASES, assert_matches_case


@pytest.mark.parametrize("case", sorted(folder.name for folder in CASES.iterdir() if folder.is_dir()))
def test_a_case_gives_its_expected_figures(case):
    assert_matches_case(calculate(read_folder(CASES / case)).summary(), case)
