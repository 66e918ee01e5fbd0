"""Queries. None of them changes anything."""

from verification.selectors.findings import carried_into, findings_at, findings_for, findings_of
from verification.selectors.versions import evidence_of, materiality_of, prose_of, versions_of

__all__ = [
    "carried_into",
    "evidence_of",
    "findings_at",
    "findings_for",
    "findings_of",
    "materiality_of",
    "prose_of",
    "versions_of",
]
