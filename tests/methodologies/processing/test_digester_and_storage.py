"""280,000 Nm3 of biogas holds 112.56 t of methane at the defaults, which is 3,151.68 tCO2e."""

from math import exp

import pytest

from methodologies.biomass.documents import TVER
from methodologies.tools import digester
from tests.methodologies.processing.mill import BIOMASS, OUTSIDE, RESIDUES, emitted, idle_meter, mill, record, stopped
from tests.support.calculating import factor, near, q
from tests.support.worked import worked

BIOGAS = [record(volume=280_000)]
METERED = {"biogas": BIOGAS, "electricity": idle_meter()}


def test_the_published_figures():
    assert near(digester.methane_by_default(q("280000 Nm3"), q("0.6")), "112.56")
    assert near(digester.leak_emissions(q("4554.75 tCH4"), q("0.028"), q("28 tCO2e/tCH4")), "3570.92", "0.005")


@worked(TVER, 27, 28, 29, 30)
def test_a_uasb_with_default_electricity():
    for activity in (BIOMASS, RESIDUES, OUTSIDE):
        found = emitted(activity, biogas=[record(activity, volume=280_000)], options={"digester": "uasb"})
        assert near(found, "159.04728")  # 157.584 + 112.56 x 0.01 x 1.3


@pytest.mark.parametrize(
    ("construction", "expected"),
    [
        ("steel_or_lined", "88.24704"),
        ("uasb", "157.584"),
        ("covered_lagoon", "315.168"),
        ("floating_holder", "157.584"),
        ("fixed_dome", "315.168"),
        ("unknown", "315.168"),
    ],
)
def test_each_construction_leaks_its_share(construction, expected):
    assert near(emitted(options={"digester": construction}, **METERED), expected)


@pytest.mark.parametrize(
    ("options", "electricity"),
    [
        ({"digester_design": "lagoon"}, 0),
        ({"digester_design": "conventional"}, 0),
        ({"digester_design": "uasb"}, 1.46328),
        ({"digester_design": "stirred"}, 149.25456),
        ({"digester_design": "solid_waste"}, 225.34512),
        ({"digester": "covered_lagoon"}, 0),
        ({}, 225.34512),
        ({"unmetered_supply": "renewable"}, 0),
    ],
)
def test_default_electricity_changes_but_the_leak_stays(options, electricity):
    assert float(emitted(biogas=BIOGAS, options=options)) == pytest.approx(315.168 + electricity)


def test_a_large_project_must_measure_its_methane():
    assert "must measure" in stopped(scale="large", **METERED)
    hour = record(date="2023-06-01T10:00", option="C", normal_volume=280_000, methane=60)
    found = emitted(
        scale="large", biogas_flow=[hour], electricity=idle_meter(), options={"digester_methane": "measured"}
    )
    assert near(found, "336.6488", "0.0005")  # 168,000 x 0.000715665 x 0.1 x 28


def test_one_set_of_warming_potentials_serves_the_whole_result():
    earlier = {
        name: [{**each, "date": "2020-06-30"} for each in rows]
        for name, rows in {**METERED, "composting": [record(mass=1000)]}.items()
    }
    assert near(emitted(periods=[("2020-01-01", "2020-12-31")], **earlier), "391")  # 281.4 + 50 + 59.6


@pytest.mark.parametrize(
    ("depth", "expected"), [("0.99", "0"), ("1", "14"), ("1.01", "14"), ("1.99", "14"), ("2", "56"), ("2.01", "56")]
)
def test_monitored_digestate_by_the_depth_of_its_pond(depth, expected):
    assert near(emitted(digestate=[record(volume=1000, cod="10000 mg/L", depth=depth)]), expected)


@pytest.mark.parametrize(
    ("options", "share"),
    [
        ({"digestate": "liquid_default", "digester_design": "lagoon"}, 0.10),
        ({"digestate": "liquid_default", "digester_design": "uasb"}, 0.15),
        ({"digestate": "liquid_default", "digester_design": "conventional"}, 0.20),
        ({"digestate": "liquid_default", "digester": "covered_lagoon"}, 0.10),
        ({"digestate": "liquid_default", "digester": "fixed_dome"}, 0.20),
        ({"digestate": "liquid_default", "digester_two_stage": True}, 0.05),
        ({"digestate": "solid_default"}, 0.35),
        ({"digestate": "solid_default", "digester_two_stage": True}, 0.15),
        ({"digestate": "both_default"}, 0.55),
    ],
)
def test_digestate_by_default(options, share):
    assert float(emitted(options=options, **METERED)) == pytest.approx(315.168 + 3151.68 * share)


BUNCHES = [record(waste_type="empty_fruit_bunches", mass=1000)]
POTENTIAL = factor("bmp", "0.04 tCH4/t", "empty_fruit_bunches")
# DOCf = 0.7 x 0.75 x 0.04 / (0.5 x 0.2) = 0.21, and 28 x 0.9 x 16/12 x 0.5 x 0.21 x 0.4 x 200 tC = 282.24.
FIRST_YEAR = 282.24 * (1 - exp(-0.17))


def test_a_stockpile_goes_on_decaying_in_later_years():
    result = mill(periods=[("2023-01-01", "2024-12-31")], storage=BUNCHES, factors=[POTENTIAL])
    assert [float(each.values["PE_BRP"]) for each in result.slices] == pytest.approx(
        [FIRST_YEAR, FIRST_YEAR * exp(-0.17)]
    )
    assert not any(each.values["PE_BP"] for each in result.slices)


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"storage_site": "managed_anaerobic"}, FIRST_YEAR * 2.5),
        ({"storage_site": "unmanaged_deep"}, FIRST_YEAR * 2),
        ({"storage_site": "semi_aerobic"}, FIRST_YEAR * 1.25),
        ({"decay_climate": "tropical_dry"}, 282.24 * (1 - exp(-0.065))),
        ({"decay_climate": "temperate_dry"}, 282.24 * (1 - exp(-0.05))),
        ({"decay_step": "monthly"}, 282.24 * (1 - exp(-0.17 * 7 / 12))),
    ],
)
def test_the_site_the_climate_and_the_step(options, expected):
    assert float(emitted(storage=BUNCHES, factors=[POTENTIAL], options=options)) == pytest.approx(expected)


def test_a_residue_never_takes_the_default_for_municipal_waste():
    assert "no value of bmp" in stopped(storage=BUNCHES)
    own = factor("swds_docf", "0.42", "empty_fruit_bunches")
    assert float(emitted(storage=BUNCHES, factors=[own])) == pytest.approx(FIRST_YEAR * 2)


@pytest.mark.parametrize(("day", "stops"), [("2022-12-31", False), ("2023-09-01", True), ("2025-01-01", False)])
def test_biomass_stored_between_periods_stops_the_later_one(day, stops):
    periods = [("2023-01-01", "2023-06-30"), ("2024-01-01", "2024-12-31")]
    stored = [record(date=day, waste_type="empty_fruit_bunches", mass=1000)]
    found = stopped(periods=periods, storage=stored, factors=[POTENTIAL])
    assert "outside every monitoring period" in found if stops else not found
