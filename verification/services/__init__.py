from verification.services.findings import answer_finding, close_finding, raise_finding, reopen_finding
from verification.services.opinions import give_opinion, record_dispatch, record_issuance
from verification.services.submissions import return_version, submit_period, withdraw_version

__all__ = [
    "answer_finding",
    "close_finding",
    "give_opinion",
    "raise_finding",
    "record_dispatch",
    "record_issuance",
    "reopen_finding",
    "return_version",
    "submit_period",
    "withdraw_version",
]
