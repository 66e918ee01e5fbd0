from dataclasses import replace
from decimal import Decimal

import pytest

from methodologies.engine.calculation import calculate
from methodologies.engine.errors import InputError
from methodologies.planning.advice import gains, other_choices
from methodologies.planning.changes import with_column_scaled, with_factor
from tests.support.calculating import factor
from tests.support.plans import TVER, power_plant

TWO_YEARS = [("2023-01-01", "2023-12-31"), ("2024-01-01", "2024-12-31")]
STRAW = {"category": "straw", "material": "residue", "type": "rice straw", "source": "farmers", "fate": "B3"}


def straw_plant(distance=100, survey=None, **project):
    """Each year it makes 2,000 MWh from 100 t of straw at 20% moisture and 15 GJ/t."""
    days = ("2023-06-30", "2024-06-30")
    load = {"category": "straw", "route": "farms", "mass": 100, "moisture": 20}
    return power_plant(
        periods=TWO_YEARS,
        factors=[factor("leakage_fuel_ef", "0.1 tCO2/GJ")],
        categories=[STRAW | (survey or {})],
        routes=[{"route": "farms", "purpose": "residue", "return_distance": distance, "vehicle": "heavy"}],
        deliveries=[load | {"date": day} for day in days],
        ncv=[{"date": day, "category": "straw", "ncv": 15} for day in days],
        generation=[{"date": day, "energy": 2000} for day in days],
        **project,
    )


def advice_for(project):
    return [(str(each.advice), each.credits) for each in gains(project, calculate(project))]


def with_first_year_submitted(project):
    return replace(project, settled=calculate(project).slices[:1])


def test_a_missing_survey_costs_the_leakage_of_its_residue():
    # 80 t dry x 15 GJ/t x 0.1 t/GJ, in each of two years.
    assert advice_for(straw_plant()) == [("A survey that shows a regional surplus of straw", 240)]


def test_a_submitted_period_has_nothing_to_gain():
    assert [credits for _advice, credits in advice_for(with_first_year_submitted(straw_plant()))] == [120]


def test_a_permitted_option_is_advised_only_where_it_gains():
    surplus = {"available": 125, "utilised": 100}
    assert advice_for(straw_plant(survey=surplus)) == []

    # 100 t over 1,000 km emit 12.9 t, which leaves 987 credits; at the default 0.0142 t a tonne, 998 are left.
    assert advice_for(straw_plant(1000, surplus)) == [("Transport emissions: At the default rate per tonne", 22)]


@pytest.mark.parametrize(("scale", "offered"), [("small", ["default_factor"]), ("large", ["net_to_gross"])])
def test_only_the_choices_that_the_scale_permits_are_offered(scale, offered):
    found = other_choices(straw_plant(scale=scale), ["residue_transport"])
    assert [choice for option, choice in found if option.name == "transport"] == offered


def test_scaling_a_quantity_leaves_submitted_periods_and_the_project_alone():
    project, table = with_first_year_submitted(straw_plant()), TVER.table("generation")

    trial = with_column_scaled(project, table, table.by_name["energy"], Decimal(10))

    assert [each.values["BE"] for each in calculate(trial).slices] == [1000, 1100]
    assert [each.values["BE"] for each in calculate(project).slices] == [1000, 1000]


def test_a_share_cannot_be_scaled_past_its_limit():
    table = TVER.table("deliveries")
    with pytest.raises(InputError, match="out of range"):
        with_column_scaled(straw_plant(), table, table.by_name["moisture"], Decimal(500))


def test_a_supposed_factor_replaces_the_project_s_own_of_every_year():
    generation = [{"date": f"{year}-06-30", "energy": 100} for year in (2023, 2024)]
    later = factor("grid_ef", "0.4 tCO2/MWh", year=2024)
    project = power_plant(periods=TWO_YEARS, factors=[later], generation=generation)

    trial = with_factor(project, "grid_ef", "", Decimal("0.6"), "tCO2/MWh")

    assert [each.values["BE"] for each in calculate(trial).slices] == [60, 60]
