"""Projects that can be submitted, and the steps of their review."""

from datetime import date
from decimal import Decimal

from django.utils import timezone

from calculations.selectors import readiness_of
from calculations.services import explain_warning, recalculate
from methodologies.engine.tables import Row
from monitoring.services.periods import create_period
from monitoring.services.registers import add_entries
from projects.models import Role
from tests.support.factories import make_member, owner_of
from tests.support.records import generation, make_record
from verification.services import give_opinion, record_dispatch, record_issuance, submit_period


def make_ready(project, own_factor="0.5"):
    """Give an empty project its first period, January to June 2024, with 1,000 MWh, no emissions and no error."""
    owner = owner_of(project)
    period = create_period(owner, project, date(2024, 1, 1), date(2024, 6, 30))
    answers = [Row({"condition": each.name, "answer": True, "evidence": "x"}) for each in project.definition.conditions]
    add_entries(owner, project, "answers", answers)
    if own_factor:
        cells = {"factor": "grid_ef", "value": Decimal(own_factor), "unit": "tCO2/MWh", "source": "Example"}
        add_entries(owner, project, "factors", [Row(cells)])
    make_record(project, generation(energy="1000"))
    return period


def verifier_of(project):
    member = project.members.filter(role=Role.VERIFIER).first()
    return member.user if member else make_member(project, Role.VERIFIER)


def explain_all(period):
    recalculate(period.project_id)
    for check in readiness_of(period.project, period).unexplained:
        explain_warning(owner_of(period.project), period.project, check.key, "Example explanation")


def submit(period, note=""):
    """With a verifier assigned and every warning explained."""
    verifier_of(period.project)
    explain_all(period)
    return submit_period(owner_of(period.project), period, note)


def verify(period):
    return give_opinion(verifier_of(period.project), submit(period), "Fairly stated.")


def issue(period):
    """Verified, sent to TGO today as R-1, and issued in full as C-1."""
    credits, owner, today = verify(period).credits, owner_of(period.project), timezone.localdate()
    record_dispatch(owner, period, today, "R-1")
    return record_issuance(owner, period, today, credits, "C-1")
