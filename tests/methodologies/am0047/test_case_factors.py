import pytest

from methodologies.engine.calculation import calculate
from methodologies.reading.folder import read_folder
from tests.support.calculating import CASES


@pytest.mark.parametrize(
    ("case", "used"),
    [("am0047-waste-oil", {"leakage_fuel_ef"}), ("am0047-plantation", {"gwp_ch4", "gwp_n2o"})],
)
def test_a_case_matches_by_its_own_factors_and_not_by_defaults_that_happen_to_agree(case, used):
    values = calculate(read_folder(CASES / case)).factors_used()
    own = {value.factor for value in values if value.status == "own"}
    assert own == used | {"fuel_ncv", "fuel_ef", "grid_ef", "tdl"}
    assert {value.status for value in values} == {"own", "printed"}
