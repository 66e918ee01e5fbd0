import pytest

from methodologies.cdm_am0047.document import AM0047
from tests.methodologies.am0047.plant import (
    DAY,
    FACTORS,
    dated,
    diesel,
    exactly,
    plant,
    refusal,
    term,
)
from tests.support.calculating import factor
from tests.support.worked import worked


def survey(supply=10_500, **cells):
    return dated(demand=9500, demand_uncertainty=500, supply=supply, supply_uncertainty=500) | cells


def waste_oil(scenario, *surveys, **options):
    return {"waste_oil_survey": list(surveys), "options": {"material_scenario": scenario, **options}}


@worked(AM0047, 33, 34, 35, 38, 39)
@pytest.mark.parametrize(
    ("litres", "avoided"),
    [(0, "218.4"), (58_900, "395.1"), ("58933.33333333333333333333333333", "395.2"), (60_000, "395.2")],
)
def test_negative_leakage_is_capped_by_cultivation_and_positive_leakage(litres, avoided):
    # Uncapped it is 950 x 0.8 x (0.45 + 0.07) = 395.2. The plant's own fuel does not raise the cap.
    values = plant(fuel=[diesel("cultivation", litres), diesel("plant", 100_000)]).slices[0].values
    assert values["LE_MeOH"] == exactly("218.4")  # 112 x 1.95
    assert values["LE_PD"] == -exactly(avoided)
    assert values["LE"] == exactly("218.4") - exactly(avoided)


@worked(AM0047, "36a", 37)
@pytest.mark.parametrize("scenario", ["M1", "M3"])
def test_a_shortfall_of_waste_oil_is_charged_as_fuel_oil(scenario):
    values = plant(**waste_oil(scenario, survey())).slices[0].values
    assert values["LE_WOF"] == exactly("5572.8")  # (12500 - 10000) / 1.25 x 36 x 0.0774
    assert values["LE"] == 5396  # 218.4 + 5572.8 - 395.2


@pytest.mark.parametrize(("supply", "leakage"), [(12_999, "2.22912"), (13_000, 0), (13_001, 0)])
def test_a_surplus_of_a_quarter_is_enough(supply, leakage):
    assert term("LE_WOF", **waste_oil("M1", survey(supply))) == exactly(leakage)


@worked(AM0047, "36b")
def test_under_m2_the_substitute_is_a_fossil_raw_material():
    assert term("LE_WOF", **waste_oil("M2", survey())) == exactly("6253.92")  # 1 x 2000 x 40.4 x 0.0774
    own = [*FACTORS, factor("substitution_coefficient", "0.5"), factor("substitute_fuel_ncv", "44 GJ/t")]
    assert term("LE_WOF", factors=own, **waste_oil("M2", survey())) == exactly("3405.6")


@pytest.mark.parametrize("case", [waste_oil("M4"), waste_oil("M5"), waste_oil("M2", fossil_substitute=False)])
def test_waste_oil_that_no_fossil_fuel_replaces_needs_no_survey(case):
    assert term("LE_WOF", **case) == 0


def test_an_existing_use_cannot_be_calculated_without_a_survey():
    assert "waste_oil_survey" in refusal(**waste_oil("M3"))


def test_surveys_are_averaged_and_the_yearly_shortfall_is_shared_by_days():
    case = waste_oil("M1", survey(10_000), survey(11_000))
    assert term("LE_WOF", periods=[("2023-04-19", DAY)], **case) == exactly("1114.56")  # 73 days of 365


def test_the_countrys_own_fuel_oil_comes_before_the_default():
    own = [*FACTORS, factor("leakage_fuel_ef", "0.08 tCO2/GJ")]
    assert term("LE_WOF", factors=own, **waste_oil("M1", survey())) == 5760
