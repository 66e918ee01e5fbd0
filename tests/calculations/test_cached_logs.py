import random
from datetime import date, timedelta
from decimal import Decimal

import pytest

from calculations import logs
from calculations.models import DayRollup
from calculations.services import recalculate
from calculations.services.trials import import_effects
from methodologies.engine.calculation import calculate
from methodologies.engine.tables import Row
from monitoring.imports.effects import Effect, Staged
from monitoring.selectors.datasets import stored_dataset
from monitoring.services.records import add_records, correct_record, withdraw_record
from monitoring.services.registers import add_entries
from tests.support.records import generation, make_record


@pytest.fixture
def days_read(monkeypatch):
    read, roll_up_day = [], logs.roll_up_day

    def noting(table, month, rows, corrections):
        read.append(rows[0].day)
        return roll_up_day(table, month, rows, corrections)

    monkeypatch.setattr(logs, "roll_up_day", noting)
    return read


def test_an_edit_reads_again_only_the_days_that_it_touched(project, owner, days_read):
    rows = [generation(date(2024, 2, day), "10") for day in (1, 1, 2, 3)]
    moved = add_records(owner, project, "generation", rows)[0]
    recalculate(project.pk)
    days_read.clear()
    correct_record(owner, moved, generation(date(2024, 4, 9), "30"), "Wrong date")
    assert recalculate(project.pk).slices[0].credits == 530
    assert days_read == [date(2024, 2, 1), date(2024, 4, 9)]
    assert DayRollup.objects.count() == 5


def test_after_any_edits_the_cache_gives_what_reading_every_row_gives(project, owner):
    chance, records = random.Random(7), []
    for _step in range(10):
        row = generation(date(2024, 1, 30) + timedelta(chance.randrange(4)), str(chance.randrange(1, 99)))
        action = chance.choice(["add", "add", "correct", "withdraw"]) if records else "add"
        if action == "add":
            records.append(make_record(project, row))
        elif action == "correct":
            records.append(correct_record(owner, records.pop(0), row, "Misread"))
        else:
            withdraw_record(owner, records.pop(), "Entered twice")
        assert recalculate(project.pk).result.to_json() == calculate(stored_dataset(project)).to_json()


def test_a_late_calibration_corrects_days_that_were_cached_without_it(project, owner):
    recalculate(project.pk)
    meter = {
        "instrument": "M1",
        "measures": "generation.energy",
        "permitted_error": Decimal(2),
        "interval": Decimal(12),
    }
    add_entries(owner, project, "instruments", [Row(meter, {"permitted_error": "%", "interval": "month"})])
    assert recalculate(project.pk).slices[0].credits == 490


def test_the_preview_of_an_import_gives_its_effect_and_stores_nothing(project):
    run = recalculate(project.pk)
    staged = Staged(project, project.definition.table("generation"))
    staged.add(generation(energy="100"))
    staged.add(generation(date(2024, 3, 31), "40"))
    assert import_effects(project, staged) == [Effect(date(2024, 1, 1), date(2024, 6, 30), 500, 570)]
    assert recalculate(project.pk) == run


def test_the_preview_of_a_register_gives_its_effect(project):
    staged = Staged(project, project.definition.table("factors"))
    staged.add(
        Row({"factor": "grid_ef", "year": Decimal(2024), "value": Decimal("0.4"), "unit": "tCO2/MWh", "source": "x"})
    )
    assert [(each.before, each.after) for each in import_effects(project, staged)] == [(500, 400)]
