from dataclasses import replace
from decimal import Decimal

import pytest

from methodologies.cdm_am0025 import METHODOLOGY
from methodologies.engine.calculation import calculate
from methodologies.reading.folder import read_folder
from tests.methodologies.am0025.plant import THREE_YEARS, TWO_YEARS, assert_terms, dataset, load, record, run
from tests.support.calculating import codes, factor

FIXED = {"one_percent": True}


def power_used(*yearly):
    return [record(f"{year}-06-30", activity="plant", energy=energy) for year, energy in enumerate(yearly, 2023)]


def test_a_deficit_is_made_good_before_credits_are_earned():
    result = run(periods=TWO_YEARS, electricity=power_used(1660, 600))
    assert_terms(result, ER=[-30, 100])
    assert [each.credits for each in result.slices] == [0, 70]


@pytest.mark.parametrize(("first", "later"), [("15.9", [4, 2]), ("16", [50, 50]), ("16.1", [50, 50])])
def test_emissions_under_1_per_cent_in_the_first_year_are_fixed_at_it_afterwards(first, later):
    result = run(periods=THREE_YEARS, options=FIXED, electricity=power_used(first, 100, 100))
    assert_terms(result, PE=[Decimal(first) / 2, *later])
    assert ("one-percent-used" if later == [4, 2] else "one-percent-refused") in codes(result, "note")


def test_the_fixed_share_is_only_taken_on_request():
    assert_terms(run(periods=TWO_YEARS, electricity=power_used(1, 100)), PE=["0.5", 50])


def test_the_fixed_share_covers_leakage_and_needs_no_samples():
    trips = [record("2024-06-30", trips=100, extra_distance=40, fuel_use="0.25", fuel="diesel")]
    result = run(periods=TWO_YEARS, options=FIXED, trips=trips, oxygen=[record(oxygen=15)])
    assert_terms(result, PE=[0, 4], LE=[0, 0], ER=[800, 396])


def test_leakage_counts_against_the_1_per_cent():
    trips = [record(trips=300, extra_distance=40, fuel_use="0.25", fuel="diesel")]
    assert_terms(run(periods=TWO_YEARS, options=FIXED, trips=trips), LE=[9, 0], PE=[0, 0])


def test_part_of_a_year_is_not_a_full_year():
    periods = [("2023-02-01", "2023-12-31"), *THREE_YEARS[1:]]
    assert_terms(run(periods=periods, options=FIXED, electricity=power_used(1, 1, 100)), PE=["0.5", "0.5", 2])


def test_a_renewed_crediting_period_is_monitored_again():
    assert_terms(
        run(periods=THREE_YEARS, years=2, options=FIXED, electricity=power_used(1, 100, 100)), PE=["0.5", 4, 50]
    )


def test_the_fixed_share_can_be_chosen_after_the_first_year_was_submitted():
    submitted = run(periods=TWO_YEARS).slices[:1]
    assert_terms(calculate(replace(dataset(periods=TWO_YEARS, options=FIXED), settled=submitted)), PE=[0, 4])


@pytest.mark.parametrize(
    ("name", "parts", "gain"),
    [
        ("landfill-survey", {"without": ["swds_mcf"]}, "320"),
        ("stack-tests", {"waste": [load("incineration")], "ash": [record(mass=0)]}, "6.66"),
        (
            "baseline-efficiency",
            {"heat": [record(energy=850)], "factors": [factor("boiler_fuel_ef", "0.1 tCO2/GJ")]},
            "15",
        ),
        (
            "digester-leak",
            {
                "waste": [load("digestion")],
                "digester_gas": [record(volume=100_000, methane=60)],
                "stack": [record(process="digestion", volume=1, n2o=0, ch4=0)],
            },
            "193.23",
        ),
    ],
)
def test_an_opportunity_is_offered_where_a_default_costs_credits(name, parts, gain):
    (opportunity,) = (each for each in METHODOLOGY.opportunities if each.name == name)
    ((_advice, better),) = opportunity.suggest(dataset(**parts))
    assert round(calculate(better).slices[0].values["ER"] - run(**parts).slices[0].values["ER"], 2) == Decimal(gain)
    assert not opportunity.suggest(dataset())


def test_the_odemis_plants_published_methane_comes_from_a_whole_folder(tmp_path):
    """VCS project description v01 (draft, 2022), pages 87 to 94. Its shares are rounded, so 0.02% is allowed."""
    waste = [268434, 269936, 271400, 273015, 274399, 276027, 277422]
    published = [35309, 65991, 92759, 116238, 136898, 155196, 171453]
    shares = {"food": "51.12", "paper": "7.32", "textiles": "24.68", "garden": "1.68", "inert": "15.2"}
    years = range(2021, 2028)
    files = {
        "project.toml": [
            'name = "Ödemiş"\nmethodology = "cdm-am0025"\nversion = "11"\nscale = "large"',
            "crediting_start = 2021-01-01\ncrediting_years = 7",
            '[options]\ndecay_climate = "temperate_wet"\nlandfill = "managed_anaerobic"',
            *(f"[[periods]]\nstart = {year}-01-01\nend = {year}-12-31" for year in years),
        ],
        "factors.csv": ["factor,value,source", "swds_phi,0.85,published", "adjustment_factor,0,published"],
        "waste.csv": [
            "date,treatment,mass [t]",
            *(f"{year}-12-31,composting,{mass}" for year, mass in zip(years, waste, strict=True)),
        ],
        "composition.csv": [
            "date,sample,waste_type,fraction [%]",
            *(f"{year}-12-31,A,{kind},{share}" for year in years for kind, share in shares.items()),
        ],
        # The baseline does not depend on the treatment, and composting needs the fewest made-up records.
        "oxygen.csv": ["date,oxygen [%]", *(f"{year}-12-31,15" for year in years)],
    }
    for name, lines in files.items():
        (tmp_path / name).write_text("\n".join(lines), encoding="utf-8")
    result = calculate(read_folder(tmp_path))
    assert result.complete
    assert [float(each.values["MB"]) for each in result.slices] == pytest.approx(published, rel=0.0002)
