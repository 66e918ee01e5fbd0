"""The monitoring report, the calculation workbook, and the pack that holds them."""

import methodologies  # noqa: F401 (puts the table of moves in force)
