"""Settings, from the environment. HUSK_ENV chooses between the embedded services and external ones."""

import os

from django.core.exceptions import ImproperlyConfigured

from config.settings.accounts import *  # noqa: F403
from config.settings.api import *  # noqa: F403
from config.settings.base import *  # noqa: F403
from config.settings.logs import *  # noqa: F403
from config.settings.tasks import *  # noqa: F403

_environment = os.environ.get("HUSK_ENV") or "embedded"
if _environment == "embedded":
    from config.settings.embedded import *  # noqa: F403
elif _environment == "production":
    from config.settings.production import *  # noqa: F403
else:
    raise ImproperlyConfigured(f"HUSK_ENV is {_environment!r}; it must be 'embedded' or 'production'.")
