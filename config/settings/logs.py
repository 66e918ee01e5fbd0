"""Logs go to standard error: plain warnings in a terminal, JSON lines in production."""

import os

_production = os.environ.get("HUSK_ENV") == "production"

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "json": {"()": "config.logs.JsonFormatter"},
        "plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"},
    },
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "json" if _production else "plain"}},
    "root": {
        "handlers": ["stderr"],
        "level": os.environ.get("HUSK_LOG_LEVEL", "info" if _production else "warning").upper(),
    },
    "loggers": {
        "django": {"handlers": [], "level": "NOTSET"},
        # Its warnings quote the path of each refused request, which may hold an invitation or a reset token.
        "django.request": {"level": "ERROR"},
        "psycopg.pool": {"level": "ERROR"},  # repeats what Celery says of a lost broker
        "fontTools": {"level": "ERROR"},
        "weasyprint.progress": {"level": "WARNING"},
        "_granian": {"handlers": [], "propagate": True},
    },
}
