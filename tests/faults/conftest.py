"""A production site on a PostgreSQL and a Redis of its own, which a test is free to kill."""

import contextlib
from types import SimpleNamespace

import pytest
import redis
from django.core.management import call_command
from django.test import override_settings

from husk import paths
from husk.keys import Keys
from husk.paths import DATABASE
from husk.runtime.child import Child
from husk.runtime.ports import LOOPBACK, choose_port
from husk.runtime.postgres import Postgres
from tests.support.database import another_installation
from tests.support.production import Compose, MockS3, mock_smtp, production_variables
from tests.support.programs import require_program
from tests.support.waiting import wait_for


class Redis:
    """Keeps nothing on disk, so a restart loses every queued task."""

    def __init__(self, folder):
        port = choose_port(0)
        self.url = f"redis://{LOOPBACK}:{port}/0"
        options = [
            "--bind",
            LOOPBACK,
            "--port",
            str(port),
            "--save",
            "",
            "--dir",
            str(folder),
            "--logfile",
            "redis.out",
        ]
        self._command = [require_program("redis-server"), *options]

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.kill()

    def start(self):
        self._child = Child(self._command)
        wait_for(self._answers)

    def kill(self):
        self._child.wait_or_kill(0)

    def _answers(self):
        with contextlib.suppress(redis.ConnectionError), redis.Redis.from_url(self.url) as client:
            return client.ping()


@pytest.fixture(scope="module")
def _production_site(tmp_path_factory, django_test_environment, django_db_blocker):
    data = tmp_path_factory.mktemp("production").resolve()
    socket = str(paths.socket_directory(data))
    Keys(data).create_missing()
    with (
        Postgres(data) as postgres,
        Redis(data) as broker,
        MockS3() as s3,
        mock_smtp() as smtp,
        another_installation(data, HOST=socket),
    ):
        postgres.create_database(DATABASE)
        with django_db_blocker.unblock():
            call_command("migrate", verbosity=0)
        variables = production_variables(data, f"postgresql:///husk?user=husk&host={socket}", broker.url, s3, smtp)
        with Compose(variables, data) as compose, override_settings(STORAGES=s3.storages):
            compose.up()
            yield SimpleNamespace(compose=compose, postgres=postgres, redis=broker, s3=s3, smtp=smtp)


@pytest.fixture
def production(_production_site, django_db_blocker):
    """The ORM sees the site's database and bucket. The tests of a file share them, each with projects of its own."""
    with django_db_blocker.unblock():
        yield _production_site
