from datetime import timedelta

import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.utils import timezone

from methodologies.reading.mapping import FileMapping
from monitoring import tasks
from monitoring.models import Record, Upload, UploadState
from monitoring.services import uploads
from monitoring.services.uploads import commit_upload, revise_upload, start_upload
from projects.errors import Conflict
from projects.models import Role
from tests.support.factories import make_member
from tests.support.records import delivery, make_record

FILE = """date,ticket,category,mass [kg],moisture [%]
2024-02-01,T1,husk,1000,10
2024-02-02,T2,husk,3000,20
total,,,4000,
"""


@pytest.fixture
def send(plant, owner):
    return lambda text=FILE, actor=owner: start_upload(actor, plant, "deliveries", ContentFile(text.encode(), "a.csv"))


@pytest.fixture
def broker_away(monkeypatch):
    """Every file counts as long, and as the test never commits, no message is sent."""
    monkeypatch.setattr(uploads, "LARGEST_AT_ONCE", 0)


def catch_up_after(**waited):
    Upload.objects.update(updated_at=timezone.now() - timedelta(**waited))
    tasks.catch_up()


def test_the_preview_counts_and_totals_but_stores_nothing(plant, send):
    preview = send().preview
    assert (preview["read"], preview["added"], preview["skipped_count"]) == (2, 2, 1)
    assert [(float(value), unit) for _label, value, unit in preview["totals"]] == [(4, "t"), (17.5, "%")]
    assert not Record.objects.exists()
    assert not plant.evidence.exists()


def test_a_crash_in_the_trial_calculation_costs_only_the_effect(send, monkeypatch, caplog):
    monkeypatch.setattr("monitoring.imports.preview.estimators", [lambda project, staged: 1 / 0])
    upload = send()
    assert (upload.is_ready, upload.preview["effects"]) == (True, [])
    assert "ZeroDivisionError" in caplog.text


def test_the_effect_on_the_credits_is_not_shown_once_the_project_has_changed(plant, send, signed_in):
    page = send().get_absolute_url()
    assert "After the import" in signed_in.get(page).text
    make_record(plant)
    assert "After the import" not in signed_in.get(page).text


def test_errors_are_grouped_by_cause(owner, send):
    upload = send(FILE.replace("husk", "coal").replace(",20", ",120"))
    assert sorted(each["lines"] for each in upload.preview["causes"]) == [[2, 3], [3]]
    with pytest.raises(Conflict, match="not ready"):
        commit_upload(owner, upload)


def test_nothing_is_stored_that_the_preview_did_not_show(plant, owner, send):
    upload = send()
    make_record(plant, delivery(mass="5", ticket="T1"), "deliveries")
    commit_upload(owner, upload)
    assert (upload.state, upload.preview["changed"], upload.preview["conflicting"]) == (UploadState.CHECKED, True, 1)
    assert Record.objects.count() == 1


def test_an_old_page_cannot_commit_a_newer_mapping(owner, send):
    upload = send()
    revise_upload(owner, Upload.objects.get(), FileMapping.from_json(upload.mapping))
    with pytest.raises(Conflict, match="moved on"):
        commit_upload(owner, upload)


def test_a_lost_message_is_caught_up_and_a_second_delivery_does_nothing(owner, send, broker_away):
    upload = send()
    assert upload.state == UploadState.CHECKING
    catch_up_after(minutes=1)
    commit_upload(owner, Upload.objects.get())
    catch_up_after(minutes=1)
    tasks.work_on_upload(upload.pk)
    assert (Upload.objects.get().state, Record.objects.count()) == (UploadState.DONE, 2)


def test_someone_removed_meanwhile_imports_nothing(plant, send, broker_away):
    clerk = make_member(plant, Role.DATA_ENTRY)
    tasks.work_on_upload(send(actor=clerk).pk)
    upload = commit_upload(clerk, Upload.objects.get())
    plant.members.filter(user=clerk).delete()
    tasks.work_on_upload(upload.pk)
    assert not Record.objects.exists()
    assert not Upload.objects.get().preview["sound"]


def test_an_abandoned_upload_is_forgotten(send):
    path = send().path
    catch_up_after(days=8)
    assert not Upload.objects.exists()
    assert not default_storage.exists(path)
