"""The `husk` command and what it runs: the embedded runtime, backup, the benchmark, examples and translations."""

import methodologies  # noqa: F401 (puts the table of moves in force)
