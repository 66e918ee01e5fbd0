"""Runs of the engine over what the database holds, the pages that show them, and the factor library."""

import methodologies  # noqa: F401 (puts the table of moves in force)
