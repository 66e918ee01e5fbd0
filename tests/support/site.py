"""The real web server and workers, on the test's own database and file store."""

from dataclasses import dataclass

import pytest
from django.conf import settings as django_settings

from husk.runtime import broker
from husk.runtime.ports import choose_port
from husk.runtime.postgres import Postgres
from husk.runtime.services import Services
from tests.support.waiting import wait_for


@dataclass
class Site:
    services: Services
    postgres: Postgres

    @property
    def url(self):
        return self.services.url

    def wait_until_idle(self):
        """Return once the workers have finished every queued task."""
        wait_for(lambda: broker.is_idle(self.postgres))


@pytest.fixture(scope="session")
def _site_log(postgres):
    path = django_settings.DATA_DIR / "site.log"
    with path.open("ab") as writer, path.open(errors="replace") as reader:
        yield writer, reader


@pytest.fixture(scope="session")
def _running_site(postgres, django_db_setup, _site_log):
    writer, reader = _site_log
    broker.install(postgres)
    try:
        with Services(postgres, choose_port(0), scheduler=False, log=writer) as services:
            yield Site(services, postgres)
    finally:
        print(reader.read())


@pytest.fixture
def site(_running_site, _site_log, transactional_db, settings):
    """What the test writes through the ORM, the site sees; the tasks it queues go to the real workers."""
    settings.CELERY_TASK_ALWAYS_EAGER = False
    settings.SITE_URL = _running_site.url
    yield _running_site
    try:
        _running_site.services.revive()
        _running_site.wait_until_idle()  # or emptying the database would pull rows from under a task
    finally:
        print(_site_log[1].read())
