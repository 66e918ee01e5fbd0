"""Copying a database out and in, with no knowledge of Husk's models and no tie to a PostgreSQL version.

A backup holds rows and the names of the migrations that shaped them. Restoring runs exactly those migrations, loads
the rows, and leaves later migrations to bring them up to date.
"""

from typing import Any, TypedDict
from zipfile import ZipFile

from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.recorder import MigrationRecorder
from psycopg import sql

from config.errors import CommandError

_LEFT_OUT = ("django_migrations", "django_session")
_COLUMNS = """
    SELECT relname::text, array_agg(attname::text ORDER BY attnum)
    FROM pg_class JOIN pg_attribute ON attrelid = pg_class.oid
    WHERE relnamespace = current_schema()::regnamespace AND relkind = 'r'
        AND attnum > 0 AND NOT attisdropped AND attgenerated = ''
    GROUP BY relname ORDER BY relname
"""
_SEQUENCES = """
    SELECT sequencename::text, last_value FROM pg_sequences
    WHERE schemaname = current_schema() AND last_value IS NOT NULL AND sequencename <> 'django_migrations_id_seq'
"""


class Layout(TypedDict):
    migrations: list[list[str]]
    tables: dict[str, list[str]]
    sequences: dict[str, int]


def is_empty() -> bool:
    return not connection.introspection.table_names()


def dump(archive: ZipFile) -> Layout:
    """Write every table as of one moment, while the site goes on working."""
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
        cursor.execute("SET LOCAL DateStyle = ISO")
        migrations = sorted(map(list, MigrationRecorder(connection).applied_migrations()))
        tables = {table: columns for table, columns in _pairs(_COLUMNS).items() if table not in _LEFT_OUT}
        for table, columns in tables.items():
            with (
                archive.open(f"database/{table}", "w", force_zip64=True) as member,
                cursor.copy(_copy(table, columns) + sql.SQL(" TO STDOUT")) as rows,
            ):
                pending = bytearray()  # rows come one by one, and compressing each alone is slow
                for row in rows:
                    pending += row
                    if len(pending) > 2**20:
                        member.write(pending)
                        pending.clear()
                member.write(pending)
        return Layout(migrations=migrations, tables=tables, sequences=_pairs(_SEQUENCES))


def load(archive: ZipFile, layout: Layout) -> None:
    """Fill an empty database. The caller's transaction makes this all or nothing."""
    _migrate_to({(app, name) for app, name in layout["migrations"]})
    tables = [connection.ops.quote_name(table) for table in layout["tables"]]
    with connection.cursor() as cursor:
        # Triggers would refuse the rows of locked periods. Foreign keys are still checked, once all rows are in.
        cursor.execute("SET CONSTRAINTS ALL IMMEDIATE")
        for table in tables:
            cursor.execute(f"ALTER TABLE {table} DISABLE TRIGGER USER")
        cursor.execute(f"TRUNCATE {', '.join(tables)}")  # of rows that the migrations themselves added
        cursor.execute("SET CONSTRAINTS ALL DEFERRED")
        for table, columns in layout["tables"].items():
            with (
                archive.open(f"database/{table}") as member,
                cursor.copy(_copy(table, columns) + sql.SQL(" FROM STDIN")) as rows,
            ):
                while block := member.read(2**20):
                    rows.write(block)
        cursor.execute("SET CONSTRAINTS ALL IMMEDIATE")
        for table in tables:
            cursor.execute(f"ALTER TABLE {table} ENABLE TRIGGER USER")
            cursor.execute(f"ANALYZE {table}")
        for sequence, value in layout["sequences"].items():
            cursor.execute("SELECT setval(quote_ident(%s), %s)", [sequence, value])


def _migrate_to(wanted: set[tuple[str, str]]) -> None:
    executor = MigrationExecutor(connection)
    graph = executor.loader.graph
    if unknown := wanted - set(graph.nodes):
        app, name = min(unknown)
        raise CommandError(f"This backup is from a later version of Husk (it has {app}.{name}). Upgrade first.")
    everything = executor.migration_plan(graph.leaf_nodes(), clean_start=True)
    executor.migrate([], plan=[step for step in everything if (step[0].app_label, step[0].name) in wanted])


def _copy(table: str, columns: list[str]) -> sql.Composed:
    return sql.SQL("COPY {} ({})").format(sql.Identifier(table), sql.SQL(", ").join(map(sql.Identifier, columns)))


def _pairs(query: str) -> dict[str, Any]:
    with connection.cursor() as cursor:
        cursor.execute(query)
        return dict(cursor.fetchall())
