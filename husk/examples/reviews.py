"""The made-up reviews of the example projects, played through the same services as real ones."""

from decimal import Decimal

from django.core.files.base import ContentFile
from django.utils import timezone

from calculations.selectors import readiness_of
from calculations.services import explain_warning, recalculate
from husk.examples.accounts import Accounts
from monitoring.models import MonitoringPeriod, Record
from monitoring.services.records import correct_record
from projects.services.evidence import store_evidence
from verification import services as review
from verification.models import FindingClass, Version

_OPINION = "Example opinion. The emission reductions are stated without material misstatement."
_FUEL_LEFT_OUT = 2000


def verify(accounts: Accounts, period: MonitoringPeriod) -> None:
    _conclude(accounts, _submit(accounts, period))


def verify_after_a_correction(accounts: Accounts, period: MonitoringPeriod) -> None:
    """Two versions to compare, and every later step up to the credits issued."""
    proponent, verifier = accounts.proponent, accounts.verifier
    first, record = _submit(accounts, period), _first_fuel_record(period)
    text = "Example finding. The supplier invoiced two deliveries for this month, but the record holds only one."
    title = "A fuel invoice is missing from the records"
    finding = review.raise_finding(verifier, period, FindingClass.MISSTATEMENT, title, text, record.subject)
    review.return_version(verifier, first, "Example. Please correct the fuel record and submit again.")

    row = record.as_row()
    row = row._replace(values={**row.values, "quantity": Decimal(str(row.values["quantity"])) + _FUEL_LEFT_OUT})
    correct_record(proponent, record, row, "Example. The month's second invoice was left out.")
    invoice = ContentFile(b"Example data. A real project would attach the invoice here.\n", name="Example invoice.txt")
    store_evidence(proponent, period.project, invoice, subject=record.subject)
    review.answer_finding(proponent, finding, "Example answer. The record now covers both invoices.", invoice)
    second = _submit(accounts, period, "Example. Corrects one fuel record.")
    review.close_finding(verifier, finding, "Example. The record now agrees with the invoices.")

    _conclude(accounts, second)
    review.record_dispatch(proponent, period, timezone.localdate(), "EXAMPLE-REQUEST-1")
    review.record_issuance(proponent, period, timezone.localdate(), second.credits, "EXAMPLE-ISSUANCE-1")


def leave_under_review(accounts: Accounts, period: MonitoringPeriod) -> None:
    """One finding waits for the proponent, and one for the verifier."""
    _submit(accounts, period)
    text = "Example finding. Attach the invoice behind this record."
    about = _first_fuel_record(period).subject
    review.raise_finding(accounts.verifier, period, FindingClass.NONCONFORMITY, "Fuel without an invoice", text, about)
    text = "Example finding. Who reads the meters, and who checks the readings?"
    question = review.raise_finding(accounts.verifier, period, FindingClass.CL, "Checks on meter readings", text)
    text = "Example answer. The shift operator reads them, and the plant manager compares them with the bills."
    review.answer_finding(accounts.proponent, question, text)


def _submit(accounts: Accounts, period: MonitoringPeriod, note: str = "") -> Version:
    recalculate(period.project_id)
    for warning in readiness_of(period.project, period).unexplained:
        text = "Example explanation. A real project would say here why this warning may stand."
        explain_warning(accounts.proponent, period.project, warning.key, text)
    return review.submit_period(accounts.proponent, period, note)


def _conclude(accounts: Accounts, version: Version) -> None:
    text = "Example finding. From the next period on, attach each fuel invoice to its record."
    review.raise_finding(accounts.verifier, version.period, FindingClass.FAR, "Keep invoices with the records", text)
    review.give_opinion(accounts.verifier, version, _OPINION)


def _first_fuel_record(period: MonitoringPeriod) -> Record:
    records = Record.objects.filter(project=period.project, table="fuel", day__range=period.span)
    return records.current().earliest("day", "id")
