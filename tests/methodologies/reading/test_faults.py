"""Small made-up files that plants really keep, each put into a one-year project. `fault.toml` says what is right."""

import json
import shutil
import tomllib
from decimal import Decimal
from pathlib import Path

import pytest

from husk.cli import main

FAULTS = Path(__file__).parents[2] / "inputs" / "faults"
# A case that may be loud is held to what it must say, and then to its figures once that is answered.
ASKED = {
    "cumulative-register": ("keep rising", None),
    "formulas-all-zero": ("and no result", None),
    "net-after-deduction": ("less than the gross weight less the tare", '[reading]\nnet_weight = "weighed"\n'),
    "ods-error-cell": ("spreadsheet error", None),
}
WARNED = {"main-and-check-meter": "meters-alike"}


@pytest.fixture
def calc(tmp_path, capsys):
    def run(case=None, added=""):
        folder = tmp_path / "project"
        shutil.rmtree(folder, ignore_errors=True)
        shutil.copytree(FAULTS / "base", folder)
        for path in (FAULTS / "files" / case).iterdir() if case else ():
            if path.name != "fault.toml":
                (folder / f"{path.stem}.csv").unlink()
                shutil.copy(path, folder)
        with (folder / "project.toml").open("a") as setup:
            setup.write("\n" + added)
        status = main(["calc", str(folder), "--json"])
        output, errors = capsys.readouterr()
        return (None if status else json.loads(output)), errors

    return run


def summed(result, term):
    return sum(Decimal(part["values"][term]) for part in result["results"])


def credits_of(result):
    return sum(part["credits"] for part in result["results"])


def test_the_base_earns_what_its_description_says(calc):
    assert credits_of(calc()[0]) == 9102


@pytest.mark.parametrize("case", sorted(path.name for path in (FAULTS / "files").iterdir()))
def test_a_file_is_read_rightly_or_aloud(calc, case):
    fault = tomllib.loads((FAULTS / "files" / case / "fault.toml").read_text())
    result, errors = calc(case, fault.get("add", ""))
    if case in WARNED:
        assert WARNED[case] in {check["code"] for check in result["checks"]}
        return
    if case in ASKED:
        cause, answer = ASKED[case]
        assert (result, cause in errors) == (None, True), errors
        if not answer:
            return
        result, errors = calc(case, answer)
    assert result, errors
    if "credits" in fault:
        assert credits_of(result) == fault["credits"]
    elif "term" in fault:
        assert abs(summed(result, fault["term"]) - Decimal(str(fault["total"]))) <= Decimal("0.01")
    else:
        assert fault["like_base"]
        base, _errors = calc()
        assert all(abs(summed(result, term) - summed(base, term)) <= Decimal("0.01") for term in ("BE", "PE", "LE"))
        assert [part["credits"] for part in result["results"]] == [part["credits"] for part in base["results"]]


def test_a_register_that_is_answered_counts_from_its_first_reading(calc):
    result, _errors = calc("cumulative-register", '[reading.generation]\n"column:Energy (MWh)" = "readings"\n')
    # By the readings of 31 July and 31 December, and of 30 June.
    megawatt_hours = Decimal("9299.302") - Decimal("1591.163"), Decimal("18558.511") - Decimal("9299.302")
    assert summed(result, "BE") == megawatt_hours[0] * Decimal("0.52") + megawatt_hours[1] * Decimal("0.48")


def test_calc_names_the_columns_that_it_did_not_read(calc):
    _result, errors = calc("gross-beside-net")
    assert "not read: 'พลังงานไฟฟ้า Gross (MWh)' (1766.191, 1793.275, 1769.796)" in errors
