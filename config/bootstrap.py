"""Starting Django for a command."""

import contextlib
import logging
import os
from collections.abc import Iterator

import django
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.db import OperationalError, connection, connections

from config.errors import CommandError
from config.runtime.installation import borrowed_postgres


def setup_django() -> None:
    """Load the settings and the apps. Connects to nothing."""
    os.environ["DJANGO_SETTINGS_MODULE"] = "config.settings"
    try:
        django.setup()
    except ImproperlyConfigured as error:
        raise CommandError(str(error)) from error


def setup_service() -> None:
    """The same for the web server, a worker or the scheduler, none of which may run without the signing key."""
    setup_django()
    logging.captureWarnings(True)
    if not settings.SIGNING_KEY:
        raise CommandError(
            f"There is no signing key in {settings.DATA_DIR / 'keys'}. Run `husk keys create`, or restore a backup."
        )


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
