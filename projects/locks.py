from collections.abc import Iterator
from contextlib import contextmanager

from django.db import connection


@contextmanager
def session_lock(space: bytes, row_id: int, *, wait: bool = False) -> Iterator[bool]:
    """Says whether it was had. PostgreSQL lets it go when a worker dies. `space` is four letters for the model."""
    key = [int.from_bytes(space), row_id % 2**31]
    with connection.cursor() as cursor:
        cursor.execute("SELECT true, pg_advisory_lock(%s, %s)" if wait else "SELECT pg_try_advisory_lock(%s, %s)", key)
        held = cursor.fetchone()[0]
    try:
        yield held
    finally:
        if held:
            with connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_unlock(%s, %s)", key)
