"""`husk serve` as it is used: a durable PostgreSQL, the scheduler, and a parent that revives what dies."""

import contextlib
import signal
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest
from django.db import connection

from calculations.models import Run
from husk import paths
from projects.models import AuditEvent
from tests.faults.holding import writes_held
from tests.faults.plant import Plant
from tests.support.commands import Running, any_alive, husk, kill_family
from tests.support.database import another_installation
from tests.support.production import health_of
from tests.support.visitor import Visitor
from tests.support.waiting import wait_for


@pytest.fixture
def data(tmp_path, django_db_blocker):
    """An installation's data directory. Once it is served, the ORM reads and writes its database."""
    folder = tmp_path / "my data"
    with another_installation(folder, HOST=str(paths.socket_directory(folder))), django_db_blocker.unblock():
        yield folder


@contextlib.contextmanager
def caught_mid_way(plant, key):
    """100 MWh are acknowledged but not yet in the totals, and 20 more are written but not yet committed."""
    with ThreadPoolExecutor() as pool, writes_held(Run) as wait_for_writers:
        assert plant.save(100).status == 201
        wait_for_writers()
        with writes_held(AuditEvent):
            unfinished = pool.submit(plant.save, 20, key)
            wait_for_writers(2)
            yield unfinished
    connection.close()


def schedulers_of(site):
    family = (each.info for each in psutil.process_iter(["pid", "ppid", "cmdline"]))
    return {
        each["pid"] for each in family if each["ppid"] == site.process.pid and "scheduler" in (each["cmdline"] or ())
    }


def test_the_site_outlives_its_database_and_its_own_death_and_then_stops_completely(data, tmp_path):
    # Variables meant for some other program's services must not draw Husk away from its own.
    variables = {"HUSK_DATA": data, "PGSERVICE": "absent", "CELERY_BROKER_URL": "memory://"}
    with Running(tmp_path / "first.log", "--no-examples", "--port", 0, **variables) as first:
        url, sign_ins = first.wait_for_site()
        assert list(sign_ins) == ["Proponent", "Verifier", "Administrator"]
        visitor, plant = Visitor(url), Plant(url)
        assert visitor.sign_in(*sign_ins["Proponent"])
        assert "already running" in husk(expect=1, **variables).stderr

        with caught_mid_way(plant, "first") as unfinished:
            kill_family(int((data / "postgres" / "postmaster.pid").read_text().split()[0]))
        assert unfinished.result().status == 503
        plant.assert_settles_at(added=100)
        assert plant.save(20, "first").status == 201
        plant.assert_settles_at(added=120)

        orphans = first.descendants()
        with caught_mid_way(plant, "second") as unfinished:
            first.process.kill()
            # PostgreSQL's shutdown may end the session that holds the write back first. The write then gets through.
            answer = None if unfinished.exception() else unfinished.result().status
            assert answer in (None, 503, 201)

    with Running(tmp_path / "second.log", "--port", url.rpartition(":")[2], **variables) as second:
        assert second.wait_for_site() == (url, sign_ins)
        assert not any_alive(orphans)
        assert visitor.get("/accounts/profile/").status == 200
        plant.assert_settles_at(added=240 if answer == 201 else 220)
        assert plant.save(20, "first").status == 200
        wait_for(lambda: set(health_of(url).values()) == {"ok"})

        [scheduler] = schedulers_of(second)
        kill_family(scheduler)
        wait_for(lambda: schedulers_of(second) - {scheduler})

        children = second.descendants()
        second.process.send_signal(signal.SIGINT)
        assert second.process.wait() == 0
        assert not any_alive(children)
