"""The project's period is January to June 2024, and it has January's meter reading."""

from concurrent.futures import ThreadPoolExecutor
from datetime import date, timedelta

import pytest
from django.db import connection

from calculations.planning.reminders import remind
from calculations.services import recalculate
from config.celery import app
from monitoring.services.records import add_records
from monitoring.services.registers import add_entries
from projects.models import Role
from tests.support.calculating import row
from tests.support.factories import make_member, owner_of
from tests.support.figures import freeze, make_generator
from tests.support.plans import TVER
from tests.support.records import category, delivery, generation, make_record, route


@pytest.fixture
def sent_on(project, committed, mailoutbox):
    def run(day):
        mailoutbox.clear()
        with committed():
            remind(project, day)
        return list(mailoutbox)

    return run


def calibrate(project, day):
    cells = {"instrument": "EM-1", "date": day, "error_found": 0, "certificate": "EXAMPLE"}
    add_entries(owner_of(project), project, "calibrations", [row(TVER.table("calibrations"), cells)])


def add_meter(project, calibrated_on):
    cells = {"instrument": "EM-1", "measures": "generation.energy", "permitted_error": 1, "interval": 12}
    add_entries(owner_of(project), project, "instruments", [row(TVER.table("instruments"), cells)])
    calibrate(project, calibrated_on)


def test_a_monthly_reading_is_named_a_week_ahead_and_only_once(project, sent_on):
    assert sent_on(date(2024, 2, 21)) == []

    (mail,) = sent_on(date(2024, 2, 22))

    assert mail.to == [owner_of(project).email]
    assert "Electricity generated: due by 29 Feb 2024" in mail.body
    assert f"/projects/{project.pk}/data/generation/" in mail.body
    assert sent_on(date(2024, 2, 23)) == sent_on(date(2024, 3, 1)) == []
    assert "due by 31 Mar 2024" in sent_on(date(2024, 3, 24))[0].body


def test_a_reading_that_is_recorded_needs_no_reminder(project, sent_on):
    make_record(project, generation(date(2024, 2, 29)))
    assert sent_on(date(2024, 2, 25)) == []


def test_what_fell_due_while_the_site_was_off_is_named_for_a_week(project, sent_on):
    assert sent_on(date(2024, 3, 8)) == []
    assert "was due on 29 Feb 2024" in sent_on(date(2024, 3, 7))[0].body


def test_a_half_yearly_sample_is_named_a_month_ahead(project, sent_on):
    owner = owner_of(project)
    add_entries(owner, project, "categories", [category()])
    add_entries(owner, project, "routes", [route()])
    add_records(owner, project, "deliveries", [delivery()])
    test = {"date": "2024-02-01", "category": "husk", "ncv": 15}
    add_records(owner, project, "ncv", [row(TVER.table("ncv"), test)])

    assert "Calorific values" not in sent_on(date(2024, 5, 30))[0].body
    assert "Calorific values (husk): due by 30 Jun 2024" in sent_on(date(2024, 5, 31))[0].body


def test_a_calibration_is_named_a_month_ahead_and_again_for_the_next(project, sent_on):
    add_meter(project, "2023-10-15")

    assert sent_on(date(2024, 9, 14)) == []
    assert "Calibrate EM-1: due by 15 Oct 2024" in sent_on(date(2024, 9, 15))[0].body
    assert sent_on(date(2024, 11, 1)) == []
    calibrate(project, "2024-11-02")
    assert "due by 2 Nov 2025" in sent_on(date(2025, 10, 3))[0].body


def test_a_submitted_period_asks_for_nothing(project, sent_on):
    freeze(project.periods.get())
    assert sent_on(date(2024, 6, 28)) == []


def test_those_who_enter_data_are_written_to_in_their_own_language(project, sent_on):
    clerk = make_member(project, Role.DATA_ENTRY, language="th")
    make_member(project, Role.DATA_ENTRY, wants_reminders=False)
    make_member(project, Role.DATA_ENTRY, is_active=False)
    make_member(project, Role.VIEWER)
    make_member(project, Role.VERIFIER)

    mails = {each.to[0]: each for each in sent_on(date(2024, 2, 25))}

    assert set(mails) == {owner_of(project).email, clerk.email}
    assert mails[owner_of(project).email].subject == f"[Husk] Due soon at {project.name}"
    assert "ภายในวันที่ 29 ก.พ. 2567" in mails[clerk.email].body
    assert "Electricity" not in mails[clerk.email].body


def test_the_scheduler_s_task_reaches_every_project(project, committed, mailoutbox):
    other = make_generator()
    for each in (project, other):
        add_meter(each, date.today() - timedelta(355))

    with committed():
        app.tasks[app.conf.beat_schedule["send-reminders"]["task"]].delay()

    assert {each.to[0] for each in mailoutbox} == {owner_of(project).email, owner_of(other).email}


def test_workers_that_run_at_once_send_one_e_mail(transactional_db, mailoutbox):
    project = make_generator()
    recalculate(project.pk)

    def work(_number):
        remind(project, date(2024, 2, 25))
        connection.close()

    with ThreadPoolExecutor(3) as pool:
        list(pool.map(work, range(3)))

    assert len(mailoutbox) == 1
