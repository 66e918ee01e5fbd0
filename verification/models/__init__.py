from verification.models import guards
from verification.models.desk import Mark, Materiality, Sample
from verification.models.findings import Comment, Finding, FindingClass
from verification.models.opinions import Assurance, Opinion
from verification.models.registry import Amendment, Dispatch, Issuance
from verification.models.versions import Return, Version

__all__ = [
    "Amendment",
    "Assurance",
    "Comment",
    "Dispatch",
    "Finding",
    "FindingClass",
    "Issuance",
    "Mark",
    "Materiality",
    "Opinion",
    "Return",
    "Sample",
    "Version",
    "guards",
]
