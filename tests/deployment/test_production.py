"""The commands of docker-compose.yml, run without Docker against a real PostgreSQL and Redis."""

import json
from zipfile import ZipFile

import psycopg
import pytest
from django.core.files.base import ContentFile
from django.urls import reverse

from husk.examples.accounts import create_accounts
from projects.services.evidence import store_evidence
from tests.support.commands import husk
from tests.support.factories import PASSWORD, make_project, make_user
from tests.support.production import SERVICES, Compose
from tests.support.visitor import FROM_PROXY, Visitor
from tests.support.waiting import wait_for

pytestmark = pytest.mark.deployment


def test_a_new_installation_has_no_accounts_and_is_unhealthy_without_workers(production):
    husk("keys", "create", **production)
    husk(*SERVICES["migrate"]["command"], **production)

    with psycopg.connect(production["HUSK_DATABASE_URL"]) as connection:
        assert connection.execute("SELECT count(*) FROM projects_user").fetchone() == (0,)
    report = json.loads(husk("health", expect=1, **production).stdout)
    assert report == {"status": "down", "database": "ok", "broker": "ok", "worker": "down", "scheduler": "down"}
    husk("health", "--here", expect=1, **production)


def test_an_embedded_installation_moves_to_production(transactional_db, production, s3, smtp, tmp_path):
    example = create_accounts().administrator
    example.set_password(PASSWORD)
    example.save()
    owner = make_user(password=PASSWORD)
    project = make_project(owner)
    evidence = store_evidence(owner, project, ContentFile(b"ticket 4711", name="ticket.txt"))

    husk("backup", tmp_path / "embedded.zip")
    husk("restore", tmp_path / "embedded.zip", **production)

    assert husk("keys", **production).stdout == husk("keys").stdout
    assert b"ticket 4711" in [stored.get()["Body"].read() for stored in s3.bucket.objects.all()]
    assert not (production["HUSK_DATA"] / "files").exists()
    with Compose(production, tmp_path) as compose:
        compose.up()
        url = compose.url
        husk(*SERVICES["worker"]["healthcheck"]["test"][2:], **production)
        plain = Visitor(url, {"Host": "husk.example"}).get("/accounts/login/")
        assert (plain.status, plain.headers["Location"]) == (301, "https://husk.example/accounts/login/")

        assert not Visitor(url, FROM_PROXY).sign_in(example.email, PASSWORD)
        visitor = Visitor(url, FROM_PROXY)
        assert visitor.sign_in(owner.email, PASSWORD)
        assert visitor.cookies["sessionid"]["secure"]
        assert visitor.get(reverse("projects:evidence_file", args=[project.pk, evidence.pk])).body == b"ticket 4711"
        assert visitor.get("/static/css/husk.css").status == 200

        Visitor(url, FROM_PROXY).submit("/accounts/password/reset/", email=owner.email)
        (mail,) = wait_for(lambda: smtp.messages)
        assert mail["To"] == owner.email
        assert b"https://husk.example/accounts/password/reset/key/" in mail.get_payload(decode=True)

        husk("backup", tmp_path / "production.zip", **production)
        logs = {
            name: list(map(json.loads, each.log.read_text().splitlines())) for name, each in compose.services.items()
        }

        # Wrong passwords given to one web server count on another, which has seen none of them.
        guesser = FROM_PROXY | {"X-Forwarded-For": "192.0.2.7"}
        other_url = compose.start_web("--processes", 1)
        assert Visitor(other_url, guesser).sign_in(owner.email, PASSWORD)
        for _ in range(5):
            assert not Visitor(url, guesser).sign_in(owner.email, "not the password")
        refusal = Visitor(other_url, guesser).submit("/accounts/login/", login=owner.email, password=PASSWORD)
        assert "Too many failed login attempts" in refusal.body.decode()

    assert any(line.get("route") == "projects:evidence_file" and line["status"] == 200 for line in logs["web"])
    assert any("deliver_mail" in line["message"] for line in logs["bulk-worker"])
    assert "reset/key" not in json.dumps(logs)
    with ZipFile(tmp_path / "embedded.zip") as before, ZipFile(tmp_path / "production.zip") as after:
        assert set(before.namelist()) == set(after.namelist())
        assert before.read("database/projects_auditevent") in after.read("database/projects_auditevent")
