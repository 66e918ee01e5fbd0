import hashlib
import json
import subprocess
import sys
from datetime import date

import pytest
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import IntegrityError, connection, transaction

from config.errors import CommandError
from husk.cli.audit import report
from monitoring.services.settings import change_project
from projects.audit.chain import GENESIS, check_chain, export_chain, link_hash, read_chain
from projects.audit.checkpoints import check_checkpoint, is_signed, sign_checkpoint
from projects.audit.signing import links_of, make_checkpoint
from projects.models import Role
from projects.models.evidence import storage_path
from projects.services.evidence import store_evidence
from projects.services.members import add_member
from projects.services.people import set_administrator
from projects.services.projects import create_project
from tests.support.factories import make_user
from tests.support.history import past_the_triggers


@pytest.fixture
def project(owner):
    """With six events: created, owner added, viewer added, file stored, file attached, renamed."""
    setup = {"methodology": "tver-02-02", "version": "01", "scale": "small", "crediting_years": 7}
    project = create_project(owner, name="Mill", crediting_start=date(2023, 7, 1), **setup)
    add_member(owner, project, make_user(), Role.VIEWER)
    store_evidence(owner, project, ContentFile(b"12.4 t", name="ticket.txt"), subject="record:1")
    change_project(owner, project, name="Rice mill", reason="Typing error")
    return project


@pytest.fixture
def kept(project, tmp_path):
    path = tmp_path / "checkpoint.json"
    path.write_text(json.dumps(make_checkpoint(project, {"period": "2024"})))
    return path


def execute(statement):
    with connection.cursor() as cursor:
        cursor.execute("SET CONSTRAINTS ALL IMMEDIATE")
        cursor.execute(statement)


@pytest.mark.parametrize("table", ["projects_auditevent", "projects_evidence", "projects_attachment"])
def test_postgresql_refuses_to_rewrite_history(project, table):
    for statement in (f"UPDATE {table} SET id = id", f"DELETE FROM {table}", f"TRUNCATE {table} CASCADE"):
        with pytest.raises(IntegrityError, match=f"{table} is append-only"), transaction.atomic():
            execute(statement)


def test_an_untouched_site_passes_the_audit(project, kept, capsys):
    set_administrator(make_user(), True)

    assert report([kept]) == 0, capsys.readouterr().out


@pytest.mark.parametrize(
    ("forced", "found"),
    [
        (
            "UPDATE projects_auditevent SET reason = 'Agreed' WHERE sequence = 6",
            "event 6 (project.changed) was changed",
        ),
        ("UPDATE projects_auditevent SET at = at - interval '1 day' WHERE sequence = 2", "event 2 (member.added)"),
        ("DELETE FROM projects_auditevent WHERE sequence = 3", "event 3 is missing"),
        ("DELETE FROM projects_auditevent", "its log is empty"),
        ("DELETE FROM projects_project", "has a log, but is gone"),
        ("UPDATE projects_project SET crediting_years = 10", "the setting 'crediting_years'"),
        ("UPDATE projects_member SET role = 'owner'", "has the role owner, but the log gives viewer"),
        ("UPDATE projects_evidence SET name = 'other.txt'", "(other.txt) is not what was logged"),
        ("DELETE FROM projects_evidence", "was logged, but is gone"),
        ("UPDATE projects_attachment SET subject = 'record:2'", "is not what was logged"),
        ("ALTER TABLE projects_auditevent DISABLE TRIGGER USER", "switched off"),
    ],
)
def test_a_change_forced_past_the_triggers_is_found(project, capsys, forced, found):
    with past_the_triggers():
        execute(forced)

    assert report([]) == 1
    assert found in capsys.readouterr().out


def test_an_altered_file_is_found(project, capsys):
    with default_storage.open(storage_path(project.evidence.get().sha256), "wb") as stored:
        stored.write(b"21.4 t")

    assert report([]) == 1
    assert "(ticket.txt) is missing or altered" in capsys.readouterr().out


def test_only_a_kept_checkpoint_shows_a_chain_rewritten_with_fresh_hashes(project, kept, capsys):
    previous = GENESIS
    with past_the_triggers():
        for event in project.events.order_by("sequence"):
            event.actor_name, event.previous_hash = "Someone else", previous
            event.hash = previous = link_hash(event.as_link())
            event.save()

    assert report([]) == 0
    assert report([kept]) == 1
    assert "is not the one that the checkpoint signed" in capsys.readouterr().out


def test_a_kept_checkpoint_shows_that_the_newest_events_were_cut_off(project, kept, capsys):
    with past_the_triggers():
        project.events.filter(sequence=6).delete()

    assert report([kept]) == 1
    assert "no longer holds" in capsys.readouterr().out


def test_a_checkpoint_from_another_key_is_not_taken_for_the_sites(project, kept, capsys):
    kept.write_text(json.dumps(sign_checkpoint(Ed25519PrivateKey.generate(), list(links_of(project))[-1], {})))

    assert report([kept]) == 1
    assert "does not list as its own" in capsys.readouterr().out


def test_an_unreadable_checkpoint_file_is_named(project, kept):
    kept.write_text("[1")

    with pytest.raises(CommandError, match=r"checkpoint\.json"):
        report([kept])


def test_no_part_of_a_checkpoint_can_be_changed_or_left_out(kept):
    checkpoint = json.loads(kept.read_text())

    assert is_signed(checkpoint)
    for name, value in checkpoint.items():
        assert not is_signed(checkpoint | {name: value * 2 if isinstance(value, str | int) else {}})
        assert not is_signed({key: item for key, item in checkpoint.items() if key != name})


def test_an_exported_chain_can_be_checked_by_the_documented_recipe(project, kept):
    lines = list(export_chain(links_of(project)))
    first = json.loads(lines[0])
    stated = first.pop("hash")
    text = json.dumps(first, sort_keys=True, separators=(",", ":"), ensure_ascii=False)

    assert hashlib.sha256(text.encode()).hexdigest() == stated
    assert list(check_chain(read_chain(lines))) == []
    assert list(check_checkpoint(json.loads(kept.read_text()), read_chain(lines))) == []
    with pytest.raises(ValueError, match="line 2"):
        list(read_chain([lines[0], b'{"sequence": "2"}']))


def test_chains_and_checkpoints_are_checked_without_django():
    program = "import sys, projects.audit.checkpoints; sys.exit('django' in sys.modules)"

    assert subprocess.run([sys.executable, "-c", program], check=False).returncode == 0
