"""pytest-django's database: an embedded PostgreSQL that starts when the first test asks for it."""

import contextlib
import secrets
import shutil

import pytest
from django.conf import settings
from django.core.cache import cache
from django.core.management.commands import flush
from django.db import connection, transaction
from django.test import override_settings
from django.utils import translation

from husk.runtime.installation import claim
from husk.runtime.postgres import Postgres

_FILLED_BY_MIGRATE = {"auth_permission", "django_content_type"}


@pytest.fixture(scope="session")
def postgres():
    with claim(settings.DATA_DIR), Postgres(settings.DATA_DIR, durable=False) as server:
        yield server


@pytest.fixture(scope="session")
def django_db_modify_db_settings(postgres):
    """Start the server, and replace the flush after a transactional test, which history's triggers would refuse."""

    def empty_tables(*_, **__):
        # On tables this small, DELETE is far quicker than TRUNCATE.
        tables = set(connection.introspection.django_table_names(only_existing=True)) - _FILLED_BY_MIGRATE
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET LOCAL session_replication_role = replica")
            cursor.execute("; ".join(f"DELETE FROM {table}" for table in sorted(tables)))

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(flush.Command, "handle", empty_tables)
        yield


@pytest.fixture(scope="session")
def django_db_keepdb():
    """The whole server is thrown away, so there is no need to drop the database first."""
    return True


@pytest.fixture(autouse=True)
def _fresh_process_state():
    """Rate limits and the active language would otherwise pass from one test to the next."""
    yield
    cache.clear()
    translation.deactivate()


@contextlib.contextmanager
def another_installation(data, **database):
    """Point Django at the files in `data`, and at the database that differs by these settings, such as HOST."""
    with pytest.MonkeyPatch.context() as patch, override_settings(DATA_DIR=data, MEDIA_ROOT=data / "files"):
        connection.close()
        for name, value in database.items():
            patch.setitem(connection.settings_dict, name, value)
        try:
            yield
        finally:
            connection.close()


@pytest.fixture
def new_installation(transactional_db, postgres, tmp_path):
    """Points Django at an empty database, owned by a role with no special rights, and an empty data directory."""

    @contextlib.contextmanager
    def switch():
        name = f"restored_{secrets.token_hex(4)}"
        with postgres.connect() as server:
            server.execute(f"CREATE ROLE {name} LOGIN")
            server.execute(f"CREATE DATABASE {name} OWNER {name}")
        data = tmp_path / name
        with another_installation(data, NAME=name, USER=name):
            yield data

    return switch


def pytest_unconfigure():
    shutil.rmtree(settings.DATA_DIR, ignore_errors=True)
