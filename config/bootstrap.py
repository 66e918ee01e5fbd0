"""Starting Django for a command."""

import os

import django
from django.core.exceptions import ImproperlyConfigured

from config.errors import CommandError


def setup_django() -> None:
    """Load the settings and the apps. Connects to nothing."""
    os.environ["DJANGO_SETTINGS_MODULE"] = "config.settings"
    try:
        django.setup()
    except ImproperlyConfigured as error:
        raise CommandError(str(error)) from error
