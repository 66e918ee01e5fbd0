"""The desk's figures, against values worked by hand for the plant of `plant.py`."""

from collections import Counter
from datetime import date
from decimal import Decimal
from types import SimpleNamespace

import pytest

from calculations.datasets import frozen_dataset
from calculations.planning.services import register_estimate
from calculations.services import recalculate
from methodologies.engine.calculation import calculate
from methodologies.engine.errors import InputError
from methodologies.engine.periods import Period
from methodologies.engine.tables import Row
from methodologies.reading.folder import read_folder
from monitoring.models import Record
from monitoring.selectors.records import records_of
from monitoring.services.records import add_records
from monitoring.services.registers import REGISTERS, add_entries
from monitoring.services.settings import change_project
from projects.errors import Conflict
from projects.models import RegisterEntry
from tests.support.calculating import CASES, with_rows
from tests.support.crowds import with_routes
from tests.support.factories import make_project, owner_of
from tests.support.figures import grid_factor, publish
from tests.support.records import generation, make_record
from tests.support.reviews import make_ready, submit
from tests.verification.plant import add_next_period, correct_energy, losses
from verification import services
from verification.desk import comparison
from verification.desk.comparison import Comparison, Side
from verification.desk.influence import Probe, rank_inputs
from verification.desk.judgements import judgements_of
from verification.desk.materiality import default_threshold
from verification.desk.sampling import draw_records
from verification.selectors import materiality_of
from verification.selectors.samples import tally_of
from verification.services.desk import draw_sample, mark_record, set_materiality


@pytest.fixture
def returned(version, verifier):
    services.return_version(verifier, version, "Once more.")
    return version


def moves(old, new):
    return [(each.kind, *(each.moved or [None])) for each in Comparison(old, Side.of(new)).changes()]


def test_each_change_gets_its_tonnes_and_they_add_up(returned, period, project, owner, verifier):
    correct_energy(project, "900")
    REGISTERS.correct(owner, RegisterEntry.objects.get(project=project, table="factors"), losses("5"), "New letter")
    make_record(project, generation(date(2024, 9, 30)))  # after the period
    publish(grid_factor("0.6"))
    services.return_version(verifier, second := submit(period), "And again.")
    add_records(owner, project, "generation", [generation(date(2024, month, 1), "0.75") for month in (2, 3)])
    third = submit(period)

    # 890 MWh net x 0.1; -100 MWh x 0.6; 100 MWh x 5% x 0.6; 1.5 MWh x 0.6, which earns no whole credit.
    changes = [("library", 89, 89), ("data", -60, -60), ("data", 3, 3), ("data", Decimal("0.9"), 0)]
    assert moves(returned, second) == changes[:3]
    assert moves(second, third) == changes[3:]
    assert moves(returned, third) == changes
    assert (third.credits, Comparison(returned, Side.of(third)).difference) == (477, (Decimal("32.9"), 32))


def test_a_change_that_leaves_data_missing_passes_its_effect_on(db):
    period = make_ready(project := make_project(), own_factor="0.5")
    owner, factor = owner_of(project), RegisterEntry.objects.get(table="factors")
    services.withdraw_version(owner, first := submit(period), "The factor is wrong.")
    change_project(owner, project, sources=["generation"])
    REGISTERS.withdraw(owner, factor, "Wrong year")
    row = factor.as_row()
    add_entries(owner, project, "factors", [row._replace(values={**row.values, "value": Decimal("0.55")})])
    assert moves(first, submit(period)) == [("settings", 0, 0), ("data", None), ("data", 50, 50)]


def test_a_changed_deficit_of_an_earlier_period_is_a_change_of_its_own(version, period, project, owner):
    later = add_next_period(project)
    services.withdraw_version(owner, old := submit(later), "The earlier period is wrong.")
    services.withdraw_version(owner, version, "It is wrong.")
    correct_energy(project, "10")  # a deficit of 50
    submit(period)
    assert moves(old, submit(later)) == [("earlier", 0, -50), ("data", 0, 0)]


