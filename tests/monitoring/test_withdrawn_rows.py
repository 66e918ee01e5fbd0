from datetime import date

import pytest

from monitoring.models import OnConflict, Record, UploadState
from monitoring.services.batches import withdraw_batch
from monitoring.services.records import correct_record, withdraw_record
from monitoring.services.registers import REGISTERS, add_entries
from monitoring.services.uploads import commit_upload
from projects.errors import Conflict
from projects.revisions.registers import registers_of
from projects.revisions.seals import check_seals
from tests.monitoring.importing import load, loads, record_with, send, stored, submit
from tests.support.records import delivery, route

FIRST = loads("02-01,T1,1000", "03-02,T2,2000")


@pytest.fixture
def batch(plant, owner):
    batch = load(plant, FIRST).batch
    withdraw_record(owner, record_with(plant, ticket="T1"), "<b>Test load")
    return batch


@pytest.mark.parametrize("way", ["", *OnConflict])
@pytest.mark.parametrize("line", ["02-01,T1,1000", "02-01,T1,1100", "02-09,T1,1000", "06-01,T1,900", "02-01,,1000"])
def test_a_withdrawn_ticket_stays_withdrawn(plant, batch, line, way):
    imported = load(plant, loads(line, "04-03,T3,3000"), on_conflict=way)
    assert (imported.withdrawn, stored(plant)) == (1, [2000, 3000])
    assert plant.events.latest("sequence").after["left_withdrawn"] == 1


def test_of_two_equal_loads_without_tickets_only_the_withdrawn_one_stays_out(plant, owner):
    load(plant, loads("02-01,,1000"))
    withdraw_record(owner, Record.objects.get(), "Test load")
    imported = load(plant, loads("02-01,,500", "02-01,,1000", "02-01,,1000"))
    assert (imported.withdrawn, stored(plant)) == (1, [500, 1000])


@pytest.mark.parametrize("line", ["2024-01-31,100", "2024-01-31,105", "2024-01-01,100", "2024-02-01,100"])
def test_a_withdrawn_monthly_total_stays_withdrawn(plant, owner, line):
    load(plant, "date,energy [MWh]\n2024-01-31,100.0\n", "generation")
    withdraw_record(owner, Record.objects.get(), "Not ours")
    assert load(plant, f"date,energy [MWh]\n{line}\n", "generation").withdrawn == 1
    assert stored(plant, "energy", "generation") == []


def test_a_withdrawn_entry_stays_withdrawn(plant, owner):
    (farms,) = add_entries(owner, plant, "routes", [route("farms")])
    REGISTERS.withdraw(owner, farms, "Closed")
    routes = "route,purpose,return_distance [km],vehicle\nfarms,residue,30,light\nyard,residue,5,light\n"
    load(plant, routes, "routes")
    assert [row.values["route"] for row in registers_of(plant)["routes"]] == ["mills", "yard"]
    load(plant, routes, "routes", bring_back=True)
    assert [row.values["route"] for row in registers_of(plant)["routes"]] == ["mills", "yard", "farms"]


@pytest.mark.parametrize("text", [FIRST, FIRST + "\n"], ids=["the same file", "another export"])
def test_the_preview_shows_the_rows_and_brings_them_back_when_asked(plant, batch, signed_in, text):
    upload = send(plant, text)
    page = signed_in.get(upload.get_absolute_url()).text
    assert ("Withdrawn earlier" in page, "&lt;b&gt;Test load" in page, upload.is_ready) == (True, True, False)
    submit(signed_in, upload, {"bring_back": "on", "commit": ""})
    assert (upload.is_ready, stored(plant)) == (True, [2000])
    submit(signed_in, upload, {"commit": ""})
    assert stored(plant) == [1000, 2000]
    assert plant.events.latest("sequence").after["brought_back"] == 1
    assert list(check_seals(plant, Record)) == []
    assert load(plant, FIRST + "\n\n").equal == 2


def test_a_row_that_is_brought_back_does_not_double_its_replacement(plant, owner, batch):
    load(plant, loads("02-01,T1,1100"), bring_back=True)
    with pytest.raises(Conflict):
        load(plant, loads("02-01,T1,1000"), bring_back=True)
    assert stored(plant) == [1100, 2000]


def test_rows_that_went_with_their_import_come_again_but_not_one_withdrawn_by_itself(plant, owner, batch):
    withdraw_batch(owner, batch, "Wrong column")
    again = load(plant, FIRST)
    assert (again.added, again.withdrawn, stored(plant)) == (1, 1, [2000])


@pytest.mark.parametrize("ticket", ["T1", ""])
@pytest.mark.parametrize(
    "moved", [{"day": date(2024, 5, 7)}, {"ticket": "T9"}, {"day": date(2024, 5, 7), "ticket": "T9"}]
)
def test_a_record_is_still_known_where_it_stood_before_a_correction(plant, owner, ticket, moved):
    load(plant, loads(f"02-01,{ticket},1000"))
    record = correct_record(owner, Record.objects.get(), delivery(mass="1010", **moved), "Mistyped")
    export = loads(f"02-01,{ticket},1000", "06-03,T3,3000")
    assert send(plant, export).preview["conflicts"][0]["held"] == record.pk
    withdraw_record(owner, record, "Test load")
    assert (load(plant, export).withdrawn, stored(plant)) == (1, [3000])


def test_a_row_withdrawn_after_the_preview_gives_a_new_preview(plant, owner):
    load(plant, FIRST)
    upload = send(plant, FIRST + loads("04-03,T3,3000").partition("\n")[2])
    withdraw_record(owner, record_with(plant, ticket="T1"), "Test load")
    commit_upload(owner, upload)
    assert (upload.state, upload.preview["withdrawn"], stored(plant)) == (UploadState.CHECKED, 1, [2000])


def test_a_preview_of_the_earlier_release_opens_and_imports(plant, signed_in):
    load(plant, FIRST)
    upload = send(plant, loads("02-01,T1,1100"))
    submit(signed_in, upload, {"on_conflict": "replace"})
    for newer in ("withdrawn", "withdrawals", "repeated", "twins", "meets_other_days"):
        del upload.preview[newer]
    upload.save()
    submit(signed_in, upload, {"commit": ""})
    assert stored(plant) == [1100, 2000]
