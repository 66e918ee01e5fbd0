from verification.services.findings import answer_finding, close_finding, raise_finding, reopen_finding
from verification.services.opinions import give_opinion
from verification.services.registry import correct_dispatch, correct_issuance, record_dispatch, record_issuance
from verification.services.submissions import return_version, submit_period, withdraw_version

__all__ = [
    "answer_finding",
    "close_finding",
    "correct_dispatch",
    "correct_issuance",
    "give_opinion",
    "raise_finding",
    "record_dispatch",
    "record_issuance",
    "reopen_finding",
    "return_version",
    "submit_period",
    "withdraw_version",
]
