"""Catching a real process in the middle of its transaction, with a lock and not a race."""

import contextlib

import psycopg
from django.db import connection

from tests.support.waiting import wait_for

_WAITING = "SELECT count(*) FROM pg_locks WHERE NOT granted"


@contextlib.contextmanager
def writes_held(model):
    """Whoever writes to the model's table waits until the block ends. Yields a wait for so many to be stuck."""
    table = model._meta.db_table
    with contextlib.closing(psycopg.connect(**connection.get_connection_params())) as holder:
        holder.execute(f"LOCK {table} IN SHARE MODE")
        yield lambda stuck=1: wait_for(lambda: holder.execute(_WAITING).fetchone()[0] >= stuck)
