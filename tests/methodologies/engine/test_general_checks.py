from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal

import pytest

from methodologies.cdm_am0047 import METHODOLOGY as BIODIESEL
from methodologies.cdm_tool16 import METHODOLOGY as TOOL16
from methodologies.engine.calculation import calculate, open_dataset
from methodologies.engine.calibration import lapses
from methodologies.engine.columns import Number
from methodologies.engine.factors import FactorValue
from methodologies.engine.tables import log
from methodologies.tver_02_02 import METHODOLOGY as TVER
from tests.support.calculating import codes, dataset, factor, rulings, run

GRID = [factor("grid_ef", "0.5 tCO2/MWh"), factor("tdl", "0")]
NAPIER = [{"category": "napier", "material": "biomass"}]
MONTH_ENDS = [date(2023 + month // 12, month % 12 + 1, 1) - timedelta(1) for month in range(1, 13)]


def generation(values=(100,) * 12):
    return [
        {"date": day, "energy": f"{value} MWh"}
        for day, value in zip(MONTH_ENDS, values, strict=False)
        if value is not None
    ]


def load(day, mass=20, **more):
    return {"date": day, "category": "napier", "mass": mass, **more}


def test_an_absurd_figure_is_still_reported_by_the_checks():
    result = run(
        TVER, factors=GRID, categories=NAPIER, generation=generation(), deliveries=[load("2023-01-05", "1e-55")]
    )
    assert "energy-balance" in codes(result)


def test_a_month_without_a_reading_is_a_gap():
    gappy = run(TVER, factors=GRID, generation=generation([100] * 3 + [None] * 2 + [100] * 7))
    assert ["2023-04-01 to 2023-05-31" in str(check.message) for check in gappy.checks if check.code == "data-gap"] == [
        True
    ]
    assert "data-gap" not in codes(run(TVER, factors=GRID, generation=generation()))


@pytest.mark.parametrize(("second_half", "short"), [(2, True), (3, False), (4, False)])
def test_calorific_values_need_three_samples_every_six_months(second_half, short):
    samples = [
        {"date": day, "category": "napier", "ncv": 16} for day in ["2023-06-30"] * 3 + ["2023-07-01"] * second_half
    ]
    assert ("too-few-samples" in codes(run(TVER, categories=NAPIER, ncv=samples))) is short


def test_a_note_lists_the_sources_that_are_left_out():
    result = run(TOOL16, generation=generation(), factors=GRID)
    (note,) = (str(check.message) for check in result.checks if check.code == "sources-not-included")
    assert "Fertiliser" in note
    assert "Grid electricity" not in note

    everything = dataset(TOOL16, sources=tuple(source.name for source in TOOL16.sources))
    assert "sources-not-included" not in codes(calculate(everything))


def test_an_included_source_needs_records_or_a_nil_declaration():
    assert "source-without-records" in codes(run(TVER, sources=("plant_energy",)), "error")
    nil = [{"date": "2023-12-31", "source": "plant_energy", "reason": "Runs on its own power"}]
    assert "source-without-records" not in codes(run(TVER, sources=("plant_energy",), nil=nil))
    assert "source-without-records" not in codes(run(TVER, sources=("clearance",)))


def test_a_nil_declaration_does_not_hide_records():
    nil = [{"date": "2023-12-31", "source": "generation", "reason": "x"}]
    result = run(TVER, factors=GRID, generation=generation(), nil=nil)
    assert ("nil-with-records" in codes(result), result.slices[0].credits) == (True, 600)
    assert "nil-with-records" not in codes(run(TVER, nil=nil))


def test_records_outside_every_period_are_pointed_out_and_not_counted():
    result = run(TVER, factors=GRID, generation=generation(), periods=[("2023-01-01", "2023-11-30")])
    assert ("outside-periods" in codes(result, "warning"), result.slices[0].credits) == (True, 550)
    assert "outside-periods" not in codes(run(TVER, factors=GRID, generation=generation()))


@pytest.mark.parametrize(("second", "repeated"), [("W1", True), ("W2", False)])
def test_a_ticket_may_stand_once_in_the_whole_project(second, repeated):
    loads = [load("2023-01-05", ticket="W1"), load("2023-09-05", ticket=second), load("2023-09-05"), load("2023-09-05")]
    assert ("repeated-ticket" in codes(run(TVER, categories=NAPIER, deliveries=loads))) is repeated


@pytest.mark.parametrize(
    ("odd_one", "expected"),
    [
        ("499", set()),
        ("500", set()),
        ("501", {"outlier"}),
        ("5", set()),
        ("4.9", {"outlier"}),
        ("0", set()),
        ("100000", {"thousandfold-value"}),
        ("0.1", {"thousandfold-value"}),
    ],
)
def test_a_value_far_from_the_others_is_pointed_out(odd_one, expected):
    result = run(TVER, factors=GRID, generation=generation([100] * 11 + [odd_one]))
    assert codes(result) & {"outlier", "thousandfold-value"} == expected


@pytest.mark.parametrize(("mass", "unusual"), [("15420 kg", False), ("15420 t", True), ("15.42 kg", True)])
def test_a_whole_column_in_the_wrong_unit_is_pointed_out(mass, unusual):
    assert ("unusual-value" in codes(run(TVER, categories=NAPIER, deliveries=[load("2023-01-05", mass)]))) is unusual


@pytest.mark.parametrize(
    ("scale", "tonnes", "passed"),
    [
        ("micro", 19_999, False),
        ("micro", 20_000, False),
        ("micro", 20_001, True),
        ("small", 59_999, False),
        ("small", 60_000, False),
        ("small", 60_001, True),
        ("large", 900_000, False),
    ],
)
def test_reductions_above_the_scale_are_pointed_out(scale, tonnes, passed):
    result = run(TVER, scale=scale, baseline=[{"date": "2023-06-30", "emissions": tonnes, "source": "x"}])
    assert ("scale-exceeded" in codes(result)) is passed


@pytest.mark.parametrize(("end", "ended"), [("2023-12-31", False), ("2024-01-01", True)])
def test_days_past_the_first_crediting_period_are_pointed_out(end, ended):
    assert ("crediting-period-ended" in codes(run(TVER, years=1, periods=[("2023-01-01", end)]))) is ended


def substituting(*runs, method="truck_capacity", mass=20, year=2023):
    """A load a day, of which those in the (first day of the year, days) runs are substituted."""
    filled = {first + offset for first, days in runs for offset in range(days)}
    return [
        load(
            date(year, 1, 1) + timedelta(day),
            *([mass] if day in filled else []),
            substitution=method if day in filled else None,
        )
        for day in range(365)
    ]


@pytest.mark.parametrize(
    ("runs", "too_long"),
    [
        ([(40, 29)], False),
        ([(40, 30)], False),
        ([(40, 31)], True),
        ([(10, 20), (100, 20)], True),
        ([(10, 20), (300, 20)], False),
    ],
)
def test_at_most_thirty_days_in_six_months_may_be_substituted(runs, too_long):
    result = run(TVER, categories=NAPIER, deliveries=substituting(*runs))
    assert ("substitution-too-long" in codes(result, "error")) is too_long
    assert "substituted-values" in codes(result, "warning")


@pytest.mark.parametrize(("month", "too_long"), [(3, False), (4, True)])
def test_a_substituted_monthly_total_stands_for_its_whole_month(month, too_long):
    loads = [
        load(day, 600, substitution="mass_balance" if index == month else None) for index, day in enumerate(MONTH_ENDS)
    ]
    assert ("substitution-too-long" in codes(run(TVER, categories=NAPIER, deliveries=loads))) is too_long


def test_substitution_is_only_for_eligible_projects():
    def asked(loads):
        checks = run(TVER, categories=NAPIER, deliveries=loads).checks
        return any(("condition", "substitution_allowed") in check.fix.where for check in checks)

    assert (asked(substituting((40, 3))), asked(substituting())) == (True, False)


@pytest.mark.parametrize(("mass", "expected"), [(19, {"substitute-too-low"}), (20, set()), (21, set())])
def test_the_highest_earlier_value_must_really_be_that(mass, expected):
    loads = substituting(year=2022) + substituting((40, 5), method="previous_highest", mass=mass)
    result = run(
        TVER, categories=NAPIER, deliveries=loads, periods=[("2022-01-01", "2022-12-31"), ("2023-01-01", "2023-12-31")]
    )
    assert codes(result) & {"substitute-too-low", "substitute-unsupported"} == expected


def test_the_highest_earlier_value_needs_earlier_records():
    assert "substitute-unsupported" in codes(
        run(TVER, categories=NAPIER, deliveries=substituting((40, 5), method="previous_highest"))
    )


def calibrated(table, *calibrations):
    return {
        "factors": GRID,
        "instruments": [{"instrument": "M1", "measures": f"{table}.energy", "permitted_error": 1, "interval": 12}],
        "calibrations": [
            {"instrument": "M1", "date": day, "error_found": error, "certificate": "x"} for day, error in calibrations
        ],
    }


@pytest.mark.parametrize(
    ("late_one", "baseline"),
    [
        (("2023-04-01", "5"), "600"),  # on the day that it fell due
        (("2023-04-02", "0.5"), "599.5"),  # April's total, by the permitted 1%
        (("2023-06-01", "0.5"), "599"),  # April and May: 200 MWh x 1% x 0.5
        (("2023-06-01", "-4"), "596"),  # the same by the 4% found
    ],
)
def test_a_late_calibration_lowers_readings_that_earn_credits(late_one, baseline):
    result = run(TVER, generation=generation(), **calibrated("generation", ("2022-04-01", "0"), late_one))
    assert result.slices[0].values["BE"] == Decimal(baseline)
    assert ("calibration-late" in codes(result)) is ("late-calibration" in rulings(result)) is (baseline != "600")


def test_a_late_calibration_raises_readings_that_cost_credits():
    readings = [{**each, "activity": "plant"} for each in generation()]
    result = run(TVER, electricity=readings, **calibrated("electricity", ("2022-04-01", "0"), ("2023-06-01", "2")))
    assert result.slices[0].values["PE"] == 602


def test_a_calibration_that_is_still_overdue_blocks_submission():
    result = run(TVER, generation=generation(), **calibrated("generation", ("2022-11-01", "0")))
    assert ("calibration-overdue" in codes(result, "error"), result.slices[0].values["BE"]) == (True, 599)
    assert not codes(run(TVER, generation=generation(), **calibrated("generation", ("2023-01-01", "0")))) & {
        "calibration-overdue",
        "instrument-missing",
    }


def test_a_late_calibration_leaves_other_instruments_alone():
    tables = calibrated("generation")
    tables["instruments"].append({**tables["instruments"][0], "instrument": "M2"})
    tables["calibrations"] = [{"instrument": "M2", "date": "2023-01-01", "error_found": 0, "certificate": "x"}]
    readings = [{"date": "2023-03-31", "energy": "200 MWh", "instrument": name} for name in ("M1", "M2")]
    assert run(TVER, generation=readings, **tables).slices[0].values["BE"] == 199


def test_metered_values_need_their_own_instrument():
    assert "instrument-missing" in codes(run(TVER, factors=GRID, generation=generation()), "warning")
    reading = [{"date": "2023-03-31", "energy": "200 MWh", "instrument": "M1"}]
    assert "instrument-mismatch" in codes(run(TVER, generation=reading, **calibrated("electricity")), "error")
    assert "instrument-mismatch" not in codes(run(TVER, generation=reading, **calibrated("generation")))


def test_naming_one_columns_meter_leaves_another_columns_open_to_correction():
    meters = [
        {"instrument": name, "measures": f"biodiesel.{name}", "permitted_error": 1, "interval": 12}
        for name in ("produced", "consumed")
    ]
    certificate = {"instrument": "produced", "date": "2023-01-01", "error_found": 0, "certificate": "x"}
    month = {
        "date": "2023-03-31",
        "produced": 10,
        "consumed": 9,
        "self_consumed": 0,
        "ineligible": 0,
        "instrument": "produced",
    }
    project = dataset(BIODIESEL, scale="large", instruments=meters, calibrations=[certificate], biodiesel=[month])
    assert [lapse.column for lapse in lapses(open_dataset(project), project.setup.periods[0])] == ["consumed"]


@pytest.mark.parametrize(("second", "repeated"), [(100, True), (101, False)])
def test_a_monthly_total_entered_twice_is_pointed_out(second, repeated):
    rows = [*generation(), {"date": MONTH_ENDS[3], "energy": second}]
    assert ("repeated-record" in codes(run(TVER, factors=GRID, generation=rows), "warning")) is repeated


@pytest.mark.parametrize(("minute", "repeated"), [("00", True), ("01", False)])
def test_a_time_may_stand_once_in_a_series(minute, repeated):
    times = ["2023-03-01 10:00", f"2023-03-01 10:{minute}"]
    readings = log("readings", "Readings", [Number("volume", "Volume", "m3")], timed=True)
    methodology = replace(TVER, own_tables=(*TVER.own_tables, readings))
    result = run(methodology, readings=[{"date": time, "volume": 1} for time in times])
    assert ("repeated-reading" in codes(result, "warning")) is repeated


@pytest.mark.parametrize(("start", "credits"), [(date(2023, 1, 1), 600), (date(2023, 1, 2), 0)])
def test_a_slice_that_starts_before_the_crediting_period_earns_nothing(start, credits):
    data = dataset(TVER, factors=GRID, generation=generation())
    result = calculate(replace(data, setup=replace(data.setup, crediting_start=start)))
    assert (result.slices[0].credits, "before-crediting-period" in codes(result, "error")) == (credits, not credits)


@pytest.mark.parametrize(
    ("status", "expected"),
    [("confirmed", set()), ("second_hand", {"factor-second-hand"}), ("unconfirmed", {"factor-unconfirmed"})],
)
def test_a_poorly_sourced_library_value_is_pointed_out(status, expected):
    published = FactorValue("grid_ef", "", 2023, Decimal("0.5"), "tCO2/MWh", "example value", status)
    result = calculate(replace(dataset(TVER, generation=generation()), library=[published]))
    assert codes(result) & {"factor-second-hand", "factor-unconfirmed"} == expected


@pytest.mark.parametrize(("key", "queried"), [("deisel", True), ("lpg", False), ("bunker", False)])
def test_an_own_value_for_a_kind_that_nothing_names_is_queried(key, queried):
    fuel = {"activity": "plant", "quantity": 10, "unit": "L"}
    rows = [{"date": "2023-06-30", "fuel": "diesel", **fuel}, {"date": "2024-06-30", "fuel": "bunker", **fuel}]
    result = run(TVER, fuel=rows, factors=[factor("fuel_ncv", "40 MJ/L", key)])
    assert ("factor-key-unknown" in codes(result, "warning")) is queried
