"""Starting Django for a command or the web server."""

import logging
import os

import django
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured

from config.errors import CommandError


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
