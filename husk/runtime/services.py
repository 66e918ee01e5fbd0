"""The web server and the workers of an embedded installation, kept running."""

import http.client
import logging
import os
import sys
import time
from typing import IO, Self

from django.conf import settings

from config import heartbeats
from config.errors import CommandError
from husk.paths import CODE_ROOT
from husk.runtime import broker
from husk.runtime.child import Child
from husk.runtime.ports import LOOPBACK
from husk.runtime.postgres import Postgres

_WEB = "web"
_SCHEDULER = "scheduler"
_START_SECONDS = 180
_STOP_SECONDS = 4  # a task cut short runs again at the next start

logger = logging.getLogger(__name__)


class Services:
    """The web server, one worker for each queue, and the scheduler."""

    def __init__(self, postgres: Postgres, port: int, *, scheduler: bool = True, log: IO[bytes] | None = None) -> None:
        self.url = f"http://{LOOPBACK}:{port}"
        self.children: dict[str, Child] = {}
        self._postgres = postgres
        self._port = port
        self._scheduler = scheduler
        self._log = log or sys.stderr.buffer

    def __enter__(self) -> Self:
        heartbeats.forget_all()
        try:
            for name in (_WEB, *settings.TASK_QUEUES, *([_SCHEDULER] if self._scheduler else [])):
                self._start(name)
            self._wait_until_healthy()
        except BaseException:
            self.stop()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def stop(self) -> None:
        for child in self.children.values():
            child.ask_to_stop()
        deadline = time.monotonic() + _STOP_SECONDS
        for child in self.children.values():
            child.wait_or_kill(max(0, deadline - time.monotonic()))

    def revive(self) -> None:
        """Start again whatever has died."""
        if not self._postgres.running:
            logger.warning("PostgreSQL stopped; starting it again.")
            # The workers go too. They cannot acknowledge what they hold, and at their start it is offered again.
            for queue in settings.TASK_QUEUES:
                self.children[queue].wait_or_kill(0)
            self._postgres.stop()
            self._postgres.start()
        for name, child in self.children.items():
            if not child.running and self._postgres.accepts_connections():
                logger.warning("The %s process stopped; starting it again.", name)
                child.stop()
                self._start(name)

    def _start(self, name: str) -> None:
        if name == _WEB:
            arguments = ["web", "--host", LOOPBACK, "--port", str(self._port)]
        elif name == _SCHEDULER:
            arguments = ["scheduler"]
        else:
            broker.release_unfinished(self._postgres, name)
            arguments = ["worker", "--queue", name]
        self.children[name] = Child(
            [sys.executable, "-m", "husk", *arguments],
            cwd=CODE_ROOT,
            env=os.environ | {"HUSK_DATA": str(self._postgres.data), "HUSK_SITE_URL": self.url},
            stdout=self._log,
            stderr=self._log,
        )

    def _wait_until_healthy(self) -> None:
        deadline = time.monotonic() + _START_SECONDS
        while not self._is_healthy():
            if dead := [name for name, child in self.children.items() if not child.running]:
                raise CommandError(f"The {dead[0]} process stopped while starting; its own message says why.")
            if time.monotonic() > deadline:
                raise CommandError(f"The site did not become healthy within {_START_SECONDS} seconds.")
            time.sleep(0.2)

    def _is_healthy(self) -> bool:
        # Not urllib, which would send this through any proxy that the environment names.
        connection = http.client.HTTPConnection(LOOPBACK, self._port, timeout=10)
        try:
            connection.request("GET", "/healthz")
            return connection.getresponse().status == 200
        except (OSError, http.client.HTTPException):
            return False
        finally:
            connection.close()
