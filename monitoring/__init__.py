"""Monitoring periods, records and imports, and the pages on which data is entered."""

import methodologies  # noqa: F401 (puts the table of moves in force)
