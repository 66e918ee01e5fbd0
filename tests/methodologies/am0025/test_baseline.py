from dataclasses import replace

import pytest

from methodologies.cdm_am0025.document import AM0025
from methodologies.engine.calculation import calculate
from tests.methodologies.am0025.plant import (
    THREE_YEARS,
    TWO_YEARS,
    assert_terms,
    dataset,
    load,
    problems,
    readings,
    record,
    run,
    sample,
)
from tests.support.calculating import codes, factor, rulings
from tests.support.worked import worked

POWER, HEAT = [record(energy=1000)], [record(energy=9000)]


@worked(AM0025, 13, 22)
def test_waste_goes_on_earning_as_it_would_have_decayed():
    assert_terms(run(periods=THREE_YEARS), MB=[800, 400, 200])


def test_a_type_that_one_sample_lacks_counts_as_none_in_it():
    assert_terms(run(composition=sample(food=100) + sample(name="S2", plastics=100)), MB=500)


def test_a_sample_name_that_comes_again_on_another_day_is_another_sample():
    assert_terms(run(composition=sample(food=100) + sample("2023-09-01", food=60, plastics=40)), MB=800)


def test_fractions_are_not_rescaled():
    assert_terms(run(composition=sample(food=45, plastics=45)), MB=450)


def test_a_load_of_one_type_needs_no_sample():
    waste = [load("composting"), load("composting", 100, waste_type="food")]
    assert_terms(run(waste=waste, oxygen=readings(15)), MB=900)
    assert_terms(run(waste=waste[1:], oxygen=readings(15), composition=[]), MB=100)


def test_waste_that_was_not_bound_for_a_landfill_earns_nothing_but_still_emits():
    result = run(waste=[load("incineration", not_diverted=True)])
    assert_terms(result, MB=0, PE_i="574.66")  # 550 of fossil carbon, and 18 x 1.37 from the stack


def test_waste_of_a_treatment_that_is_left_out_earns_nothing():
    result = run(waste=[load("composting"), load("incineration")], oxygen=readings(15), sources=("composting",))
    assert_terms(result, MB=800, PE_i=0)
    assert "source-omitted" in codes(result)


def test_a_slice_with_no_sample_borrows_its_periods():
    result = run(periods=[("2023-01-01", "2024-06-30")])
    assert result.slices[0].values["MB"] == 800
    assert "samples" in rulings(result)


def test_waste_of_unknown_composition_is_missing_from_later_years_too_and_never_zero():
    result = calculate(dataset(periods=TWO_YEARS, composition=sample("2024-06-30", food=100)))
    assert [each.values["MB"] for each in result.slices] == [None, None]
    assert [problem.file for problem in result.problems] == ["composition"]


def test_the_monthly_step_takes_the_latest_three_samples():
    shares = {"01": 10, "02": 60, "03": 80, "04": 100, "09": 0}
    samples = [row for month, food in shares.items() for row in sample(f"2023-{month}-01", food=food, inert=100 - food)]
    # 800 t of food from June decay for seven months: 1,600 x (1 - 2^(-7/12)).
    assert_terms(run(options={"decay_step": "monthly"}, composition=samples), MB="532.128117")


def test_a_submitted_period_passes_on_its_waste_as_it_was_submitted():
    submitted = run(periods=TWO_YEARS).slices[:1]
    changed = dataset(periods=TWO_YEARS, waste=[load("composting", 5)], oxygen=readings(15, date="2024-06-30"))
    assert_terms(calculate(replace(changed, settled=submitted)), MB=[800, 400])


@pytest.mark.parametrize(("site", "methane"), [(None, 320), ("unmanaged_deep", 640), ("managed_anaerobic", 800)])
def test_the_kind_of_landfill_sets_its_correction_factor(site, methane):
    assert_terms(run(without=["swds_mcf"], options={"landfill": site} if site else {}), MB=methane)


def test_the_model_correction_is_that_of_the_2008_tool_by_default():
    assert_terms(run(without=["swds_phi"]), MB=720)


@worked(AM0025, 19, 20, 21)
def test_capture_is_deducted_from_methane_and_compliance_from_the_whole_baseline():
    result = run(factors=[factor("adjustment_factor", "25 %")], generation=POWER, compliance=[record(rate=10)])
    assert_terms(result, BE=990, BE_reg=-310)  # (800 - 200 + 500) x 0.9


@pytest.mark.parametrize(("required", "baseline"), [("0.2", 600), ("0.8", 0), ("0.9", 0)])
def test_a_required_share_is_divided_by_the_projects_efficiency(required, baseline):
    factors = [factor("required_destruction", required), factor("project_destruction", "0.8")]
    assert_terms(run(options={"methane_destroyed": "required_share"}, factors=factors), BE=baseline)


def test_a_required_amount_is_shared_out_by_days():
    result = run(
        periods=[("2023-05-01", "2023-07-12")],  # 73 days
        options={"methane_destroyed": "required_amount"},
        factors=[factor("required_methane", "10 tCH4/yr")],
    )
    assert_terms(result, BE=740)


