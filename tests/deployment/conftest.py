"""A database and Redis keys of the test's own, on the servers that .ci/run names."""

import os
import secrets
from urllib.parse import urlsplit

import psycopg
import pytest
import redis

from tests.support.production import MockS3, mock_smtp, production_variables


def _service(variable):
    return os.environ.get(variable) or pytest.skip(f"{variable} is not set; .ci/run shows how")


@pytest.fixture
def database_url():
    """Its user owns the database and has no other right."""
    server, name = _service("HUSK_TEST_DATABASE_URL"), f"husk_test_{secrets.token_hex(6)}"
    address, password = urlsplit(server), secrets.token_hex(8)
    with psycopg.connect(server, autocommit=True) as connection:
        connection.execute(f"CREATE ROLE {name} LOGIN PASSWORD '{password}'")
        connection.execute(f"CREATE DATABASE {name} OWNER {name} ENCODING 'UTF8' TEMPLATE template0")
        yield address._replace(netloc=f"{name}:{password}@{address.netloc.rpartition('@')[2]}", path=name).geturl()
        connection.execute(f"DROP DATABASE {name} WITH (FORCE)")
        connection.execute(f"DROP ROLE {name}")


@pytest.fixture
def redis_prefix():
    url, prefix = _service("HUSK_TEST_REDIS_URL"), f"husk-test-{secrets.token_hex(6)}"
    yield prefix
    with redis.Redis.from_url(url) as client:
        for key in client.scan_iter(f"{prefix}:*"):
            client.delete(key)


@pytest.fixture
def s3():
    with MockS3() as server:
        yield server


@pytest.fixture
def smtp():
    with mock_smtp() as server:
        yield server


@pytest.fixture
def production(database_url, redis_prefix, s3, smtp, tmp_path):
    """The environment of a production installation."""
    variables = production_variables(tmp_path / "production", database_url, _service("HUSK_TEST_REDIS_URL"), s3, smtp)
    return variables | {"HUSK_REDIS_PREFIX": redis_prefix}
