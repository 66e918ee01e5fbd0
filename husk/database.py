"""The database, for a command that needs it."""

import contextlib
from collections.abc import Iterator

from django.conf import settings
from django.db import OperationalError, connection, connections

from config.bootstrap import setup_django
from config.errors import CommandError
from husk.runtime.installation import borrowed_postgres


@contextlib.contextmanager
def database() -> Iterator[None]:
    """Django with its database reachable. The embedded one is started for the while, unless the site has it running."""
    setup_django()
    with borrowed_postgres(settings.DATA_DIR) if settings.EMBEDDED else contextlib.nullcontext():
        try:
            connection.ensure_connection()
        except OperationalError as error:
            raise CommandError(f"Cannot connect to the database: {error}") from error
        try:
            yield
        finally:
            connections.close_all()
