from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest
from django.core.exceptions import PermissionDenied
from django.core.files.base import ContentFile
from django.db import IntegrityError, connection, transaction
from django.urls import reverse

from calculations import tasks
from calculations.inspection import library_matches_log
from calculations.library import library_values, listed_factors
from calculations.models import FactorDraft, PublishedFactor
from calculations.selectors import current_run, standing_of
from calculations.services import draft_factor, publish_factor, recalculate
from methodologies.engine.errors import InputError
from monitoring.services.periods import create_period
from projects.errors import Conflict
from projects.models import AuditEvent
from tests.support.factories import make_user, owner_of
from tests.support.figures import freeze, grid_factor, make_draft, make_generator, publish
from tests.support.history import past_the_triggers
from tests.support.records import generation, make_record

pytestmark = pytest.mark.django_db


@pytest.fixture
def administrator(client):
    user = make_user(is_administrator=True)
    client.force_login(user)
    return user


@pytest.fixture
def follower():
    """A project that takes its grid factor, 0.5, from the library."""
    publish(grid_factor("0.5"))
    project = make_generator(own_factor=None, name="Follower")
    recalculate(project.pk)
    return project


def propose(client, **fields):
    given = {"value": "0.45", "unit": "tCO2/MWh", "year": "2567", "status": "confirmed", "source": "Example", **fields}
    document = ContentFile(b"%PDF-1.7 announcement", "announcement.pdf")
    return client.post(reverse("calculations:factor_add", args=["grid_ef"]), {**given, "document": document})


def test_an_administrator_sees_the_effect_and_then_publishes(follower, administrator, client, committed, mailoutbox):
    unmoved = make_generator(name="Has its own")
    recalculate(unmoved.pk)
    with committed():
        preview_url = propose(client).url
    preview = client.get(preview_url)
    assert [(project, effect.change) for project, effect in preview.context["effects"]] == [(follower, -50)]
    assert standing_of(follower).credits == 500

    with committed():
        client.post(preview_url, {"action": "publish"})
    assert [current_run(each).slices[0].credits for each in (follower, unmoved)] == [450, 500]
    (mail,) = mailoutbox
    assert mail.to == [owner_of(follower).email]
    assert "500 → 450" in mail.body
    assert AuditEvent.objects.filter(project=None, action="factor.published", actor=administrator).count() == 1
    published = PublishedFactor.objects.last()
    assert published.year == 2024
    document = client.get(reverse("calculations:factor_document", args=[published.pk]))
    assert document.getvalue() == b"%PDF-1.7 announcement"


def test_the_address_cannot_stand_in_for_the_source_document(administrator, client):
    page = reverse("calculations:factor_add", args=["grid_ef"], query={"document": "x"})
    response = client.post(page, {"value": "0.45", "unit": "tCO2/MWh", "status": "confirmed", "source": "Example"})
    assert list(response.context["form"].errors) == ["document"]


def test_a_new_value_moves_the_open_period_and_not_the_frozen_one(follower):
    freeze(follower.periods.get())
    create_period(owner_of(follower), follower, date(2024, 7, 1), date(2024, 12, 31))
    make_record(follower, generation(date(2024, 8, 31), "100"))
    recalculate(follower.pk)
    publish(grid_factor("0.3"))
    assert current_run(follower) is None
    recalculate(follower.pk)
    assert [figures.credits for figures in standing_of(follower).periods] == [500, 30]


def test_owners_are_told_once_even_if_a_save_recalculated_first(follower, committed, mailoutbox):
    publish(grid_factor("0.4"))
    recalculate(follower.pk)
    with committed():
        tasks.catch_up()
        tasks.follow_library(follower.pk)
    assert len(mailoutbox) == 1
    assert follower.events.get(action="factor.applied").after == {"2024-01-01/2024-06-30": 400}


def test_a_value_for_another_methodology_leaves_a_run_current(follower):
    publish(grid_factor("0.4", methodology="cdm-tool16"))
    assert current_run(follower).slices[0].credits == 500


def test_the_work_of_publishing_stays_off_the_queue_of_saves():
    assert {task.queue for task in (tasks.follow_library, tasks.try_factor)} == {"bulk"}


def test_a_superseded_value_stays_listed_as_such(follower):
    publish(grid_factor("0.4"))
    publish(grid_factor("0.3", year=2025))
    listed = [each for each in listed_factors()["grid_ef"].values(library_values()) if each.value.reference]
    assert [(str(each.value.value), each.in_force) for each in listed] == [("0.3", True), ("0.4", True), ("0.5", False)]


def test_a_preview_that_is_unfinished_or_outdated_cannot_be_published(follower, administrator):
    unfinished = draft_factor(administrator, grid_factor("0.4"), ContentFile(b"x", "a.txt"))
    with pytest.raises(Conflict, match="not finished"):
        publish_factor(administrator, unfinished)
    outdated = make_draft(grid_factor("0.4"))
    publish(grid_factor("0.3"))
    with pytest.raises(Conflict, match="Another value"):
        publish_factor(administrator, outdated)


def test_a_draft_is_published_once(administrator):
    draft = make_draft(grid_factor("0.4"))
    again = FactorDraft.objects.get()
    publish_factor(administrator, draft)
    with pytest.raises(Conflict):
        publish_factor(administrator, again)


def test_only_an_administrator_publishes():
    with pytest.raises(PermissionDenied):
        publish_factor(make_user(), make_draft(grid_factor("0.4")))


@pytest.mark.parametrize(
    ("change", "column"),
    [
        ({"unit": "km"}, "value"),
        ({"unit": ""}, "value"),
        ({"value": Decimal(-1)}, "value"),
        ({"year": 24}, "year"),
        ({"until": 2023}, "until"),
        ({"source": " "}, "source"),
        ({"status": "own"}, "status"),
        ({"key": "diesel"}, "key"),
        ({"factor": "fuel_ncv", "unit": "MJ/L"}, "key"),
        ({"factor": "unheard_of"}, "methodology"),
    ],
)
def test_an_unusable_value_is_refused(change, column):
    with pytest.raises(InputError) as refusal:
        make_draft(replace(grid_factor("0.5"), **change))
    assert {problem.column for problem in refusal.value.problems} == {column}
    assert not FactorDraft.objects.exists()


def test_the_form_keeps_what_was_typed(administrator, client):
    page = propose(client, value="half", source="Announcement 7")
    assert list(page.context["form"].errors) == ["value"]
    assert "Announcement 7" in page.text


@pytest.mark.parametrize("statement", ["UPDATE {} SET value = '9'", "DELETE FROM {}", "TRUNCATE {}"])
def test_postgresql_refuses_to_change_a_published_value(statement):
    publish(grid_factor("0.5"))
    with pytest.raises(IntegrityError), transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("SET CONSTRAINTS ALL IMMEDIATE; " + statement.format(PublishedFactor._meta.db_table))


def test_the_audit_finds_a_value_changed_past_the_triggers():
    publish(grid_factor("0.5"))
    assert list(library_matches_log()) == []
    with past_the_triggers():
        PublishedFactor.objects.update(value="0.9")
    assert "is not what was logged" in next(library_matches_log())


def test_every_factor_has_a_page(administrator, client):
    listing = client.get(reverse("calculations:factors")).text
    for name in listed_factors():
        address = reverse("calculations:factor", args=[name])
        assert address in listing
        assert client.get(address).status_code == 200
