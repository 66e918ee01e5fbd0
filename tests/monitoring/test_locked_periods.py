"""PostgreSQL itself guards periods and history, whatever the code above it does."""

from datetime import date

import pytest
from django.db import IntegrityError, connection, transaction

from methodologies.engine.errors import InputError
from monitoring.models import MonitoringPeriod, PeriodStatus, Record
from monitoring.services.periods import change_period_dates, create_period, delete_period, move_period
from monitoring.services.records import correct_record, withdraw_record
from projects.errors import Conflict
from projects.models import RegisterEntry
from projects.revisions.seals import check_seals
from projects.writes import system_change
from tests.support.history import past_the_triggers
from tests.support.records import generation, make_plant, make_record

COPY_OF_RECORD = """
    INSERT INTO monitoring_record
        (project_id, author_id, "table", "values", units, withdrawn, file, line, reason, created_at, day, replaces)
    SELECT project_id, author_id, "table", "values", units, false, '', 0, '', now(), %s, %s
    FROM monitoring_record ORDER BY id LIMIT 1
"""


def run(sql, *parameters):
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("SET CONSTRAINTS ALL IMMEDIATE")
        cursor.execute(sql, parameters)


@pytest.fixture
def record(plant):
    return make_record(plant)


@pytest.fixture
def submitted(plant, record):
    plant.periods.update(status=PeriodStatus.SUBMITTED)
    return plant.periods.get()


@pytest.mark.parametrize(
    "sql",
    [
        "UPDATE monitoring_record SET line = 1",
        "DELETE FROM monitoring_record",
        "TRUNCATE monitoring_record",
        "UPDATE projects_registerentry SET line = 1",
        "UPDATE monitoring_monitoringperiod SET start = '2024-02-01'",
        "UPDATE monitoring_monitoringperiod SET start = '2024-02-01', status = 'open'",
        "UPDATE monitoring_monitoringperiod SET deviations = 'None'",
        "DELETE FROM monitoring_monitoringperiod",
        "TRUNCATE monitoring_monitoringperiod CASCADE",
    ],
)
def test_raw_sql_against_what_was_submitted_is_refused(submitted, sql):
    with pytest.raises(IntegrityError, match="refused"):
        run(sql)


def test_no_revision_enters_or_leaves_a_locked_period(submitted, record):
    with pytest.raises(IntegrityError, match="is locked"):
        run(COPY_OF_RECORD, date(2024, 6, 30), None)
    with pytest.raises(IntegrityError, match="is locked"):
        run(COPY_OF_RECORD, date(2024, 7, 1), record.pk)
    run(COPY_OF_RECORD, date(2024, 7, 1), None)
    assert Record.objects.count() == 2


def test_the_services_say_why_a_locked_record_cannot_change(submitted, record, owner):
    with pytest.raises(InputError, match="has been submitted"):
        make_record(submitted.project)
    with pytest.raises(Conflict, match="has been submitted"):
        correct_record(owner, record, generation(date(2024, 7, 1)), "Moved")
    with pytest.raises(Conflict, match="has been submitted"):
        withdraw_record(owner, record, "Gone")
    with pytest.raises(Conflict):
        change_period_dates(owner, submitted, date(2024, 2, 1), date(2024, 6, 30))
    with pytest.raises(Conflict):
        delete_period(owner, submitted)
    with pytest.raises(InputError, match="cannot come before"):
        create_period(owner, submitted.project, date(2023, 7, 1), date(2023, 12, 31))


def test_a_returned_period_takes_corrections_again(submitted, record, owner):
    with system_change(submitted.project, owner) as write:
        move_period(write, submitted, PeriodStatus.RETURNED)
    assert correct_record(owner, record, generation(energy="5"), "Finding").replaces == record.pk


@pytest.mark.parametrize("status", ["open", "returned", "submitted"])
def test_a_verified_period_never_reopens(submitted, status):
    run("UPDATE monitoring_monitoringperiod SET status = 'verified'")
    with pytest.raises(IntegrityError, match="cannot go back"):
        run("UPDATE monitoring_monitoringperiod SET status = %s", status)
    run("UPDATE monitoring_monitoringperiod SET status = 'sent'")


def test_periods_of_one_project_cannot_share_a_day(plant, owner):
    make_plant()
    with pytest.raises(InputError, match="overlap"):
        create_period(owner, plant, date(2024, 6, 30), date(2024, 12, 31))
    with pytest.raises(IntegrityError, match="periods_do_not_overlap"), transaction.atomic():
        MonitoringPeriod.objects.create(project=plant, start=date(2024, 6, 30), end=date(2024, 12, 31))
    assert create_period(owner, plant, date(2024, 7, 1), date(2024, 12, 31)).span.days == 184


def test_honest_history_matches_its_seals(plant, owner, record):
    make_record(make_plant())
    withdraw_record(owner, correct_record(owner, record, generation(energy="1E+3"), "แก้\tไข\\"), "Gone")
    assert [*check_seals(plant, Record), *check_seals(plant, RegisterEntry)] == []


@pytest.mark.parametrize(
    ("sql", "parameters", "finding"),
    [
        ("""UPDATE monitoring_record SET "values" = "values" || '{"energy": "999"}'""", (), "changed afterwards"),
        ("UPDATE monitoring_record SET day = day + 1", (), "changed afterwards"),
        ("DELETE FROM monitoring_record", (), "but 0 are there"),
        (COPY_OF_RECORD, (date(2024, 2, 1), None), "no event wrote"),
    ],
)
def test_a_change_forced_past_the_triggers_shows(plant, record, sql, parameters, finding):
    with past_the_triggers():
        run(sql, *parameters)
    (fault,) = check_seals(plant, Record)
    assert finding in fault
