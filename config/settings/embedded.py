"""One machine, on loopback: a private PostgreSQL holds both the data and the task queues."""

import os
import secrets
from typing import Any

import environ
from psycopg.conninfo import make_conninfo

from config.settings.base import DATA_DIR, TEMPLATES
from husk.keys import Keys
from husk.paths import BROKER_DATABASE, DATABASE, connection_parameters

# libpq, PGMQ and Celery obey these over any setting, and would reach services that are not Husk's.
for _name in [name for name in os.environ if name.startswith(("PG", "CELERY_")) or name == "DATABASE_URL"]:
    del os.environ[_name]

_env = environ.Env()

EMBEDDED = True
DEBUG = _env.bool("HUSK_DEBUG", default=False)
if DEBUG:  # read templates afresh for each request
    TEMPLATES[0]["APP_DIRS"] = False
    TEMPLATES[0]["OPTIONS"]["loaders"] = [
        "django.template.loaders.filesystem.Loader",
        "django.template.loaders.app_directories.Loader",
    ]
ALLOWED_HOSTS = ["127.0.0.1", "localhost", "[::1]"]
SITE_URL = _env.str("HUSK_SITE_URL", default="http://127.0.0.1:8000")

# The first start writes the key. Until then there is no session that a passing one could break.
SECRET_KEY = Keys(DATA_DIR).secret_key() or secrets.token_urlsafe(50)

_server = connection_parameters(DATA_DIR)
DATABASES = {
    "default": {
        "ENGINE": "django.db.backends.postgresql",
        "NAME": DATABASE,
        "HOST": _server["host"],
        "PORT": _server["port"],
        "USER": _server["user"],
        "CONN_MAX_AGE": 600,
        "CONN_HEALTH_CHECKS": True,
    }
}

CACHES: dict[str, dict[str, Any]] = {
    "default": {"BACKEND": "django.core.cache.backends.locmem.LocMemCache"},
    "heartbeats": {
        "BACKEND": "django.core.cache.backends.filebased.FileBasedCache",
        "LOCATION": DATA_DIR / "heartbeats",
    },
}

CELERY_BROKER_URL = "pgmq://embedded"  # only the scheme counts
CELERY_BROKER_TRANSPORT_OPTIONS = {
    # As key=value: the URI form drops the socket and tries port 5432.
    "conn_string": make_conninfo(dbname=BROKER_DATABASE, **_server),
    "init_extension": False,
    "wait_time_seconds": 0,
    "polling_interval": 0.05,
    "visibility_timeout": 3600,
    "pool_size": 4,
    "pool_timeout": 2,
    "max_retries": 0,
}

# Mail is only written to files here, so nobody could confirm an address.
ACCOUNT_EMAIL_VERIFICATION = "none"
MFA_ALLOW_UNVERIFIED_EMAIL = True
EMAIL_BACKEND = "django.core.mail.backends.filebased.EmailBackend"
EMAIL_FILE_PATH = DATA_DIR / "mail"
DEFAULT_FROM_EMAIL = "Husk <husk@localhost>"
