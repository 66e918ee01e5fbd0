import pytest

from methodologies.cdm_am0047 import METHODOLOGY
from methodologies.engine.calculation import calculate
from tests.methodologies.am0047.plant import (
    diesel,
    plant,
    plant_dataset,
    steady_stratum,
    stratum,
)
from tests.support.calculating import YEAR_2023, codes

WASTE_OIL = {"material_scenario": "M5"}
RENEWED = [YEAR_2023, ("2030-01-01", "2030-12-31")]


def asked(code="condition-unanswered", **changes):
    checks = calculate(plant_dataset(**changes)).checks
    return {dict(check.fix.where)["condition"] for check in checks if check.code == code}


def answers(**exceptions):
    return [
        {"condition": each.name, "answer": exceptions.get(each.name, True), "evidence": "example"}
        for each in METHODOLOGY.conditions
    ]


@pytest.mark.parametrize(
    ("changes", "condition"),
    [
        ({"options": WASTE_OIL}, "baseline_material"),
        ({"options": {"material_scenario": "M1"}}, "survey_region"),
        ({"options": {"material_scenario": "M2", "fossil_substitute": False}}, "no_fossil_substitute"),
        ({"options": {"high_blends_justified": True}}, "high_blends_perform"),
        ({"options": {"similar_distribution": True}}, "similar_distribution"),
        ({"strata": [stratum()]}, "baseline_land"),
        ({"strata": [stratum()], "options": {"leaching": False}}, "no_leaching"),
        ({"strata": [stratum()], "options": {"registered_afforestation": True}}, "afforestation_registered"),
        ({"sources": ("grazing",)}, "livestock_kept"),
    ],
)
def test_each_feedstock_and_each_favourable_option_brings_its_own_question(changes, condition):
    assert condition in asked(**changes) - asked()


@pytest.mark.parametrize("condition", ["baseline_production", "baseline_consumption", "baseline_land", "additional"])
def test_any_other_baseline_or_no_additionality_earns_nothing(condition):
    farm = {"strata": [steady_stratum()]}
    assert plant(answers=answers(), **farm).slices[0].credits == 2411
    assert plant(answers=answers(**{condition: False}), **farm).slices[0].credits == 0


def test_renewal_asks_everything_again_and_for_updated_factors():
    farm = {"strata": [stratum()]}
    again = asked("condition-to-renew", periods=RENEWED, answers=answers(), **farm)
    assert again - asked(**farm) == {"factors_updated"}
    assert asked(**farm) < again


@pytest.mark.parametrize(
    ("changes", "raised"),
    [
        ({}, {"feedstock-undescribed"}),
        ({"options": WASTE_OIL}, set()),
        ({"strata": [stratum()]}, set()),
        ({"strata": [stratum()], "sources": ("plantation", "waste_oil")}, {"feedstock-undescribed"}),
        ({"options": WASTE_OIL, "fuel": [diesel("cultivation", 1)]}, {"plantation-undescribed"}),
    ],
)
def test_the_feedstock_must_be_described(changes, raised):
    assert {code for code in codes(plant(**changes)) if code.endswith("undescribed")} == raised


@pytest.mark.parametrize(
    ("crediting", "years", "last_day", "raised"),
    [
        ("renewable", 7, "2043-12-31", set()),
        ("renewable", 7, "2044-01-01", {"crediting-ended"}),
        ("renewable", 8, "2024-01-01", {"crediting-too-long"}),
        ("single", 10, "2032-12-31", set()),
        ("single", 10, "2033-01-01", {"crediting-ended"}),
        ("single", 11, "2024-01-01", {"crediting-too-long"}),
    ],
)
def test_crediting_keeps_to_the_cdms_lengths(crediting, years, last_day, raised):
    result = plant(periods=[YEAR_2023, (last_day, last_day)], years=years, options={"crediting": crediting})
    assert codes(result) & {"crediting-ended", "crediting-too-long"} == raised
