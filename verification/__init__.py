"""Submissions, findings, opinions and the verifier's desk."""

import methodologies  # noqa: F401 (puts the table of moves in force)
