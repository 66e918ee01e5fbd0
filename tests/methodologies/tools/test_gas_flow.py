"""Expected masses follow the tool's own route, through densities at the stream's conditions, in floats."""

from datetime import date

import pytest

from methodologies.engine.logs import Log
from methodologies.engine.rollups import roll_up
from methodologies.engine.tables import Row
from methodologies.tools.gas_flow import gas_flow_table, gas_mass
from methodologies.tools.gas_flow.equations import normal_density
from tests.methodologies.processing.mill import mill, record, stopped
from tests.support.calculating import codes, near, row

EMITTING = gas_flow_table("gas", "Gas", nitrous_oxide=True)
EARNING = gas_flow_table("gas", "Gas", nitrous_oxide=True, earns_credits=True)


def density(weight, pressure=101_325, temperature=273.15):
    return pressure * weight / (8314 * temperature)


METHANE = density(16.04, 105_000, 308.15)
DRY = 0.6 * 16.04 + 0.35 * 44.01 + 0.05 * 28
WET = 0.6 * 16.04 + 0.35 * 44.01 + 0.04 * 18 + 0.01 * 28
HUMIDITY = 0.04 / density(DRY)
SATURATED = 5630 * 18 / ((105_000 - 5630) * DRY)
FLOWED = {"volume": 1000, "temperature": "35 degC", "pressure": "105 kPa"}
WEIGHED = {"mass": "1 t", "carbon_dioxide": 35}
MOIST = {"moisture": "40000 mg/Nm3"}
STEAM_TABLE = {"saturation_pressure": 5630, "pressure": "105 kPa"}


def interval(table, **cells):
    return row(table, {"date": "2023-06-01T10:00", "methane": 60, "nitrous_oxide": 0, **cells})


def kilograms(table, *rows, gas="CH4"):
    cells = roll_up(table, date(2023, 6, 1), rows).cells
    return float(gas_mass(Log(table, cells, cells), gas).value) * 1000


@pytest.mark.parametrize(
    ("table", "option", "cells", "expected"),
    [
        (EMITTING, "A", FLOWED, 600 * METHANE),
        (EMITTING, "A", {"normal_volume": 1000}, 429.399),
        (EMITTING, "B", FLOWED, 600 * METHANE),
        (EMITTING, "B", FLOWED | MOIST, 600 * METHANE / (1 + HUMIDITY * DRY / 18)),
        (EMITTING, "B", {"normal_volume": 1000} | MOIST, 429.399 / (1 + HUMIDITY * DRY / 18)),
        (EARNING, "B", FLOWED | STEAM_TABLE, 600 * METHANE / (1 + SATURATED * DRY / 18)),
        (EARNING, "B", FLOWED | MOIST, 600 * METHANE / (1 + HUMIDITY * DRY / 18)),
        (EMITTING, "C", FLOWED | MOIST, 600 * METHANE),
        (EMITTING, "D", WEIGHED, 600 * 16.04 / DRY),
        (EMITTING, "E", WEIGHED, 600 * 16.04 / DRY),
        (EMITTING, "E", WEIGHED | MOIST, 600 * 16.04 / DRY / (1 + HUMIDITY)),
        (EARNING, "E", WEIGHED | STEAM_TABLE, 600 * 16.04 / DRY / (1 + SATURATED)),
        (EMITTING, "F", WEIGHED | {"water": 4}, 600 * 16.04 / WET),
    ],
)
def test_each_way_of_measuring(table, option, cells, expected):
    assert kilograms(table, interval(table, option=option, **cells)) == pytest.approx(expected)


def test_the_published_density_of_methane():
    assert near(normal_density("CH4").to("kgCH4/Nm3"), "0.715665")


def test_intervals_are_multiplied_out_before_they_are_summed():
    rows = [
        interval(EMITTING, option="A", normal_volume=900, methane=10, nitrous_oxide="100 ppm"),
        interval(EMITTING, option="A", **FLOWED),
    ]
    assert kilograms(EMITTING, *rows) == pytest.approx(90 * 0.715665 + 600 * METHANE)
    assert kilograms(EMITTING, *rows, gas="N2O") == pytest.approx(0.09 * density(44.02))


@pytest.mark.parametrize(
    ("table", "change", "column"),
    [
        (EMITTING, {"pressure": None}, "pressure"),
        (EMITTING, {"volume": None}, "normal_volume"),
        (EMITTING, {"option": "D"}, "mass"),
        (EARNING, {"option": "B"}, "saturation_pressure"),
    ],
)
def test_a_row_that_lacks_what_its_option_needs_is_refused(table, change, column):
    valid = interval(table, option="A", **FLOWED)
    values = {name: value for name, value in {**valid.values, **change}.items() if value is not None}
    assert [problem.column for problem in table.problems(Row(values, valid.units))] == [column]


def biogas(option, *moistures):
    rows = [
        record(date="2023-06-01T10:00", option=option, normal_volume=1, methane=60, moisture=each) for each in moistures
    ]
    return {"biogas_flow": rows, "options": {"digester_methane": "measured"}}


@pytest.mark.parametrize(
    ("moisture", "raised"),
    [(None, {"gas-not-shown-dry"}), ("0.0128", set()), ("0.0129", set()), ("0.013", {"gas-not-dry"})],
)
def test_a_dry_option_needs_dry_gas(moisture, raised):
    assert codes(mill(**biogas("A", moisture))) & {"gas-not-shown-dry", "gas-not-dry"} == raised


def test_moisture_in_only_some_rows_stops_the_calculation():
    assert "Moisture in the dry gas" in stopped(**biogas("B", "0.04", None))
