"""Projects that can be submitted, and the steps of their review."""

from calculations.selectors import readiness_of
from calculations.services import explain_warning, recalculate
from projects.models import Role
from tests.support.factories import make_member, owner_of
from verification.services import give_opinion, submit_period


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
