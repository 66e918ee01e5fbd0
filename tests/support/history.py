from contextlib import contextmanager

from django.db import connection, transaction


@contextmanager
def past_the_triggers():
    """Act as a database superuser who forces a change to history."""
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("SET LOCAL session_replication_role = replica")
        yield
        cursor.execute("SET LOCAL session_replication_role = origin")
