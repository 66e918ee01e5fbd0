import pytest

from methodologies.cdm_am0047.document import AM0047
from tests.methodologies.am0047.plant import (
    FACTORS,
    biodiesel,
    blend,
    dated,
    exactly,
    plant,
    refusal,
    term,
)
from tests.support.calculating import codes, rulings
from tests.support.worked import worked


@worked(AM0047, 1, 2)
def test_the_baseline_is_the_energy_of_the_claimed_biodiesel_burnt_as_diesel():
    assert term("BE") == 2565  # 950 x 36/45 x 0.075 x 45


@pytest.mark.parametrize(
    ("changes", "tonnes"),
    [
        ({"biodiesel": [biodiesel(produced=900)]}, 870),
        ({"biodiesel": [biodiesel(consumed=800)]}, 770),
        ({"blends": [blend(2000), blend(3000, 10)]}, 670),
        ({"biodiesel": [biodiesel(other_alcohol=50)]}, 900),
        ({"biodiesel": [biodiesel(ineligible=2000)]}, 0),
        ({"blends": [blend(3000), blend(2000, preblended=True)]}, 570),
        ({"blends": [blend(3000, preblended=False), blend(2000, use="other")]}, 570),
    ],
)
def test_the_least_quantity_is_claimed_less_every_discount(changes, tonnes):
    assert term("BE", **changes) == tonnes * exactly("2.7")


@pytest.mark.parametrize(
    ("fraction", "use", "justified", "tonnes"),
    [
        ("19.9", "vehicle", False, 469),
        ("20", "vehicle", False, 470),
        ("20.1", "vehicle", False, 270),
        ("20.1", "vehicle", True, 471),
        ("60", "stationary", False, 870),
    ],
)
def test_a_blend_above_b20_counts_in_vehicles_only_if_justified(fraction, use, justified, tonnes):
    result = plant(blends=[blend(3000, 10), blend(1000, fraction, use)], options={"high_blends_justified": justified})
    assert result.slices[0].values["BE"] == tonnes * exactly("2.7")
    assert ("blends-excluded" in codes(result)) == ("excluded-blends" in rulings(result)) == (tonnes == 270)


def lab_test(**cells):
    return dated(ncv=37, uncertainty=2, meets_standard=True) | cells


def test_laboratory_values_come_before_the_factor():
    assert term("BE", biodiesel_tests=[lab_test(), lab_test(ncv=39)]) == exactly("2707.5")  # 950 x 38 x 0.075


def test_the_calorific_value_of_biodiesel_has_no_default():
    assert "fuel_ncv 'biodiesel'" in refusal(factors=FACTORS[1:])


def test_displaced_diesel_never_takes_the_librarys_upper_bound():
    assert term("BE", factors=FACTORS[:1]) == exactly("2482.92")  # 950 x 36 x 0.0726


@pytest.mark.parametrize(
    ("tests", "raised"),
    [
        ([], {"biodiesel-untested"}),
        ([lab_test(uncertainty="4.9")], set()),
        ([lab_test(uncertainty=5)], set()),
        ([lab_test(uncertainty="5.1")], {"biodiesel-ncv-uncertain"}),
        ([lab_test(meets_standard=False)], {"biodiesel-off-specification"}),
    ],
)
def test_the_biodiesel_must_be_tested_closely_enough_and_pass(tests, raised):
    assert {code for code in codes(plant(biodiesel_tests=tests)) if code.startswith("biodiesel-")} == raised
