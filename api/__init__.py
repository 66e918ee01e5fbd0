"""The REST API under /api/v1/. It calls the same services as the pages, and so gives the same errors."""

import methodologies  # noqa: F401 (puts the table of moves in force)
