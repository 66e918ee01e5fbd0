"""One process at a time runs the PostgreSQL of a data directory."""

import contextlib
import fcntl
import time
from collections.abc import Iterator
from pathlib import Path

from config.errors import CommandError
from husk.paths import DATABASE
from husk.runtime import broker
from husk.runtime.postgres import Postgres


@contextlib.contextmanager
def claim(data: Path) -> Iterator[bool]:
    """Yield whether this process now has the directory to itself. The lock dies with the process."""
    try:
        data.mkdir(mode=0o700, parents=True, exist_ok=True)
        lock = (data / "lock").open("a")
    except OSError as error:
        raise CommandError(f"Cannot keep data in {data}: {error.strerror}. Set HUSK_DATA to another folder.") from error
    with lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            claimed = False
        else:
            claimed = True
        yield claimed


def create_databases(postgres: Postgres) -> None:
    """Husk's own and the queues', where they are missing."""
    postgres.create_database(DATABASE)
    broker.install(postgres)


@contextlib.contextmanager
def borrowed_postgres(data: Path) -> Iterator[None]:
    """Use the running site's server, or start one for the while."""
    postgres = Postgres(data)
    for _ in range(300):
        with claim(data) as claimed:
            if claimed or postgres.accepts_connections():
                with postgres if claimed else contextlib.nullcontext():
                    create_databases(postgres)
                    yield
                return
        time.sleep(0.1)
    raise CommandError(f"Another Husk process is using {data}, but its database does not answer.")
