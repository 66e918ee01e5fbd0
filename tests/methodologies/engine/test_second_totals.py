from datetime import date, timedelta
from pathlib import Path

import pytest

from methodologies.engine.calculation import calculate
from methodologies.reading.folder import read_folder
from tests.support.bills import bill, calculated, calibrated, meter, said

CODE = "month-counted-twice"
ROOT = Path(__file__).parents[3]
QUARTER = ["01-31 100", "02-29 110", "03-31 120"]


def records(lines, **others):
    return [{"date": f"2024-{line[:5]}", "energy": line[6:], **others} for line in lines]


def every(step, count):
    return [f"{date(2024, 1, 1) + timedelta(step * number):%m-%d} 10" for number in range(count)]


@pytest.mark.parametrize(
    ("more", "pairs"),
    [
        (["01-01 100", "02-01 110", "03-01 120"], 3),
        (["02-01 100", "03-01 110", "04-01 120"], 3),
        (["01-01 101", "02-01 111", "03-01 121"], 3),
        (["01-25 100", "02-25 110", "03-25 120"], 3),
        (["04-01 120"], 1),
        (["02-15 105"], 1),
    ],
)
def test_a_second_total_of_a_month_is_a_warning(more, pairs):
    assert said(calculated(generation=records(QUARTER + more)), CODE).endswith(f"Such pairs: {pairs}.")


def test_it_is_found_across_two_periods():
    periods = (("2024-01-01", "2024-03-31"), ("2024-04-01", "2024-06-30"))
    result = calculated(periods=periods, generation=records([*QUARTER, "04-01 120"]))
    assert [(check.level, check.period) for check in result.checks if check.code == CODE] == [
        ("warning", date(2024, 4, 1))
    ]


@pytest.mark.parametrize(
    "generation",
    [
        records(every(1, 70)),
        records(every(7, 20)),
        records(every(14, 12)),
        records([f"{month:02}-{day} {50 + month + int(day)}" for month in range(1, 6) for day in ("01", "16")]),
        records([*QUARTER, "04-15 60", "04-30 62", "05-31 120"]),
        records([*QUARTER, "05-01 118", "05-31 121"]),
        records([*QUARTER, "04-01 4", "04-02 4"]),
        records(QUARTER) + records(["03-01 120"], use="own"),
        [bill("2024-01-01", "2024-01-01", 5), bill("2024-01-02", "2024-01-31", 5)],
    ],
    ids=["daily", "weekly", "fortnightly", "twice a month", "split", "read late", "then daily", "two series", "bills"],
)
def test_other_rhythms_raise_nothing(generation):
    assert said(calculated(generation=generation), CODE) == ""


def test_two_meters_may_be_read_on_different_days():
    generation = records(QUARTER, instrument="M1") + records(["01-01 100", "02-01 110"], instrument="M2")
    result = calculated(
        generation=generation, instruments=[meter("M1"), meter("M2")], calibrations=calibrated("M1", "M2")
    )
    assert said(result, CODE) == ""


@pytest.mark.parametrize(
    "folder",
    [path.parent for pattern in ("examples", "tests/cases") for path in sorted(ROOT.glob(f"{pattern}/*/project.toml"))],
    ids=lambda folder: f"{folder.parent.name}/{folder.name}",
)
def test_the_examples_and_cases_raise_nothing(folder):
    assert said(calculate(read_folder(folder)), CODE) == ""