def test_a_long_comparison_is_grouped_and_goes_on_where_it_stopped(returned, period, project, monkeypatch):
    monkeypatch.setattr(comparison, "MOST_STEPS", 2)
    for energy in ("1010", "1020", "1100"):
        correct_energy(project, energy)
    compared = Comparison(returned, Side(recalculate(project.pk), period.span))
    assert [each.pending for each in compared.changes(seconds=0)] == [False, True]
    assert [(len(each.events), each.moved.credits) for each in compared.changes(seconds=0)] == [(2, 10), (1, 40)]


def test_inputs_are_ranked_by_what_a_tenth_more_would_move(version):
    probe = Probe(version.run.result, version.span)
    ranked = rank_inputs(probe)
    effects = [(each.nodes[0].value, each.effect) for each in ranked]
    assert effects == [
        (1000, 50),
        (Decimal("0.5"), Decimal("44.5")),
        (100, Decimal("-5.5")),
        (Decimal("0.1"), Decimal("-0.5")),
    ]
    # 5% of 445 is 22.25 t: 4.45% of the 500, 5% of the 445, 40.45% of the 55, and more than all of the 5.
    tonnes = version.credits * materiality_of(version) / 100
    errors = [probe.error_to_move(each.nodes, tonnes) for each in ranked]
    assert errors == [Decimal("4.5"), 5, Decimal("40.5"), None]


def test_an_input_near_a_limit_is_material_only_once_it_crosses_it():
    """A residue is in surplus while the region has 1.25 times what it uses. 520 is 8.65% above 1.25 x 380."""
    data = read_folder(CASES / "tver-power")
    rows = [
        row._replace(values={**row.values, "available": Decimal(520), "utilised": Decimal(380)})
        if "available" in row.values
        else row
        for row in data.registers["categories"]
    ]
    result = calculate(with_rows(data, categories=rows))
    probe = Probe(result, result.slices[0].period)
    first = next(each for each in rank_inputs(probe) if each.nodes[0].details.get("column") == "available")
    assert probe.error_to_move(first.nodes, Decimal(1)) == Decimal("8.7")


@pytest.mark.parametrize(
    ("scale", "in_half_a_year", "percent"),
    [
        ("micro", 1, "10"),
        ("small", 1, "5"),
        ("large", 150_000, "2"),
        ("large", 150_001, "1"),
        ("large", 250_000, "0.5"),
    ],
)
def test_the_default_threshold_follows_the_projects_size(scale, in_half_a_year, percent):
    half = SimpleNamespace(span=Period(date(2024, 1, 1), date(2024, 7, 1)), values={"ER": Decimal(in_half_a_year)})
    assert default_threshold(scale, [half]) == Decimal(percent)


def test_the_verifiers_own_threshold_goes_into_the_opinion(version, period, verifier):
    with pytest.raises(InputError):
        set_materiality(verifier, period, Decimal(0), "None")
    set_materiality(verifier, period, Decimal("2.5"), "Our rule")
    assert services.give_opinion(verifier, version, "Fair.").checkpoint["statement"]["materiality_percent"] == "2.50"
    with pytest.raises(Conflict, match="review is over"):
        set_materiality(verifier, period, Decimal(1), "Too late")


@pytest.fixture
def four_records(period, project, owner):
    """Worth 500, 55, 250 and 195 t."""
    add_records(owner, project, "generation", [generation(date(2024, 2, 29), energy) for energy in ("500", "390")])
    return submit(period)


def test_a_record_is_drawn_as_often_as_its_tonnes_say(four_records, project):
    version, days = four_records, {}

    def read(table, day):
        if (table, day) not in days:
            days[table, day] = {
                each.pk: each.as_row(table) for each in records_of(project, table.name, Period(day, day))
            }
        return days[table, day]

    dataset, result = frozen_dataset(version.freeze), version.run.result
    draws = [draw_records(dataset, result, version.span, str(seed), 1, read) for seed in range(600)]
    assert (draws[0].population, draws[0].weight) == (4, 1000)
    shares = {weight: times / 600 for weight, times in Counter(each.drawn[0][1] for each in draws).items()}
    assert shares == pytest.approx({500: 0.5, 250: 0.25, 195: 0.195, 55: 0.055}, abs=0.04)


