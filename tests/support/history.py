"""Ways past the append-only triggers, for tests alone: nothing in the product switches them off."""

from contextlib import contextmanager

import pytest
from django.db import connection, transaction
from django.db.backends.postgresql.operations import DatabaseOperations


def _switch_triggers(state):
    with connection.cursor() as cursor:
        # ALTER TABLE is refused while deferred foreign-key checks are pending.
        cursor.execute("SET CONSTRAINTS ALL IMMEDIATE")
        cursor.execute("SELECT DISTINCT tgrelid::regclass::text FROM pg_trigger WHERE tgname LIKE 'pgtrigger%'")
        for (table,) in cursor.fetchall():
            cursor.execute(f"ALTER TABLE {table} {state} TRIGGER USER")
        cursor.execute("SET CONSTRAINTS ALL DEFERRED")


@contextmanager
def past_the_triggers():
    """Act as a database owner who forces a change to history."""
    with transaction.atomic():
        _switch_triggers("DISABLE")
        yield
        _switch_triggers("ENABLE")


@pytest.fixture(autouse=True, scope="session")
def _let_transactional_tests_empty_the_database():
    flush = DatabaseOperations.execute_sql_flush

    def forced_flush(self, statements):
        with past_the_triggers():
            flush(self, statements)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(DatabaseOperations, "execute_sql_flush", forced_flush)
        yield
