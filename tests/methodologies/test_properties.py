"""What must hold for any project, tried on variations of a case."""

import json
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from methodologies.engine.calculation import calculate
from methodologies.engine.periods import Period
from methodologies.reading.folder import read_folder
from tests.support.calculating import CASES, near, row, with_rows

quick = settings(max_examples=8, derandomize=True, deadline=None, database=None)

# How many of the second unit make one of the first.
OTHER_UNITS = {
    "kg": ("t", "0.001"),
    "t": ("kg", "1000"),
    "rai": ("ha", "0.16"),
    "km": ("m", "1000"),
    "kWh": ("MJ", "3.6"),
    "MWh": ("kWh", "1000"),
    "kg/rai": ("t/ha", "0.00625"),
    "t/rai": ("t/ha", "6.25"),
    "GJ/t": ("kJ/kg", "1000"),
    "m3": ("L", "1000"),
    "mg/L": ("kg/m3", "0.001"),
}


@pytest.fixture(scope="module")
def project():
    data = read_folder(CASES / "tver-power")
    return with_rows(data, deliveries=list(data.rows(data.setup.methodology.table("deliveries")))[::9])


@pytest.fixture(scope="module")
def result(project):
    return calculate(project)


def tables_of(project):
    return {name: list(project.rows(table)) for name, table in project.setup.methodology.tables.items()}


def in_other_units(original):
    changed = {
        name: OTHER_UNITS[unit]
        for name, unit in original.units.items()
        if unit in OTHER_UNITS and name in original.values
    }
    values = {name: original.values[name] * Decimal(scale) for name, (_unit, scale) in changed.items()}
    return original._replace(
        values={**original.values, **values},
        units={**original.units, **{name: unit for name, (unit, _scale) in changed.items()}},
    )


@quick
@given(st.randoms(use_true_random=True))
def test_units_and_row_order_change_nothing(project, result, random):
    tables = {
        name: [in_other_units(each) if random.random() < 0.5 else each for each in random.sample(rows, len(rows))]
        for name, rows in tables_of(project).items()
    }
    assert json.dumps(calculate(with_rows(project, **tables)).to_json()) == json.dumps(result.to_json())


@quick
@given(st.dates(date(2023, 7, 1), date(2024, 6, 29)))
def test_splitting_a_period_changes_no_fuel_electricity_or_freight_total(project, result, day):
    first, *others = project.setup.periods
    periods = (Period(first.start, day), Period(day + timedelta(1), first.end), *others)
    split = calculate(replace(project, setup=replace(project.setup, periods=periods)))
    for term in ("PE_plant", "PE_BSH_EC", "PE_BT", "PE_BRT", "PE_BP", "PE_BRP", "LE_BRT", "LE_BRP", "BE"):
        whole, parts = (sum(each.values[term] for each in side.slices) for side in (result, split))
        assert near(parts, whole, "1e-18")


@quick
@given(
    st.dates(date(2023, 7, 1), date(2025, 6, 30)),
    st.sampled_from(
        ["plant", "cultivation", "irrigation", "biomass_processing", "residue_processing", "outside_processing"]
    ),
    st.integers(1000, 2_000_000),
)
def test_more_fuel_never_earns_more_credits(project, result, day, activity, litres):
    extra = row(
        project.setup.methodology.table("fuel"),
        {"date": day, "activity": activity, "fuel": "diesel", "quantity": litres, "unit": "L"},
    )
    more = calculate(with_rows(project, fuel=[*tables_of(project)["fuel"], extra]))
    assert all(after.credits <= before.credits for before, after in zip(result.slices, more.slices, strict=True))
    assert sum(each.values["ER"] for each in more.slices) < sum(each.values["ER"] for each in result.slices)
