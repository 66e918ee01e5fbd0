import pytest
from django.core.files.base import ContentFile
from django.urls import reverse

from monitoring.models import OnConflict
from monitoring.services.records import withdraw_record
from projects.errors import Conflict
from projects.models import Project
from tests.monitoring.importing import load, loads, record_with, send, stored, submit


@pytest.mark.parametrize("second", ["02-01,T1,1200", "02-09,T1,1200", "05-01,T1,1200"])
@pytest.mark.parametrize(("way", "expected"), [("keep", [1000]), ("replace", [1000]), ("add", [1000, 1200])])
def test_a_ticket_twice_in_a_file_needs_a_choice(plant, signed_in, second, way, expected):
    upload = send(plant, loads("02-01,T1,1000", second))
    page = signed_in.get(upload.get_absolute_url()).text
    assert (upload.is_ready, "Ready to import" in page, "Row 2 of the file" in page) == (False, False, True)
    submit(signed_in, upload, {"on_conflict": way})
    submit(signed_in, upload, {"commit": ""})
    assert stored(plant) == expected
    assert plant.events.latest("sequence").after["on_conflict"] == way


def test_a_ticket_is_missed_neither_across_blocks_nor_beside_its_held_record(plant):
    many = [f"02-01,T{number},1" for number in range(12_000)]
    with pytest.raises(Conflict, match=": 1\\."):
        load(plant, loads(*many, "03-01,T7,1"))
    load(plant, loads("02-01,T1,1000"))
    with pytest.raises(Conflict, match=": 1\\."):
        load(plant, loads("02-01,T1,1000", "02-01,T1,1000"))
    assert stored(plant) == [1000]


@pytest.mark.parametrize("day", ["01-05", "03-01", "12-31"])
@pytest.mark.parametrize(("way", "days"), [("keep", ["02-29"]), ("replace", [None]), ("add", ["02-29", None])])
def test_a_ticket_in_another_month_is_a_conflict(plant, day, way, days):
    load(plant, loads("02-29,T1,1000"))
    moved = loads(f"{day},T1,1000")
    assert not send(plant, moved).is_ready
    load(plant, moved, on_conflict=way)
    assert [f"{when:%m-%d}" for when in stored(plant, "date")] == sorted(when or day for when in days)


@pytest.mark.parametrize(("restart", "later"), [("day", "2024-02-02"), ("month", "2024-03-01"), ("year", "2025-02-01")])
def test_a_plant_says_once_that_its_numbers_start_again(plant, signed_in, restart, later):
    load(plant, loads("02-01,1,1000"))
    upload = send(plant, loads("02-01,1,1100") + f"{later},1,husk,mills,2000\n")
    submit(signed_in, upload, {"tickets_restart": restart, "on_conflict": "replace"})
    submit(signed_in, upload, {"commit": ""})
    assert stored(plant) == [1100, 2000]
    assert send(plant, loads() + "2026-06-06,1,husk,mills,3000\n").is_ready
    assert not send(plant, loads() + "2026-06-06,1,husk,mills,3000\n" * 2).is_ready


def test_a_withdrawn_number_does_not_hold_back_the_next_months(plant, owner, signed_in):
    load(plant, loads("02-01,1,1000"))
    withdraw_record(owner, record_with(plant, ticket="1"), "Test load")
    upload = send(plant, loads("03-01,1,2000"))
    submit(signed_in, upload, {"tickets_restart": "month"})
    assert (upload.preview["withdrawn"], upload.preview["added"]) == (0, 1)


def test_a_folder_with_repeated_tickets_loads_whole(plant, signed_in):
    load(plant, loads("02-01,T1,1000", "03-01,T1,2000"), on_conflict=OnConflict.ADD)
    exported = signed_in.get(reverse("monitoring:export_project", args=[plant.pk])).content
    signed_in.post(reverse("monitoring:import_project"), {"file": ContentFile(exported, "project.zip")})
    assert stored(Project.objects.exclude(pk=plant.pk).get()) == [1000, 2000]
