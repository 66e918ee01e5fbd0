import hashlib
import json
import stat
from zipfile import ZipFile

import pytest
from django.apps import apps
from django.contrib.sessions.models import Session
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.core.management import call_command
from django.db import DatabaseError

from config.errors import CommandError
from husk.backup import database
from husk.backup.archive import read_manifest, restore_backup, write_backup
from husk.keys import Keys
from projects.audit.chain import check_chain
from projects.models import AuditEvent, Evidence, Project
from projects.services.evidence import store_evidence
from tests.support.factories import make_project, make_user, owner_of
from tests.support.records import make_plant, make_record

TICKET = "ใบชั่ง\t\\N\n".encode() * 100


@pytest.fixture
def backup(transactional_db, settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path / "files"
    project = make_plant(name="โรงไฟฟ้า\tแกลบ")
    make_record(project)
    store_evidence(owner_of(project), project, ContentFile(TICKET, name="ticket.txt"))
    write_backup(tmp_path / "backup.zip")
    return tmp_path / "backup.zip"


def restore(path):
    restore_backup(path, read_manifest(path))


def every_row():
    return {model: list(model._base_manager.order_by("pk").values()) for model in apps.get_models()}


def rewrite(path, change):
    with ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    manifest = json.loads(members["manifest.json"])
    change(members, manifest)
    with ZipFile(path, "w") as archive:
        for name, content in (members | {"manifest.json": json.dumps(manifest)}).items():
            archive.writestr(name, content)


def assert_history_and_evidence_are_whole():
    for project in Project.objects.all():
        events = AuditEvent.objects.filter(project=project).order_by("sequence")
        assert list(check_chain([event.as_link() for event in events])) == []
    for evidence in Evidence.objects.all():
        with evidence.open() as file:
            assert hashlib.sha256(file.read()).hexdigest() == evidence.sha256


def test_a_restored_installation_has_the_rows_files_key_and_guards(backup, new_installation, settings):
    rows = every_row()
    last_user = owner_of(Project.objects.get())
    assert stat.S_IMODE(backup.stat().st_mode) == 0o600

    with new_installation() as data:
        restore(backup)

        assert Project.objects.get().name == "โรงไฟฟ้า\tแกลบ"
        assert every_row() == rows
        assert Evidence.objects.get().size == len(TICKET)
        assert_history_and_evidence_are_whole()
        assert Keys(data).signing_key() == settings.SIGNING_KEY
        assert make_user().pk == last_user.pk + 1
        with pytest.raises(DatabaseError, match="pgtrigger"):
            AuditEvent.objects.update(reason="rewritten")


def test_a_backup_from_before_a_migration_is_brought_up_to_date(transactional_db, new_installation, settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path / "files"
    make_project(name="Older")
    call_command("migrate", "sessions", "zero", verbosity=0)
    try:
        write_backup(tmp_path / "older.zip")
    finally:
        call_command("migrate", verbosity=0)

    with new_installation():
        restore(tmp_path / "older.zip")

        assert Project.objects.get().name == "Older"
        assert Session.objects.count() == 0


def test_a_restore_that_fails_leaves_the_database_empty(backup, new_installation):
    with ZipFile(backup) as archive:
        (stored,) = (name.removeprefix("files/") for name in archive.namelist() if name.startswith("files/"))

    with new_installation() as data:
        default_storage.save(stored, ContentFile(b"someone else's"))
        with pytest.raises(CommandError, match="already holds a different"):
            restore(backup)

        assert database.is_empty()
        assert Keys(data).signing_key() == ""


def test_what_cannot_be_restored_is_refused_with_the_reason(backup, new_installation, tmp_path):
    with pytest.raises(CommandError, match="not empty"):
        restore(backup)

    rewrite(backup, lambda _, manifest: manifest["database"]["migrations"].append(["projects", "9999_future"]))
    with new_installation(), pytest.raises(CommandError, match="later version"):
        restore(backup)

    (tmp_path / "flipped.zip").write_bytes(backup.read_bytes().replace(TICKET, TICKET[::-1]))
    (tmp_path / "cut.zip").write_bytes(backup.read_bytes()[:-500])
    rewrite(backup, lambda members, _: members.pop("database/projects_project"))
    for damaged in (tmp_path / "flipped.zip", tmp_path / "cut.zip", backup):
        with pytest.raises(CommandError, match="damaged"):
            read_manifest(damaged)
