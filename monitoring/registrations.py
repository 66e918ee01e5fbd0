"""What this app adds to the one below it."""

from monitoring.selectors.records import key_in_use
from projects.services.registers import log_reference_finders


def register() -> None:
    log_reference_finders.append(key_in_use)
