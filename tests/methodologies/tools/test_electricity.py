import pytest

from methodologies.biomass.documents import TVER
from methodologies.tver_02_02 import METHODOLOGY
from tests.methodologies.processing.mill import BIOMASS, OUTSIDE, RESIDUES, emitted, record, stopped
from tests.support.calculating import codes, factor, near, problems, run
from tests.support.worked import worked

PLANT = [{"date": "2023-06-30", "fuel": "diesel", "quantity": 10_000, "unit": "L", "energy": 40}]


@worked(TVER, 12, 13, 14, 15)
def test_grid_power_carries_three_per_cent_losses_in_every_activity():
    for activity in (BIOMASS, RESIDUES, OUTSIDE):
        assert near(emitted(activity, electricity=[record(activity, energy="100000 kWh")]), "51.5")


def test_the_published_digester_electricity():
    result = run(METHODOLOGY, electricity=[record(energy=3792)], factors=[factor("grid_ef", "0.5552 tCO2/MWh")])
    assert near(result.slices[0].values["PE_BRP"], "2168.48", "0.005")


@pytest.mark.parametrize(
    ("supply", "plant", "expected"),
    [
        ("grid", [], "51.5"),
        ("captive", [], "130"),  # the default 1.3, with no losses
        ("captive", PLANT, "68.1054"),  # 27.24216 t over 40 MWh
        ("grid_and_captive", PLANT, "70.148562"),  # the higher factor, with losses
        ("grid_and_captive", [{**PLANT[0], "energy": 80}], "51.5"),
        ("renewable", [], "0"),
    ],
)
def test_each_supply_has_its_own_factor(supply, plant, expected):
    assert near(emitted(electricity=[record(energy=100, supply=supply)], captive_plant=plant), expected)


def test_measured_losses_replace_the_default_and_are_then_needed_every_period():
    losses = [{"date": "2023-06-30", "sent": 200, "received": 188}]
    assert near(emitted(electricity=[record(energy=100)], grid_losses=losses), "53")
    periods = [("2023-01-01", "2023-12-31"), ("2024-01-01", "2024-12-31")]
    later = [record(date="2024-06-30", energy=100)]
    assert "measures its grid losses" in stopped(periods=periods, electricity=later, grid_losses=losses)


def test_a_consumer_side_value_never_stands_in_for_the_grid_factor():
    assert "no value of grid_ef" in problems(METHODOLOGY, electricity=[record(energy=1)])


@pytest.mark.parametrize(
    ("value", "warned"),
    [("0.4999 tCO2/MWh", True), ("0.475 kgCO2/kWh", True), ("468.2 kgCO2/MWh", True), ("0.5 tCO2/MWh", False)],
)
def test_a_grid_factor_of_another_kind_is_queried(value, warned):
    result = run(METHODOLOGY, electricity=[record(energy=1)], factors=[factor("grid_ef", value)])
    assert ("grid-factor-kind" in codes(result)) == warned


@pytest.mark.parametrize(("years", "short"), [((2023, 2024), False), ((2023,), True)])
def test_measured_losses_are_due_every_year(years, short):
    measured = [{"date": f"{year}-12-31", "sent": 100, "received": 95} for year in years]
    result = run(METHODOLOGY, periods=[("2023-01-01", "2024-12-31")], grid_losses=measured)
    assert ("too-few-samples" in codes(result)) == short


def test_a_site_plant_that_generated_nothing_gives_no_factor():
    said = stopped(electricity=[record(energy=10, supply="captive")], captive_plant=[{**PLANT[0], "energy": 0}])
    assert said.startswith("captive_plant: The plant's emission factor needs")
