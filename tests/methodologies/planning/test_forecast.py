from dataclasses import replace
from datetime import date
from decimal import Decimal
from math import exp

import pytest

from methodologies.engine.errors import InputError
from methodologies.engine.periods import Period
from methodologies.planning.forecast import forecast
from methodologies.planning.prefill import lines_from_records
from methodologies.reading.folder import read_folder
from tests.support.calculating import CASES, expected_of, factor, near
from tests.support.plans import EXAMPLES, generated, line, power_plant

FROM_JULY = [("2023-07-01", "2023-12-31")]
HUSK = {"category": "husk", "material": "residue", "type": "rice husk", "source": "mills", "fate": "B3"}
SURPLUS = HUSK | {"available": 500, "utilised": 100}


def test_a_year_that_is_partly_credited_gets_its_share_of_days():
    found = forecast(power_plant([generated(7300)], periods=FROM_JULY))

    # 20 MWh a day at 0.5 t: 184 days of 2023 and 181 of 2026. A leap year is a year like any other.
    assert found.yearly == {2023: 1840, 2024: 3650, 2025: 3650, 2026: 1810}


def test_lines_hold_in_their_own_years_and_add_up():
    plan = [generated(1000), generated(600, first_year=2024), generated(200, first_year=2024, last_year=2024)]
    assert forecast(power_plant(plan)).yearly == {2023: 500, 2024: 900, 2025: 800}


def test_a_one_off_counts_in_full_in_a_partial_year():
    plan = [generated(0), generated(1000, first_year=2023, once=True)]
    assert forecast(power_plant(plan, periods=FROM_JULY)).yearly == {2023: 500, 2024: 0, 2025: 0, 2026: 0}


def test_each_year_takes_its_own_factor():
    plant = power_plant([generated(1000)], factors=[factor("grid_ef", "0.4 tCO2/MWh", year=2025)])
    assert forecast(plant).yearly == {2023: 500, 2024: 500, 2025: 400}


def test_a_route_that_lengthens_in_mid_year_counts_from_that_month():
    route = {"route": "mills", "purpose": "residue", "vehicle": "heavy"}
    routes = [route | {"return_distance": 100}, route | {"return_distance": 200, "from": "2023-07-01"}]
    plan = [generated(1000), line("deliveries", {"category": "husk", "route": "mills", "mass": 3650, "moisture": 10})]
    plan.append(line("ncv", {"category": "husk", "ncv": 15}))

    found = forecast(power_plant(plan, categories=[SURPLUS], routes=routes))

    # 10 t a day by heavy truck, at 129 g a tonne-kilometre: (1,810 x 100 + 1,840 x 200) km, then 3,650 x 200.
    assert found.yearly[2023] == 500 - Decimal("70.821")
    assert found.yearly[2024] == 500 - Decimal("94.17")


def test_the_records_do_not_enter_the_estimate():
    plant = power_plant([generated(1000)], generation=[{"date": "2023-03-31", "energy": 77777}])
    assert forecast(plant).yearly[2023] == 500


def test_a_source_that_the_plan_forgets_stops_the_estimate_and_is_named_once():
    plant = power_plant([generated(1000)], electricity=[{"date": "2023-03-31", "activity": "plant", "energy": 5}])

    found = forecast(plant)

    assert found.yearly == {}
    (remark,) = [each for each in found.missing if "the plan has no line" in str(each.message)]
    assert "The plant's fuel and electricity" in str(remark.message)
    assert remark.years == (2023, 2024, 2025)


def test_a_year_without_a_line_is_missing_and_not_zero():
    found = forecast(power_plant([generated(1000, last_year=2024)]))
    assert found.yearly == {}
    assert {each.years for each in found.missing} == {(2025,)}


def test_a_forgotten_survey_is_asked_for_as_one_line_and_not_as_records():
    project = read_folder(CASES / "am0047-waste-oil")
    plan = lines_from_records(project, Period(date(2023, 7, 1), date(2023, 12, 31)))

    (remark,) = forecast(replace(project, plan=[each for each in plan if each.table != "waste_oil_survey"])).missing

    assert str(remark.message).startswith("Waste oil surveys: the plan has no line for it.")


def test_a_plan_beyond_the_scale_is_cautioned():
    (caution,) = forecast(power_plant([generated(42000)], scale="micro")).cautions
    assert "21,000 tCO₂e a year" in str(caution.message)


def test_a_plan_too_large_to_write_out_is_refused():
    plan = [line("ncv", {"category": "husk", "ncv": 15}, samples=1000)] * 40
    with pytest.raises(InputError, match="too large"):
        forecast(power_plant(plan, categories=[SURPLUS]))


def test_planned_waste_goes_on_decaying_in_later_years():
    project = read_folder(CASES / "am0025")
    methodology = project.setup.methodology
    plan = [
        line("waste", {"treatment": "composting", "mass": 1000}, methodology, first_year=2024, once=True),
        line("waste", {"treatment": "composting", "mass": 0}, methodology),
        line("composition", {"waste_type": "food", "fraction": 100}, methodology),
    ]
    yearly = replace(project.with_option("decay_step", "yearly"), plan=plan)

    avoided = {each.span.start.year: each.values["MB"] for each in forecast(yearly).result.slices}

    # Food in a wet tropical landfill decays at 0.4 a year.
    assert avoided[2023] == 0
    assert float(avoided[2026] / avoided[2025]) == pytest.approx(exp(-0.4))


@pytest.mark.parametrize("case", ["am0025", "am0047-plantation", "tool16", "tver-processing"])
def test_a_plan_made_from_half_a_year_of_records_gives_that_half_year_s_worked_figures(case):
    project = read_folder(CASES / case)
    plan = lines_from_records(project, Period(date(2023, 7, 1), date(2023, 12, 31)))

    found = forecast(replace(project, plan=plan))

    assert found.missing == []
    # The cases average a residue's calorific value over a monitoring period that runs on into the next year.
    residues = {"LE_BR", "LE_BR_Div", "LE", "ER"} if case.startswith("t") else set()
    for name, worked in expected_of(case)[0]["values"].items():
        assert near(found.result.slices[0].values[name], worked, "12" if name in residues else "0.02"), name


@pytest.mark.parametrize("folder", EXAMPLES, ids=lambda each: each.name)
def test_each_example_s_estimate_is_what_its_plan_comes_to(folder):
    project = read_folder(folder)
    found = forecast(project)
    assert (found.missing, found.cautions) == ([], [])
    assert found.yearly == pytest.approx(project.setup.estimate, rel=Decimal("0.02"))
