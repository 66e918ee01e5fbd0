"""The services of docker-compose.yml, while what they depend on fails, and under a crowd."""

import json
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from django.db import connection
from django.urls import reverse
from django.utils import timezone

from calculations.models import Run
from monitoring.models import Batch
from projects.models import AuditEvent, Role
from tests.faults.clerk import Clerk
from tests.faults.file_store import with_store_away
from tests.faults.holding import writes_held
from tests.faults.plant import Plant, meter_file
from tests.support.commands import husk, kill_family
from tests.support.factories import PASSWORD, make_member
from tests.support.production import health_of
from tests.support.visitor import FROM_PROXY, Visitor
from tests.support.waiting import wait_for

pytestmark = pytest.mark.deployment


@pytest.fixture
def plant(production):
    return Plant(production.compose.url, FROM_PROXY)


def signed_in(production, project):
    visitor = Visitor(production.compose.url, FROM_PROXY)
    assert visitor.sign_in(make_member(project, Role.VIEWER, password=PASSWORD).email, PASSWORD)
    return visitor


def test_the_site_works_without_its_broker_and_the_totals_follow_when_it_is_back(production, plant):
    with ThreadPoolExecutor() as pool, writes_held(AuditEvent) as wait_for_writer:
        saving = pool.submit(plant.save, 100)
        wait_for_writer()
        production.redis.kill()
    try:
        assert saving.result().status == 201
        assert plant.save(20).status == 201
        assert plant.results()["state"] == "updating"
        assert health_of(production.compose.url)["broker"] == "down"
        visitor = signed_in(production, plant.project)
        totals = visitor.get(reverse("monitoring:totals", args=[plant.project.pk, "generation"]))
        assert "1,120" in totals.body.decode()
        Visitor(production.compose.url, FROM_PROXY).submit("/accounts/password/reset/", email=plant.member.email)
        assert [mail["To"] for mail in production.smtp.messages] == [plant.member.email]
    finally:
        production.redis.start()

    plant.assert_settles_at(added=120)
    wait_for(lambda: health_of(production.compose.url)["status"] == "ok")


def test_the_scheduler_makes_up_for_a_worker_and_a_database_that_were_killed(production, plant):
    """Redis would offer the dead worker's task again only after an hour."""
    upload = plant.check_file(meter_file(15_000))

    with writes_held(Batch) as wait_for_writers, writes_held(Run):
        assert plant.save(100).status == 201
        wait_for_writers()
        plant.send(upload + "commit/")
        wait_for_writers(2)
        kill_family(production.compose.services["bulk-worker"].process.pid)
        kill_family(production.postgres.child.pid)
    connection.close()
    try:
        refused = plant.save(20)
        assert (refused.status, list(refused.json())) == (503, ["detail"])
        page = Visitor(production.compose.url, FROM_PROXY | {"Cookie": "sessionid=0123456789"}).get("/")
        assert (page.status, "database" in page.body.decode()) == (503, True)
        assert health_of(production.compose.url)["database"] == "down"
        production.compose.start("bulk-worker")
    finally:
        production.postgres.stop()
        production.postgres.start()
    plant.project.uploads.update(updated_at=timezone.now() - timedelta(minutes=1))  # spares waiting out its silence

    wait_for(lambda: plant.get(upload).json().get("state") == "done")
    plant.assert_settles_at(added=30_100)
    assert plant.project.batches.count() == 1


def test_nothing_is_half_stored_while_the_bucket_is_away(production, plant):
    with_store_away(plant, production.s3.stop, production.s3.start)


def test_twenty_clients_write_at_once_for_a_minute(production, plant, tmp_path):
    members = [make_member(plant.project, Role.DATA_ENTRY) for _ in range(20)]
    clients = [Plant(production.compose.url, FROM_PROXY, plant.project, member) for member in members]
    (contested,) = plant.save(2).json()["records"]
    logs = {service.log: len(service.log.read_text()) for service in production.compose.services.values()}
    until = time.monotonic() + 60

    with ThreadPoolExecutor(len(clients)) as pool:
        clerks = list(pool.map(lambda seed: Clerk(clients[seed], contested["id"], seed).work(until), range(20)))

    done = sum((clerk.done for clerk in clerks), Counter())
    print(done)
    assert all(clerk.done for clerk in clerks)
    plant.assert_settles_at(added=2 + sum(clerk.added for clerk in clerks))
    export = signed_in(production, plant.project).get(reverse("monitoring:export_project", args=[plant.project.pk]))
    (tmp_path / "export.zip").write_bytes(export.body)
    (offline,) = json.loads(husk("calc", tmp_path / "export.zip", "--json").stdout)["results"]
    (online,) = plant.results()["results"]
    assert (online["values"], online["credits"]) == (offline["values"], offline["credits"])
    lines = [json.loads(line) for log, start in logs.items() for line in log.read_text()[start:].splitlines()]
    assert [line for line in lines if line["level"].lower() == "error"] == []
