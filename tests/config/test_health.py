import pytest
from django.core.cache import caches

from config import health
from husk.runtime import broker


@pytest.fixture
def heartbeats(db, postgres, settings):
    broker.install(postgres)
    memory = {"BACKEND": "django.core.cache.backends.locmem.LocMemCache", "LOCATION": "heartbeats"}
    settings.CACHES = settings.CACHES | {"heartbeats": memory}
    caches["heartbeats"].set_many({"worker-default": True, "worker-bulk": True, "scheduler": True})
    return caches["heartbeats"]


def test_healthy_when_every_part_answers_whatever_the_host_is_called(client, heartbeats):
    response = client.get("/healthz", headers={"host": "container"})

    assert response.status_code == 200
    assert response.json() == dict.fromkeys(["status", "database", "broker", "worker", "scheduler"], "ok")


@pytest.mark.parametrize("queue", ["default", "bulk"])
def test_unhealthy_when_a_queue_has_no_worker(client, heartbeats, queue):
    heartbeats.delete(f"worker-{queue}")

    response = client.get("/healthz")

    assert (response.status_code, response.json()["worker"], response.json()["database"]) == (503, "down", "ok")


def test_unhealthy_when_the_broker_is_gone_without_telling_the_public_why(client, heartbeats, settings, tmp_path):
    absent = {"conn_string": f"host={tmp_path}", "pool_timeout": 0.1}
    settings.CELERY_BROKER_TRANSPORT_OPTIONS = settings.CELERY_BROKER_TRANSPORT_OPTIONS | absent

    response = client.get("/healthz")

    assert response.status_code == 503
    assert response.json() == {"status": "down", "database": "ok", "broker": "down", "worker": "ok", "scheduler": "ok"}


def test_unhealthy_when_the_database_connection_is_lost(heartbeats, monkeypatch):
    lost = health.connection.copy()
    lost.connect()
    lost.connection.close()
    monkeypatch.setattr(health, "connection", lost)

    assert health.report().items() >= {"status": "down", "database": "down"}.items()


def test_pages_allow_nothing_inline_and_no_other_host(client, db):
    policy = client.get("/accounts/login/").headers["Content-Security-Policy"]

    sources = {source for directive in policy.split("; ") for source in directive.split()[1:]}
    assert policy.startswith("default-src 'none'")
    assert sources == {"'none'", "'self'", "data:"}
