"""Workers and the scheduler show that they are alive by renewing short-lived keys in a shared cache.

A ping through the queues would wait behind a long import, and so report a busy worker as dead.
"""

import logging
import socket
import threading
import time

from django.core.cache import caches

SCHEDULER = "scheduler"

_RENEW_SECONDS = 5
_LIFE_SECONDS = 30

logger = logging.getLogger(__name__)


def worker(queue: str) -> str:
    return f"worker-{queue}"


def this_host() -> str:
    return f"host-{socket.gethostname()}"


def keep_beating(*names: str) -> None:
    def beat() -> None:
        while True:
            try:
                caches["heartbeats"].set_many(dict.fromkeys([*names, this_host()], True), _LIFE_SECONDS)
            except Exception as error:  # whatever is wrong with the cache, keep trying
                logger.warning("Could not record a heartbeat: %s", error)
            time.sleep(_RENEW_SECONDS)

    threading.Thread(target=beat, name="heartbeat", daemon=True).start()


def is_beating(name: str) -> bool:
    return bool(caches["heartbeats"].get(name))


def forget_all() -> None:
    caches["heartbeats"].clear()
