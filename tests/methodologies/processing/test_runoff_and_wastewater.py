"""A tonne of COD in run-off to a deep lagoon gives 0.25 x 0.8 x 1.12 x 28 = 6.272 tCO2e."""

import pytest

from methodologies.biomass.documents import TVER
from tests.methodologies.processing.mill import BIOMASS, OUTSIDE, RESIDUES, emitted, mill, record, stopped
from tests.support.calculating import codes, factor, near, rulings
from tests.support.worked import worked

RAIN = {"rainfall": 200, "area": "1 rai"}  # 320 m3


def sent(activity=RESIDUES, cod="10000 mg/L", treatment="deep_lagoon", **cells):
    return record(activity, cod=cod, treatment=treatment, **cells)


@worked(TVER, 24, 25)
def test_metered_runoff_is_total_volume_times_mean_cod():
    assert near(emitted(runoff=[sent(volume=100, cod="5000 mg/L"), sent(volume=900, cod="15000 mg/L")]), "62.72")


def test_rain_stands_in_for_a_failed_meter():
    assert near(emitted(runoff=[sent(volume=680), sent(substitution="rainfall", **RAIN)]), "62.72")


@pytest.mark.parametrize(
    ("drainage", "applied", "expected"),
    [
        ("roofed", 1300, "62.72"),
        ("unroofed", 980, "62.72"),
        ("roofed", 299, "0"),
        ("roofed", 300, "0"),
        ("roofed", 301, "0.06272"),
        ("unroofed", 0, "20.0704"),
    ],
)
def test_without_a_drain_runoff_is_what_the_compost_does_not_absorb(drainage, applied, expected):
    assert near(emitted(runoff=[sent(applied=applied, compost=2000, **RAIN)], options={"runoff": drainage}), expected)


@worked(TVER, 26)
def test_runoff_as_a_share_of_the_wastewater():
    rows = [sent(cod=None, applied=10_000, applied_cod="50000 mg/L")]
    assert near(emitted(runoff=rows, options={"runoff": "from_wastewater"}), "62.72")


def test_recirculated_runoff_emits_nothing():
    assert near(emitted(runoff=[sent(volume=1000)], options={"runoff": "recirculated"}), "0")


def test_a_blank_is_not_zero():
    assert "Volume of run-off" in stopped(runoff=[sent()])
    assert "Rain on the composting site" in stopped(runoff=[sent(applied=1, compost=1)], options={"runoff": "unroofed"})
    assert "Chemical oxygen demand" in stopped(wastewater=[sent(volume=1, cod=None)])


@pytest.mark.parametrize(
    ("treatment", "runoff", "wastewater"),
    [
        ("sea_river_lake", "7.84", "7.7"),
        ("aerobic_well_managed", "0", "0"),
        ("aerobic_overloaded", "23.52", "21"),
        ("sludge_digester", "62.72", "56"),
        ("anaerobic_reactor", "62.72", "56"),
        ("shallow_lagoon", "15.68", "14"),
        ("septic", "39.2", "35"),
        ("unknown", "78.4", "70"),
    ],
)
def test_each_treatment_has_its_correction_factor(treatment, runoff, wastewater):
    rows = [sent(volume=1000, treatment=treatment)]
    assert near(emitted(runoff=rows), runoff)
    assert near(emitted(wastewater=rows), wastewater)


@worked(TVER, 31, 32)
def test_wastewater_is_averaged_within_each_treatment():
    for activity in (BIOMASS, RESIDUES, OUTSIDE):
        deep = [sent(activity, "4000 mg/L", volume=1000), sent(activity, "16000 mg/L", volume=0)]
        shallow = sent(activity, "2000 mg/L", "shallow_lagoon", volume=500)
        assert near(emitted(activity, wastewater=[*deep, shallow]), "57.4")  # 28 x 0.25 x (10 x 0.8 + 1 x 0.2)


def test_wastewater_outside_the_boundary_rests_on_a_ruling():
    assert "outside-processing" in rulings(mill(wastewater=[sent(OUTSIDE, volume=1)]))
    assert "outside-processing" not in rulings(mill(wastewater=[sent(volume=1)]))


def test_the_projects_b0_wins():
    assert near(emitted(wastewater=[sent(volume=1000)], factors=[factor("b0", "0.21 tCH4/tCOD")]), "47.04")


def test_a_slice_without_samples_uses_its_periods():
    rows = [sent(date="2023-12-31", volume=1000, cod=None), sent(date="2024-01-31", volume=0)]
    assert near(mill(periods=[("2023-07-01", "2024-06-30")], wastewater=rows).slices[0].values["PE_BRP"], "56")


@pytest.mark.parametrize(("samples", "short"), [(2, True), (3, False), (4, False)])
def test_wastewater_needs_three_samples_every_six_months(samples, short):
    rows = [sent(volume=1)] * samples + [sent(volume=1, cod=None)] * 3
    assert ("too-few-samples" in codes(mill(periods=[("2023-01-01", "2023-06-30")], wastewater=rows))) == short


@pytest.mark.parametrize(("cod", "short"), [(None, True), ("9000 mg/L", False)])
def test_runoff_needs_a_sample_every_month(cod, short):
    rows = [sent(volume=1), sent(date="2023-05-31", volume=1, cod=cod)]
    assert ("too-few-samples" in codes(mill(periods=[("2023-05-01", "2023-06-30")], runoff=rows))) == short


def test_rain_may_stand_in_whoever_the_end_users_are():
    answer = {"condition": "substitution_allowed", "answer": False, "evidence": "Sold to the grid"}
    result = mill(runoff=[sent(volume=680), sent(substitution="rainfall", **RAIN)], answers=[answer])
    assert result.slices[0].applicable


@pytest.mark.parametrize(("months", "gap"), [((1, 2, 3), False), ((1, 3), True)])
def test_a_month_without_a_volume_of_wastewater_is_a_gap(months, gap):
    wastewater = [{**sent(volume=100), "date": f"2023-{month:02}-28"} for month in months]
    assert ("wastewater-gap" in codes(mill(periods=[("2023-01-01", "2023-03-31")], wastewater=wastewater))) == gap
