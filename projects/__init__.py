"""Organisations, people, projects, registers, evidence and the audit log."""

import methodologies  # noqa: F401 (puts the table of moves in force)
