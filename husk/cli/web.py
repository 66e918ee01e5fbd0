import argparse
from typing import Any

from django.conf import settings
from granian import Granian
from granian.constants import Interfaces
from granian.log import LogLevels

from config.bootstrap import setup_service


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--host", default="127.0.0.1")
    parser.add_argument("--port", type=int, default=8000)
    parser.add_argument("--processes", type=int, default=1)
    parser.add_argument("--threads", type=int, default=8, help="in each process; each holds a database connection")


def run(arguments: argparse.Namespace) -> int:
    setup_service()
    logs: dict[str, Any] = settings.LOGGING
    Granian(
        "config.wsgi:application",
        address=arguments.host,
        port=arguments.port,
        interface=Interfaces.WSGI,
        websockets=False,
        workers=arguments.processes,
        blocking_threads=arguments.threads,
        # Counts open connections, idle ones too, so the default would let a few browsers shut everyone else out.
        backpressure=512,
        respawn_failed_workers=True,
        workers_kill_timeout=2 if settings.EMBEDDED else 25,
        log_level=LogLevels.error if settings.EMBEDDED else LogLevels.info,
        log_dictconfig=logs,
    ).serve()
    return 0
