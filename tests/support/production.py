"""A production installation without Docker: the commands of docker-compose.yml, and mock S3 and SMTP on loopback."""

import contextlib
import secrets
from types import SimpleNamespace

import yaml
from django.conf import settings

from husk.paths import CODE_ROOT
from husk.runtime.ports import LOOPBACK, choose_port
from tests.support.commands import Running
from tests.support.visitor import FROM_PROXY, Visitor
from tests.support.waiting import wait_for

SERVICES = yaml.safe_load((CODE_ROOT / "docker-compose.yml").read_text())["services"]


class MockS3:
    """Keeps its one bucket when it is stopped and started again."""

    def __init__(self):
        import boto3

        self._port = choose_port(0)
        endpoint = f"http://{LOOPBACK}:{self._port}"
        session = boto3.Session(aws_access_key_id="test", aws_secret_access_key="test", region_name="us-east-1")
        self.bucket = session.resource("s3", endpoint_url=endpoint).Bucket(secrets.token_hex(6))
        self.variables = {
            "HUSK_S3_BUCKET": self.bucket.name,
            "HUSK_S3_ENDPOINT": endpoint,
            "HUSK_S3_REGION": "us-east-1",
            "HUSK_S3_ACCESS_KEY": "test",
            "HUSK_S3_SECRET_KEY": "test",
        }
        options = {
            "bucket_name": self.bucket.name,
            "endpoint_url": endpoint,
            "access_key": "test",
            "secret_key": "test",
        }
        self.storages = settings.STORAGES | {
            "default": {"BACKEND": "storages.backends.s3.S3Storage", "OPTIONS": options}
        }

    def __enter__(self):
        self.start()
        self.bucket.create()
        return self

    def __exit__(self, *_):
        self.stop()

    def start(self):
        from moto.server import ThreadedMotoServer

        self._server = ThreadedMotoServer(LOOPBACK, self._port, verbose=False)
        self._server.start()

    def stop(self):
        self._server.stop()


@contextlib.contextmanager
def mock_smtp():
    from aiosmtpd.controller import Controller
    from aiosmtpd.handlers import Message

    messages = []

    class Collector(Message):
        def handle_message(self, message):
            messages.append(message)

    server = Controller(Collector(), hostname=LOOPBACK, port=choose_port(0), server_hostname="localhost")
    server.start()
    try:
        yield SimpleNamespace(url=f"smtp://{LOOPBACK}:{server.port}", messages=messages)
    finally:
        server.stop()


def production_variables(data, database_url, redis_url, s3, smtp):
    return {
        "HUSK_ENV": "production",
        "HUSK_DATA": data,
        "HUSK_SECRET_KEY": secrets.token_hex(32),
        "HUSK_SITE_URL": FROM_PROXY["Origin"],
        "HUSK_DATABASE_URL": database_url,
        "HUSK_REDIS_URL": redis_url,
        "HUSK_EMAIL_URL": smtp.url,
        **s3.variables,
    }


class Compose(contextlib.ExitStack):
    """The long-running services, each with its log in the folder `logs`."""

    def __init__(self, variables, logs):
        super().__init__()
        self.variables, self.logs = variables, logs
        self.services = {}

    def up(self):
        for name in ("worker", "bulk-worker", "scheduler"):
            self.start(name)
        self.url = self.start_web()

    def start(self, name, *more):
        log = self.logs / f"{name}-{len(list(self.logs.glob('*.log')))}.log"
        self.services[name] = self.enter_context(Running(log, *SERVICES[name]["command"], *more, **self.variables))

    def start_web(self, *more):
        """Start a web server, and give its address once it finds every part of the site healthy."""
        port = choose_port(0)
        self.start("web", "--host", LOOPBACK, "--port", port, *more)
        url = f"http://{LOOPBACK}:{port}"
        wait_for(lambda: set(health_of(url).values()) == {"ok"})
        return url

    def __exit__(self, *error):
        for service in self.services.values():  # all at once, as each takes a while
            service.ask_to_stop()
        return super().__exit__(*error)


def health_of(url):
    try:
        return Visitor(url).get("/healthz").json()
    except ConnectionError:
        return {}