def test_an_absent_adjustment_factor_is_not_zero():
    assert "adjustment_factor" in problems(without=["adjustment_factor"])


@pytest.mark.parametrize(("rate", "credits"), [("49.9", [400, 360]), ("50", [0, 0]), ("50.1", [0, 0])])
def test_credits_end_for_good_when_compliance_reaches_half(rate, credits):
    result = run(periods=TWO_YEARS, compliance=[record(rate=rate), record("2024-06-30", rate=10)])
    assert [each.credits for each in result.slices] == credits
    assert result.slices[1].values["BE"] == 360
    assert ("compliance-limit" in codes(result, "error")) == (credits == [0, 0])


def test_the_compliance_stop_outlives_the_submission_of_its_period():
    rates = [record(rate=60), record("2024-06-30", rate=10)]
    submitted = run(periods=TWO_YEARS, compliance=rates).slices[:1]
    assert (
        calculate(replace(dataset(periods=TWO_YEARS, compliance=rates[1:]), settled=submitted)).slices[1].credits == 0
    )


def test_a_compliance_rate_is_needed_in_every_period_or_in_none():
    assert "am0025-no-regulation" in rulings(run())
    assert "2024-01-01 to 2024-12-31" in problems(periods=TWO_YEARS, compliance=[record(rate=4)])


@worked(AM0025, 23, 24, 26)
def test_scenario_1_adds_grid_power_and_heat_from_a_perfect_boiler():
    factors = [factor("boiler_fuel_ef", "3 tCO2/t"), factor("boiler_fuel_ncv", "40 GJ/t")]
    assert_terms(run(generation=POWER, heat=HEAT, factors=factors), BE_EN=1175)  # 500 + 9,000 / 40 x 3


@pytest.mark.parametrize("fuel_factor", ["75000 kgCO2/TJ", "2.7 kgCO2/L"])
def test_the_boilers_efficiency_is_the_highest_of_three(fuel_factor):
    stated = {"before": "0.8", "monitored": "0.9", "manufacturer": "0.85"}
    factors = [factor("boiler_fuel_ef", fuel_factor), factor("boiler_fuel_ncv", "36 MJ/L")]
    factors += [factor("boiler_efficiency", value, key) for key, value in stated.items()]
    options = {"boiler_efficiency": "highest"}
    assert_terms(run(heat=HEAT, factors=factors, options=options), BE_EN=750)
    assert "manufacturer" in problems(heat=HEAT, factors=factors[:-1], options=options)


@worked(AM0025, 25)
@pytest.mark.parametrize(("measured", "displaced"), [(None, 360), ("0.4", 360), ("0.6", 360), ("0.72", 300)])
def test_a_captive_plant_is_never_taken_as_less_than_60_per_cent_efficient(measured, displaced):
    factors = [factor("captive_fuel_ef", "0.06 tCO2/GJ")]
    factors += [factor("captive_efficiency", measured, "before")] if measured else []
    assert_terms(run(generation=POWER, factors=factors, options={"energy_baseline": "captive"}), BE_EN=displaced)


@worked(AM0025, 27)
def test_scenario_2_divides_power_and_heat_by_one_efficiency():
    plant = {"generation": POWER, "heat": [record(energy="9 TJ")], "options": {"energy_baseline": "cogeneration"}}
    factors = [factor("cogeneration_fuel_ef", "60 tCO2/TJ"), factor("cogeneration_efficiency", "0.7", "A")]
    assert_terms(run(**plant, factors=factors), BE_EN=840)  # (3.6 + 9) TJ / 0.9 x 60
    plant["options"]["cogeneration_efficiency"] = "highest"
    assert "two or more" in problems(**plant, factors=factors)
    assert_terms(run(**plant, factors=[*factors, factor("cogeneration_efficiency", "0.8", "B")]), BE_EN=945)


def test_a_baseline_that_the_methodology_does_not_permit_is_refused():
    assert "not one of" in problems(options={"waste_baseline": "M1"})
    assert "not one of" in problems(options={"energy_baseline": "renewable"})


@pytest.mark.parametrize(("climate", "methane"), [("tropical_wet", 680), ("tropical_dry", 600)])
def test_the_projects_model_correction_for_its_climate_wins_over_the_default(climate, methane):
    own = [factor("swds_phi", "0.85", "wet"), factor("swds_phi", "0.75", "dry")]
    assert_terms(run(without=["swds_phi"], factors=own, options={"decay_climate": climate}), MB=methane)  # of 800


def test_a_waste_type_may_have_its_own_decomposing_share():
    # Paper is made to decay like food, so 500 t of either give 500 tCO2e at the default share of 0.5.
    like_food = [factor("doc", "0.2", "paper"), factor("decay_rate", "0.69314718056 1/yr", "paper")]
    own = factor("swds_docf", "0.2", "food")
    assert_terms(run(composition=sample(food=50, paper=50), factors=[*like_food, own]), MB=700)
