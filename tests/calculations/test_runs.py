from datetime import date, timedelta

import pytest
from django.core.cache import cache
from django.db import DatabaseError, connection, transaction
from django.urls import reverse

from calculations import tasks
from calculations.datasets import dataset_of_run, frozen_dataset, take_snapshot
from calculations.models import Run
from calculations.selectors import current_run, standing_of
from calculations.services import following, freeze_run, recalculate, runs
from methodologies.engine.calculation import calculate
from monitoring.models import PeriodStatus
from monitoring.services.periods import create_period, move_period
from monitoring.services.records import correct_record
from projects.errors import Conflict
from projects.writes import system_change
from tests.support.figures import freeze, grid_factor, publish
from tests.support.history import past_the_triggers
from tests.support.records import generation, make_record


@pytest.fixture(autouse=True)
def _nothing_queued():
    cache.clear()


def test_a_save_brings_the_totals_up_to_date(project, committed):
    with committed():
        make_record(project, generation(date(2024, 2, 29), "201"))
    standing = standing_of(project)
    assert (standing.state, standing.credits) == ("current", 600)


def test_a_run_is_stale_from_the_moment_of_the_next_save(project, owner, client):
    recalculate(project.pk)
    make_record(project)
    assert current_run(project) is None
    assert "Recalculating" in client.get(project.get_absolute_url()).text
    for route, arguments in (("home", []), ("calculations:totals", [project.pk])):
        assert ">500<" not in client.get(reverse(route, args=arguments)).text


def test_a_burst_of_saves_is_calculated_once(project, committed):
    with committed():
        for day in range(1, 6):
            make_record(project, generation(date(2024, 3, day), "10"))
    assert [run.slices[0].credits for run in project.runs.all()] == [525]


def test_many_new_rows_are_left_to_the_bulk_queue_and_later_saves_are_not(project, committed, monkeypatch):
    recalculate(project.pk)
    handed_over = []
    monkeypatch.setattr(tasks, "_MOST_ROWS_AFTER_A_SAVE", 2)
    monkeypatch.setattr(tasks.recalculate_in_bulk, "delay", handed_over.append)
    with committed():
        for day in (1, 2, 3):
            make_record(project, generation(date(2024, 3, day), "10"))
    assert (set(handed_over), current_run(project)) == ({project.pk}, None)

    tasks.recalculate_in_bulk(project.pk)
    assert standing_of(project).credits == 515
    with committed():
        make_record(project, generation(date(2024, 3, 4), "10"))
    assert standing_of(project).credits == 520


def test_a_task_delivered_twice_changes_nothing(project):
    tasks.recalculate(project.pk)
    first = current_run(project)
    tasks.recalculate(project.pk)
    assert list(project.runs.all()) == [first]


def test_a_save_stands_when_the_broker_is_away_and_the_totals_catch_up(project, committed, monkeypatch):
    def unreachable(*arguments):
        raise ConnectionError

    monkeypatch.setattr(tasks.recalculate, "delay", unreachable)
    with committed():
        make_record(project, generation(energy="200"))
    assert standing_of(project).state == "updating"
    tasks.catch_up()
    assert current_run(project).slices[0].credits == 600
    assert list(following.projects_behind()) == []


def test_a_run_of_an_older_engine_is_stale_and_is_made_again(project):
    old = recalculate(project.pk)
    with past_the_triggers():
        Run.objects.update(engine_version="0")
    assert current_run(project) is None
    tasks.catch_up()
    assert current_run(project).pk > old.pk


def test_a_crash_is_shown_and_is_tried_again_later(project, owner, client, monkeypatch):
    with monkeypatch.context() as broken:
        broken.setattr(runs, "calculate", lambda dataset: 1 / 0)
        assert recalculate(project.pk) is None
    assert "The calculation failed" in client.get(project.get_absolute_url()).text
    assert list(following.projects_behind()) == []

    monkeypatch.setattr(following, "RETRY_AFTER", timedelta(0))
    tasks.catch_up()
    assert standing_of(project).state == "current"


def test_a_snapshot_does_not_see_what_is_saved_after_it(project, owner):
    record = make_record(project, generation(energy="200"))
    snapshot = take_snapshot(project.pk)
    correct_record(owner, record, generation(energy="400"), "Misread")
    recalculate(project.pk)
    assert calculate(snapshot.dataset).slices[0].credits == 600


def test_a_run_can_be_made_again_byte_for_byte_after_everything_has_changed(project, owner):
    record = make_record(project, generation(energy="200"))
    run = recalculate(project.pk)
    correct_record(owner, record, generation(date(2024, 5, 1), "400"), "Wrong row")
    create_period(owner, project, date(2024, 7, 1), date(2024, 12, 31))
    publish(grid_factor("0.9"))
    recalculate(project.pk)
    assert calculate(dataset_of_run(run)).to_json() == run.result.to_json()


def test_a_locked_period_is_shown_from_its_frozen_run_until_it_is_returned(project, owner):
    period = project.periods.get()
    frozen = freeze(period)
    create_period(owner, project, date(2024, 7, 1), date(2024, 12, 31))
    make_record(project, generation(date(2024, 8, 31), "100"))
    later = recalculate(project.pk)

    assert [(each.settled, each.credits) for each in later.slices] == [(True, 500), (False, 50)]
    assert [each.run for each in standing_of(project).periods] == [frozen.run, later]
    assert calculate(frozen_dataset(frozen)).to_json() == frozen.run.result.to_json()

    with system_change(project) as write:
        move_period(write, period, PeriodStatus.RETURNED)
    assert [each.settled for each in recalculate(project.pk).slices] == [False, False]


def test_a_stale_run_cannot_be_frozen(project):
    run = recalculate(project.pk)
    make_record(project)
    with pytest.raises(Conflict):
        freeze_run(run, project.periods.get())


@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE calculations_run SET inputs_digest = ''",
        "DELETE FROM calculations_progress; DELETE FROM calculations_run",
        "DELETE FROM calculations_freeze",
        "UPDATE calculations_freeze SET name = ''",
    ],
)
def test_postgresql_refuses_to_change_a_frozen_run(project, statement):
    freeze(project.periods.get())
    with pytest.raises(DatabaseError), transaction.atomic(), connection.cursor() as cursor:
        cursor.execute(f"SET CONSTRAINTS ALL IMMEDIATE; {statement}")


def test_old_runs_are_pruned_but_for_the_frozen_and_the_newest(project, monkeypatch):
    recalculate(project.pk)
    make_record(project)
    frozen = freeze(project.periods.get())
    newest = recalculate(project.pk)
    tasks.prune()
    assert project.runs.count() == 3

    monkeypatch.setattr(runs, "KEPT_FOR", timedelta(0))
    tasks.prune()
    assert set(project.runs.all()) == {frozen.run, newest}
