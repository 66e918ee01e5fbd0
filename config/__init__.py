"""Settings, URLs, middleware, WSGI and the Celery app."""

import methodologies  # noqa: F401 (puts the table of moves in force)
