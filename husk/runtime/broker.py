"""The embedded task queues: PGMQ's tables, in a database of their own beside Husk's."""

from django.conf import settings
from pgmq.install import get_embedded_install_sql
from psycopg import sql

from husk.paths import BROKER_DATABASE
from husk.runtime.postgres import Postgres

# A task that has taken its worker down this many times is set aside, so that those behind it can run.
_MOST_DELIVERIES = 5


def install(postgres: Postgres) -> None:
    postgres.create_database(BROKER_DATABASE)
    with postgres.connect(BROKER_DATABASE) as connection, connection.transaction():
        if not connection.execute("SELECT 1 FROM pg_namespace WHERE nspname = 'pgmq'").fetchone():
            connection.execute(get_embedded_install_sql().encode())
        for queue in settings.TASK_QUEUES:
            connection.execute("SELECT pgmq.create(%s)", [queue])


def release_unfinished(postgres: Postgres, queue: str) -> None:
    """Offer again what a dead worker had taken. It would otherwise stay hidden until the visibility timeout."""
    table = _table(queue)
    with postgres.connect(BROKER_DATABASE) as connection:
        set_aside = sql.SQL("SELECT pgmq.archive(%s, msg_id) FROM {} WHERE read_ct >= %s").format(table)
        connection.execute(set_aside, [queue, _MOST_DELIVERIES])
        connection.execute(sql.SQL("UPDATE {} SET vt = now() WHERE read_ct > 0").format(table))


def is_idle(postgres: Postgres) -> bool:
    """Whether no task is waiting or running."""
    tasks = sql.SQL(" UNION ALL ").join(sql.SQL("SELECT FROM {}").format(_table(each)) for each in settings.TASK_QUEUES)
    with postgres.connect(BROKER_DATABASE) as connection:
        return connection.execute(tasks + sql.SQL(" LIMIT 1")).fetchone() is None


def _table(queue: str) -> sql.Identifier:
    return sql.Identifier("pgmq", f"q_{queue}")
