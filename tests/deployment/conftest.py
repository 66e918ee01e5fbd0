"""What production needs: a database and Redis keys of this test's own, and mock S3 and SMTP servers on loopback."""

import os
import secrets
from types import SimpleNamespace
from urllib.parse import urlsplit

import psycopg
import pytest
import redis

from config.runtime.ports import LOOPBACK, choose_port


def _service(variable):
    return os.environ.get(variable) or pytest.skip(f"{variable} is not set; .ci/run shows how")


@pytest.fixture
def database_url():
    server, name = _service("HUSK_TEST_DATABASE_URL"), f"husk_test_{secrets.token_hex(6)}"
    with psycopg.connect(server, autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name} ENCODING 'UTF8' TEMPLATE template0")
        yield urlsplit(server)._replace(path=name).geturl()
        connection.execute(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture
def redis_keys():
    url, prefix = _service("HUSK_TEST_REDIS_URL"), f"husk-test-{secrets.token_hex(6)}"
    yield SimpleNamespace(url=url, prefix=prefix)
    with redis.Redis.from_url(url) as client:
        for key in client.scan_iter(f"{prefix}:*"):
            client.delete(key)


@pytest.fixture
def bucket(monkeypatch):
    import boto3
    from moto.server import ThreadedMotoServer

    monkeypatch.setenv("AWS_EC2_METADATA_DISABLED", "true")
    monkeypatch.setenv("no_proxy", LOOPBACK)
    port = choose_port(0)
    server = ThreadedMotoServer(LOOPBACK, port, verbose=False)
    server.start()
    session = boto3.Session(aws_access_key_id="test", aws_secret_access_key="test", region_name="us-east-1")
    yield session.resource("s3", endpoint_url=f"http://{LOOPBACK}:{port}").create_bucket(Bucket=secrets.token_hex(6))
    server.stop()


@pytest.fixture
def mailbox():
    from aiosmtpd.controller import Controller
    from aiosmtpd.handlers import Message

    messages = []

    class Collector(Message):
        def handle_message(self, message):
            messages.append(message)

    server = Controller(Collector(), hostname=LOOPBACK, port=choose_port(0), server_hostname="localhost")
    server.start()
    yield SimpleNamespace(url=f"smtp://{LOOPBACK}:{server.port}", messages=messages)
    server.stop()


@pytest.fixture
def production(database_url, redis_keys, bucket, mailbox, tmp_path):
    """The environment of a production installation."""
    return {
        "HUSK_ENV": "production",
        "HUSK_DATA": tmp_path / "production",
        "HUSK_SECRET_KEY": secrets.token_hex(32),
        "HUSK_SITE_URL": "https://husk.example",
        "HUSK_DATABASE_URL": database_url,
        "HUSK_REDIS_URL": redis_keys.url,
        "HUSK_REDIS_PREFIX": redis_keys.prefix,
        "HUSK_EMAIL_URL": mailbox.url,
        "HUSK_S3_BUCKET": bucket.name,
        "HUSK_S3_ENDPOINT": bucket.meta.client.meta.endpoint_url,
        "HUSK_S3_REGION": "us-east-1",
        "HUSK_S3_ACCESS_KEY": "test",
        "HUSK_S3_SECRET_KEY": "test",
    }
