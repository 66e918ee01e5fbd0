import argparse
import os
import socket
import warnings

from celery.exceptions import SecurityWarning
from celery.signals import worker_ready
from django.conf import settings

from config import heartbeats
from config.bootstrap import setup_service
from config.celery import app
from config.errors import CommandError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--queue", default="default", help="default (recalculation after a save) or bulk")
    parser.add_argument("--processes", type=int, default=2, help="in production; an embedded worker is one process")


def run(arguments: argparse.Namespace) -> int:
    setup_service()
    queue = arguments.queue
    if queue not in settings.TASK_QUEUES:
        raise CommandError(f"There is no queue {queue!r}. Choose from: {', '.join(settings.TASK_QUEUES)}.")
    worker_ready.connect(lambda **_: heartbeats.keep_beating(heartbeats.worker(queue)), weak=False)
    os.environ["CELERY_SKIP_CHECKS"] = "1"
    options = [f"--queues={queue}", f"--hostname={queue}-{os.getpid()}@{socket.gethostname()}"]
    options += ["--without-gossip", "--without-mingle", "--without-heartbeat"]
    if settings.EMBEDDED:
        # On a polled broker, a pool of processes acknowledges a finished task only at the next two-second timeout.
        options += ["--pool=solo"]
        warnings.simplefilter("ignore", SecurityWarning)  # against running as root, which is the caller's choice
    else:
        options += [f"--concurrency={arguments.processes}", "--max-memory-per-child=1000000"]
    app.start(["--quiet", "worker", *options])
    return 0
