"""The direction of each correction is found by a replay. Whole calculations, one for each direction, are the oracle."""

from dataclasses import replace
from datetime import timedelta
from decimal import Decimal
from random import Random

import pytest

from husk.bench.crowds import with_late_meters
from methodologies.authoring import Document, Methodology, Number, PerRow, constant, equation, given, log
from methodologies.engine.calculation import calculate
from methodologies.engine.scaling import degree_of
from methodologies.reading.folder import read_folder
from tests.support.calculating import CASES, dataset, row, run, with_rows

TEXT = Document("A meter (example)")


def assert_no_other_direction_gives_fewer_reductions(project):
    result = calculate(project)
    assert result.corrections
    on_time = with_rows(project, instruments=[], calibrations=[])
    for position, made in enumerate(result.corrections):
        (period,) = (period for period in project.setup.periods if period.start <= made.start <= period.end)
        outcomes = []
        for tried in (made, replace(made, multiplier=2 - made.multiplier)):
            slices = calculate(replace(on_time, corrections=(*result.corrections[:position], tried))).slices_of(period)
            outcomes.append(sum(part.values["ER"] if part.applicable else min(part.values["ER"], 0) for part in slices))
        assert outcomes[0] < outcomes[1] or (outcomes[0] == outcomes[1] and made.multiplier >= 1), made


@pytest.mark.parametrize("case", ["am0025", "am0047-plantation", "tver-processing"])
def test_each_correction_gives_fewer_reductions_than_its_opposite(case):
    project, random = read_folder(CASES / case), Random(case)
    methodology, first = project.setup.methodology, project.setup.periods[0]
    meters = [
        f"{table.name}.{column.name}"
        for table in methodology.own_tables
        for column in table.numbers
        if column.metered and any(column.name in record.values for record in project.rows(table))
    ]
    instruments, calibrations = [], []
    for name in random.sample(sorted(meters), 3):
        instruments.append({"instrument": name, "measures": name, "permitted_error": 5, "interval": 1200})
        late = first.start + timedelta(days=random.randint(200, 360))
        calibrations.append({"instrument": name, "date": late, "error_found": 1, "certificate": "example"})
    tables = {"instruments": instruments, "calibrations": calibrations}
    rows = {name: [row(methodology.table(name), cells) for cells in listed] for name, listed in tables.items()}

    assert_no_other_direction_gives_fewer_reductions(with_rows(project, **rows))


def test_the_number_of_whole_calculations_does_not_grow_with_the_lapses():
    plain, calls = read_folder(CASES / "tver-power"), []

    def counting(scope):
        calls.append(scope.span)
        plain.setup.methodology.calculate(scope)

    counted = replace(plain.setup, methodology=replace(plain.setup.methodology, calculate=counting))
    result = calculate(replace(with_late_meters(plain, 10), setup=counted))

    assert len(result.corrections) >= 40
    assert len(calls) == 2 * len(result.slices)
    for correction in result.corrections:
        assert (correction.multiplier < 1) == (correction.table == "generation")


@equation("ER", unit="tCO2e", source=TEXT.equation(1))
def earned(mass):
    """Emission reductions."""
    return mass * constant(1, "tCO2e/t")


@equation("M_net", unit="t", source=TEXT.equation(2))
def above_the_tare(mass):
    """Net mass."""
    return constant(150, "t") - mass


MASS = Number("mass", "Mass", "t", metered=True)
LOADS = log("loads", "Loads", [MASS], per_row=(PerRow("rest", above_the_tare, ("mass",)),))


def late_scale(reductions, masses=(100,)):
    """A scale that may be 2% off, and was calibrated only after each month's load."""

    def calculate(scope):
        for name in ("BE", "PE", "LE"):
            scope.term(name, lambda name=name: given(name, name, 0, "tCO2e"))
        scope.term("ER", lambda: reductions(scope))

    months = range(1, 3 * len(masses), 3)
    return {
        "methodology": Methodology(name="scale", version="1", document=TEXT, own_tables=(LOADS,), calculate=calculate),
        "loads": [{"date": f"2023-{month:02}-10", "mass": mass} for month, mass in zip(months, masses, strict=True)],
        "instruments": [{"instrument": "S", "measures": "loads.mass", "permitted_error": 2, "interval": 1}],
        "calibrations": [
            {"instrument": "S", "date": f"2023-{month + 1:02}-01", "error_found": 0, "certificate": "example"}
            for month in months
        ],
    }


@pytest.mark.parametrize(
    "too_heavy", [lambda mass: mass > constant(101, "t"), lambda mass: mass.value > 101], ids=["comparison", "value"]
)
def test_a_direction_that_turns_a_branch_of_the_methodology_is_seen(too_heavy):
    def reductions(scope):
        mass = scope.log("loads").sum("mass")
        return earned(mass / 2 if too_heavy(mass) else mass)

    # 98 t would earn 98, but 102 t is over the limit and earns half.
    assert run(**late_scale(reductions)).slices[0].credits == 51


def test_a_branch_that_is_hidden_from_the_replay_is_caught_by_its_result():
    def reductions(scope):
        mass = scope.log("loads").sum("mass")
        return earned(mass * 2 if mass.number < 99 else mass)

    assert run(**late_scale(reductions)).slices[0].credits == 102


def test_a_measure_that_does_not_grow_in_proportion_is_calculated_from_its_rows():
    assert (degree_of(LOADS, "mass", "mass"), degree_of(LOADS, "rest", "mass")) == (1, None)
    # 150 t − 102 t
    assert run(**late_scale(lambda scope: earned(scope.log("loads").sum("rest")))).slices[0].credits == 48


@pytest.mark.parametrize(("function", "credits"), [("maximum", 98), ("minimum", 49), ("mean", 81)])
def test_every_kind_of_aggregate_follows_its_corrections(function, credits):
    project = late_scale(lambda scope: earned(getattr(scope.log("loads"), function)("mass")), (100, 99, 50))
    result = run(**project)

    # The load of 99 t decides the maximum once that of 100 t has become 98 t.
    assert result.slices[0].credits == credits
    assert result.slices[0].values["ER"] == {"maximum": 98, "minimum": 49, "mean": Decimal("81.34")}[function]
    assert_no_other_direction_gives_fewer_reductions(dataset(**project))
