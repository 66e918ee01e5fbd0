from unittest.mock import patch

import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import FileSystemStorage
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from methodologies.engine.errors import InputError
from projects import subjects
from projects.access import Permission
from projects.audit.inspection import inspect_project
from projects.errors import Conflict
from projects.models import Role
from projects.services.evidence import detach_evidence, store_evidence
from tests.support.factories import make_member, make_project

SHA256_OF_ABC = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"  # FIPS 180-2's first example


@pytest.fixture(autouse=True)
def store(settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path
    return tmp_path


@pytest.fixture
def panel(project):
    return reverse("projects:attachments", args=[project.pk, f"project:{project.pk}"])


def upload(content=b"abc", name="ใบกำกับภาษี.txt"):
    return SimpleUploadedFile(name, content, "text/html")


def test_a_file_is_stored_once_under_its_digest_however_often_it_is_given(owner, project, store):
    for subject in ("record:1", "record:1", "record:2"):
        store_evidence(owner, project, upload(), subject=subject)
    store_evidence(owner, make_project(owner), upload())

    assert [path.name for path in store.rglob("*") if path.is_file()] == [SHA256_OF_ABC]
    assert (project.evidence.count(), project.attachments.count()) == (1, 2)


def test_a_page_attaches_a_new_file_or_one_already_held(owners_client, owner, project, panel):
    held = store_evidence(owner, project, upload(b"certificate", "scale.pdf"))

    owners_client.post(panel, {"file": upload(), "note": "<i>March"})
    page = owners_client.post(panel, {"held": held.pk}, follow=True).text

    assert [each.evidence.name for each in project.attachments.order_by("id")] == ["ใบกำกับภาษี.txt", "scale.pdf"]
    assert "&lt;i&gt;March" in page


def test_nothing_attaches_to_or_from_another_project(owners_client, owner, project, panel):
    other = make_project(owner)
    store_evidence(owner, project, upload())
    foreign = store_evidence(owner, other, upload(b"foreign"))

    owners_client.post(panel, {"held": foreign.pk})
    for subject in (f"project:{other.pk}", f"project:0{project.pk}", "project:²", "unknown:1"):
        url = reverse("projects:attachments", args=[project.pk, subject])
        assert owners_client.post(url, {"file": upload()}).status_code == 404

    assert not project.attachments.exists()


def test_a_detached_file_still_belongs_to_earlier_versions(owner, project):
    store_evidence(owner, project, upload(), subject="record:1")
    attachment = project.attachments.get()

    detach_evidence(owner, attachment)

    assert list(project.attachments.current()) == []
    assert list(project.attachments.current(as_of=attachment.pk)) == [attachment]
    assert inspect_project(project) == []
    with pytest.raises(Conflict, match="already been detached"):
        detach_evidence(owner, attachment)


def test_in_a_discussion_nobody_detaches_the_other_sides_file(owner, project, monkeypatch):
    monkeypatch.setitem(subjects.kinds, "thread", subjects.Kind("Thread", permission=Permission.DISCUSS))
    store_evidence(make_member(project, Role.VERIFIER), project, upload(), subject="thread:1")

    with pytest.raises(Conflict, match="only the person who attached"):
        detach_evidence(owner, project.attachments.get())


@pytest.mark.parametrize(
    ("content", "name", "content_type", "disposition"),
    [
        (b"<script>alert(1)</script>", "photo.png", "application/octet-stream", "attachment"),
        (b"<svg xmlns='http://www.w3.org/2000/svg'/>", "plan.svg", "application/octet-stream", "attachment"),
        (b"\x89PNG\r\n\x1a\n<script>", "photo.html", "image/png", "inline"),
        (b"%PDF-1.7", "ใบรับรอง.pdf", "application/pdf", "inline"),
    ],
)
def test_a_file_is_never_served_as_a_page(owners_client, owner, project, content, name, content_type, disposition):
    response = owners_client.get(store_evidence(owner, project, upload(content, name)).get_absolute_url())

    assert response.getvalue() == content
    assert (response["Content-Type"], response["Content-Disposition"].split(";")[0]) == (content_type, disposition)
    assert response["Content-Security-Policy"].startswith("default-src 'none'")


def test_a_name_loses_its_folders_and_control_characters(owner, project):
    file = ContentFile(b"abc", name="..\\../tickets/a\r\n\u202eb.txt")

    assert store_evidence(owner, project, file).name == "ab.txt"


@pytest.mark.parametrize(("size", "cause"), [(0, "is empty"), (100 * 2**20 + 1, "limit of 100 MB")])
def test_an_empty_or_oversized_file_is_refused_unread(owner, project, store, size, cause):
    file = upload()
    file.size = size

    with pytest.raises(InputError, match=cause):
        store_evidence(owner, project, file)
    assert list(store.iterdir()) == []


def test_an_oversized_request_is_refused_by_its_stated_length(owners_client, project, panel):
    response = owners_client.post(panel, {"file": upload()}, CONTENT_LENGTH=str(102 * 2**20))

    assert (response.status_code, "100 MB" in response.text, project.evidence.count()) == (413, True, 0)


def test_a_store_that_fails_midway_leaves_nothing_and_a_retry_works(owners_client, project, panel):
    save = FileSystemStorage._save

    def fill_the_disk(storage, name, content):
        save(storage, name, ContentFile(b"a"))
        raise OSError("No space left on device")

    with patch.object(FileSystemStorage, "_save", fill_the_disk):
        page = owners_client.post(panel, {"file": upload(), "note": "March"}).text

    assert "could not be stored" in page
    assert 'value="March"' in page
    assert (project.evidence.count(), project.attachments.count(), project.events.count()) == (0, 0, 0)
    owners_client.post(panel, {"file": upload()})
    assert owners_client.get(project.evidence.get().get_absolute_url()).getvalue() == b"abc"


def test_a_store_that_cannot_be_read_says_so(owners_client, owner, project, store):
    evidence = store_evidence(owner, project, upload())
    next(store.rglob(SHA256_OF_ABC)).unlink()

    assert owners_client.get(evidence.get_absolute_url()).status_code == 503
