"""1,000 t at the defaults gives 56 tCO2e of methane and 53 of nitrous oxide."""

import pytest

from methodologies.biomass.documents import TVER
from tests.methodologies.processing.mill import BIOMASS, OUTSIDE, RESIDUES, emitted, idle_meter, mill, record, stopped
from tests.support.calculating import codes, near, rulings
from tests.support.worked import worked

PILE = {"composting": [record(mass=1000)], "electricity": idle_meter()}
MEASURED = {"compost_factors": "measured"}
METHANE_ONLY = {"compost_factors": "measured_ch4"}


@worked(TVER, 16, 17, 19, 20, 22)
def test_the_defaults_with_default_electricity():
    for activity in (BIOMASS, RESIDUES, OUTSIDE):
        assert near(emitted(activity, composting=[record(activity, mass=1000)]), "114.15")  # + 10 MWh x 0.5 x 1.03


def test_a_metered_activity_gets_no_default_on_top():
    assert near(emitted(composting=PILE["composting"], electricity=[record(energy=2)]), "110.03")
    assert near(emitted(composting=PILE["composting"], electricity=idle_meter(BIOMASS)), "114.15")


@pytest.mark.parametrize(("supply", "expected"), [("captive", "122"), ("renewable", "109")])
def test_default_electricity_takes_the_factor_of_its_supply(supply, expected):
    assert near(emitted(composting=PILE["composting"], options={"unmetered_supply": supply}), expected)


def test_a_source_that_is_left_out_adds_nothing():
    assert near(emitted(sources=(RESIDUES,), **PILE), "0")
    assert near(emitted(sources=(RESIDUES, "composting"), **PILE), "109")
    omitted = mill(sources=("composting",), **PILE)
    assert omitted.slices[0].values["PE_BRP"] == 0
    assert "source-omitted" in codes(omitted)


@worked(TVER, 18)
def test_trucks_count_at_their_capacity():
    trucks = [record(capacity=12), record(capacity="8000 kg")]
    assert near(
        emitted(compost_trucks=trucks, electricity=idle_meter(), options={"compost_quantity": "trucks"}), "2.18"
    )


def test_records_that_an_option_leaves_out_block_submission():
    assert "records-not-counted" in codes(mill(options={"compost_quantity": "trucks"}, **PILE), "error")
    assert "records-not-counted" not in codes(mill(**PILE))


def cycle(name, end, mass, season="dry", **cells):
    return {"cycle": name, "activity": RESIDUES, "end": end, "season": season, "mass": mass, **cells}


CYCLES = [
    cycle("a", "2023-02-28", 100, methane="0.1", nitrous_oxide="0.01"),
    cycle("b", "2023-04-30", 200, methane="0.1", nitrous_oxide="0.04"),
    cycle("c", "2023-08-31", 400, "wet", methane="0.6", nitrous_oxide="0"),
]


@worked(TVER, 21, 23)
def test_measured_factors_are_the_plain_mean_of_the_cycles():
    # (0.001 + 0.0005 + 0.0015) / 3 and (0.0001 + 0.0002 + 0) / 3
    for choice, expected in {"measured": "54.5", "measured_ch4": "81", "measured_n2o": "82.5"}.items():
        assert near(emitted(compost_cycles=CYCLES, options={"compost_factors": choice}, **PILE), expected)


def test_two_cycles_are_too_few_and_a_fourth_counts():
    assert "at least three cycles, but 2" in stopped(compost_cycles=CYCLES[:2], options=MEASURED, **PILE)
    four = [*CYCLES, cycle("d", "2023-10-31", 100, methane="0.5")]
    assert near(emitted(compost_cycles=four, options=METHANE_ONLY, **PILE), "109")


def test_a_slice_with_too_few_cycles_uses_its_periods():
    result = mill(
        periods=[("2022-07-01", "2023-12-31")],
        compost_cycles=[{**CYCLES[0], "end": "2022-12-31"}, *CYCLES[1:]],
        options=MEASURED,
        **PILE,
    )
    assert near(result.slices[1].values["PE_BRP"], "54.5")
    assert "compost-cycles" in rulings(result)


def test_cycles_must_span_the_seasons():
    dry = [{**each, "season": "dry"} for each in CYCLES]
    assert "compost-seasons" in codes(mill(compost_cycles=dry, options=MEASURED, **PILE))
    assert "compost-seasons" not in codes(mill(compost_cycles=CYCLES, options=MEASURED, **PILE))


def windrow(sites=10, events=5):
    fluxes = [
        {
            "date": f"2023-08-{event + 1:02}",
            "cycle": "c",
            "site": str(site),
            "methane": "0.003" if site % 2 else "0.001",
        }
        for site in range(sites)
        for event in range(events)
    ]
    cycles = [*CYCLES[:2], cycle("c", "2023-08-31", 400, "wet", area=300, duration="50 day")]
    return {"compost_cycles": cycles, "flux_box": fluxes, "options": METHANE_ONLY, **PILE}


def test_a_flux_box_counts_at_the_upper_80_per_cent_bound():
    # Mean 0.002, standard error 0.001 / 7, t(49) = 1.29907: 0.00218558 x 300 x 1,200 = 786.809 kg.
    assert near(emitted(**windrow()), "85.3589", "0.0001")  # 53 + 28,000 x (0.0015 + 0.786809 / 400) / 3


@pytest.mark.parametrize(("sites", "events", "short"), [(9, 6, True), (13, 4, True), (10, 5, False), (11, 6, False)])
def test_a_flux_box_needs_ten_places_five_times(sites, events, short):
    assert ("flux-too-few" in codes(mill(**windrow(sites, events)))) == short


def closed_plant(hours):
    stream = {"cycle": "c", "option": "C", "normal_volume": 10_000, "methane": "1000 ppm", "nitrous_oxide": "10 ppm"}
    exhaust = [{"date": f"2023-08-{29 + hour // 24}T{hour % 24:02}:00", **stream} for hour in hours]
    return {
        "compost_cycles": [*CYCLES[:2], cycle("c", "2023-08-31", 400, "wet")],
        "compost_exhaust": exhaust,
        "options": MEASURED,
        **PILE,
    }


def test_a_closed_plant_is_measured_in_its_exhaust():
    # 720 Nm3 x 0.715665 = 515.279 kg of methane; 7.2 Nm3 x 1.964063 = 14.1413 kg of nitrous oxide.
    result = mill(**closed_plant(range(72)))
    assert near(result.slices[0].values["PE_BRP"], "55.6460", "0.0001")  # 26.0232 + 29.6229
    assert "exhaust-gap" not in codes(result)
    assert "exhaust-gap" in codes(mill(**closed_plant(set(range(72)) - {30})))


def test_a_cycle_is_measured_in_one_way():
    assert "more than one way" in stopped(**{**windrow(), "compost_cycles": CYCLES})
    assert "Methane emitted is needed" in stopped(**{**windrow(), "flux_box": []})


@pytest.mark.parametrize(("count", "short"), [(5, True), (6, False), (7, False)])
def test_two_years_need_six_cycles(count, short):
    cycles = [cycle(str(n), f"2023-{n + 1:02}-28", 100, methane="0.1") for n in range(count)]
    result = mill(periods=[("2023-01-01", "2024-12-31")], compost_cycles=cycles, options=METHANE_ONLY, **PILE)
    assert ("compost-cycles-too-few" in codes(result)) == short