def test_a_seed_draws_the_same_records_even_after_they_are_corrected(four_records, project, verifier):
    small = draw_sample(verifier, four_records, "abc", 2)
    submitted = set(Record.objects.values_list("id", flat=True))
    services.return_version(verifier, four_records, "Once more.")
    correct_energy(project, "1")
    whole = draw_sample(verifier, four_records, "abc", 200)
    assert whole.drawn[:2] == small.drawn
    assert sorted(revision for revision, _weight in whole.drawn) == sorted(submitted)

    (first, _), (second, _), (other, _) = whole.drawn[:3]
    for revision, agrees in ((first, False), (first, True), (second, False)):
        mark_record(verifier, small, revision, agrees=agrees)
    assert (tally_of(small)[:3], tally_of(whole).share) == ((2, 1, 1), 100)
    with pytest.raises(Conflict, match="not in the sample"):
        mark_record(verifier, small, other, agrees=True)


def test_overrides_calibration_corrections_and_rulings_are_listed(period, project, owner):
    meter = {
        "instrument": "M1",
        "measures": "generation.energy",
        "permitted_error": Decimal(2),
        "interval": Decimal(12),
    }
    add_entries(owner, project, "instruments", [Row(meter, {"permitted_error": "%", "interval": "month"})])
    late = {"instrument": "M1", "date": date(2024, 8, 1), "error_found": Decimal(1), "certificate": "C-1"}
    add_entries(owner, project, "calibrations", [Row(late, {"error_found": "%"})])
    version = submit(period)

    found = judgements_of(version.run.result, version.slices)
    by_kind = {each.kind: each for each in found}
    assert version.credits == 980 * 0.5 - 55
    assert list(by_kind) == ["override", "correction", "ruling"]
    assert str(by_kind["override"].detail).startswith("10 % in place of the library's 3 %")
    assert [node.value for node in by_kind["correction"].nodes] == [980]


def test_substitutes_and_own_factors_that_the_library_lacks_are_listed():
    data = read_folder(CASES / "tver-power")
    table = data.setup.methodology.table("deliveries")
    first, *others = sorted(data.rows(table), key=lambda row: ("route" not in row.values, row.day))
    estimated = first._replace(
        values={**first.values, "substitution": next(iter(table.by_name["substitution"].choices))}
    )
    result = calculate(with_rows(data, deliveries=[estimated, *others]))

    def listed(kind, slices):
        return [str(each.detail) for each in judgements_of(result, slices) if each.kind == kind]

    assert {detail[-4:] for detail in listed("substitution", result.slices[:1])} == {": 1."}
    assert any("tCO₂/MWh, where the library has no value" in detail for detail in listed("override", result.slices))
    assert not [each for each in judgements_of(calculate(data), result.slices[:1]) if each.kind == "substitution"]


def test_a_comparison_names_a_changed_estimate_though_it_moves_no_figure(version, period, project, owner, verifier):
    services.return_version(verifier, version, "Explain the rise.")
    register_estimate(owner, project, {2024: Decimal(9000)}, "A better guess")

    changed = Comparison(version, Side.of(submit(period))).changes_in_words()

    assert [(event.action, event.reason) for event in changed] == [("estimate.entered", "A better guess")]


def test_one_route_among_hundreds_has_its_own_effect():
    project = with_routes(200)
    result = calculate(project)
    probe = Probe(result, project.setup.periods[0])
    distance = next(node for node in probe.inputs if node.kind == "cell" and str(node.subject) == "supplier-0100")

    # A tenth of 110 km x 22.17 t x 129 g a tonne-kilometre, in 2023.
    assert probe.effect_of([distance]) == pytest.approx(Decimal("-0.03145923"), abs=Decimal("1e-15"))
