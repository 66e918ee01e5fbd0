"""The registered estimate: its share of a period, the warning, and its place in a project folder."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from methodologies.engine.calculation import calculate
from methodologies.engine.errors import InputError
from methodologies.engine.estimate import estimate_for
from methodologies.engine.periods import Period
from methodologies.reading.export import folder_files
from methodologies.reading.folder import read_files
from tests.support.calculating import codes
from tests.support.plans import generated, line, power_plant


def estimated(project, estimate):
    return replace(project, setup=replace(project.setup, estimate=estimate))


@pytest.mark.parametrize(("energy", "warned"), [("2300", False), ("2300.01", True)])
def test_more_than_15_per_cent_above_the_estimate_is_a_warning(energy, warned):
    plant = estimated(power_plant(generation=[{"date": "2023-12-31", "energy": energy}]), {2023: Decimal(1000)})
    assert ("above-estimate" in codes(calculate(plant), "warning")) == warned


def test_the_last_year_s_estimate_covers_only_its_credited_days():
    setup = estimated(power_plant(periods=[("2023-07-01", "2023-12-31")]), {2026: Decimal(1810)}).setup

    assert estimate_for(setup, [Period(date(2026, 6, 1), date(2026, 6, 30))]) == 300
    assert estimate_for(setup, [Period(date(2026, 7, 1), date(2026, 7, 31))]) is None


def test_plan_and_estimate_read_back_from_a_folder_digit_for_digit():
    plan = [
        generated("1234.5000", first_year=2024, last_year=2025),
        generated("7", first_year=2023, once=True),
        line("fuel", {"activity": "plant", "fuel": 'น้ำมัน "B7"', "quantity": "12", "unit": "L"}),
        line("displacement", {"households": 0, "production": 4}, samples=3),
    ]
    estimate = {2023: Decimal("123456789012.345") - Decimal("1e11"), 2024: Decimal("-0.001")}

    back = read_files(folder_files(estimated(power_plant(plan), estimate)))

    assert back.plan == plan
    assert str(back.plan[0].row.values["energy"]) == "1234.5000"
    assert back.setup.estimate == estimate


GOOD = 'table = "generation"\nvalues = {energy = 1}\nunits = {energy = "MWh"}\n'


@pytest.mark.parametrize(
    ("written", "place"),
    [
        (GOOD.replace("generation", "routes"), "line[2].table"),
        (GOOD.replace("1}", "-1}"), "line[2].energy"),
        (GOOD.replace("MWh", "kg"), "line[2].energy"),
        (GOOD.replace('units = {energy = "MWh"}\n', ""), "line[2].energy"),
        (GOOD.replace("energy = 1", "energy = 1, enrgy = 2"), "line[2].enrgy"),
        (GOOD + "first_year = 2567", "line[2].first_year"),
        (GOOD + "first_year = 2025\nlast_year = 2024", "line[2].last_year"),
        (GOOD + "once = true", "line[2].first_year"),
        (GOOD + "samples = 2", "line[2].samples"),
        (GOOD + "yearly = true", "line[2].yearly"),
    ],
)
def test_a_bad_line_is_named_by_file_number_and_key(written, place):
    files = folder_files(power_plant()) | {"plan.toml": f"[[line]]\n{GOOD}[[line]]\n{written}".encode()}
    with pytest.raises(InputError) as refused:
        read_files(files)
    assert [(each.file, each.column) for each in refused.value.problems] == [("plan.toml", place)]


@pytest.mark.parametrize("written", ["2567 = 5", "soon = 5", '2024 = "many"', "2024 = nan", "2024 = 1e12"])
def test_a_bad_estimate_is_named_by_its_year(written):
    files = folder_files(power_plant())
    files["project.toml"] += f"\n[estimate]\n{written}\n".encode()
    with pytest.raises(InputError, match=rf"estimate\.{written[:4]}"):
        read_files(files)
