"""One small project that has been through every kind of write, up to a corrected issuance."""

from django.core.files.base import ContentFile
from django.utils import timezone

from monitoring.services.imports import import_file
from monitoring.services.records import withdraw_record
from projects.services.evidence import store_evidence
from tests.released import OWNER, PASSWORD, TICKET
from tests.support.factories import make_project, make_user
from tests.support.figures import grid_factor, publish
from tests.support.records import generation, make_record
from tests.support.reviews import make_ready, submit, verifier_of
from tests.verification.plant import add_next_period, correct_energy
from verification.models import FindingClass
from verification.services import (
    answer_finding,
    close_finding,
    correct_issuance,
    give_opinion,
    raise_finding,
    record_dispatch,
    record_issuance,
)


def make_verified_project():
    publish(grid_factor("0.5"))
    owner = make_user(email=OWNER, password=PASSWORD)
    project = make_project(owner, name="โรงไฟฟ้าตัวอย่าง (example)")
    period = make_ready(project, own_factor=None)
    import_file(owner, project, "generation", "meter.csv", b"date,energy [kWh]\n2024-02-29,90500\n2024-03-31,88250\n")
    corrected = correct_energy(project, "1100")
    withdraw_record(owner, make_record(project, generation(energy="7")), "Entered twice")
    store_evidence(owner, project, ContentFile(TICKET, name="ticket.txt"), subject=corrected.subject)

    version, verifier = submit(period), verifier_of(project)
    finding = raise_finding(verifier, period, FindingClass.values[0], "January", "Why was it corrected?")
    answer_finding(owner, finding, "The meter was misread.")
    close_finding(verifier, finding, "The ticket agrees.")
    credits, today = give_opinion(verifier, version, "Fairly stated.").credits, timezone.localdate()
    record_dispatch(owner, period, today, "EXAMPLE-REQUEST")
    record_issuance(owner, period, today, credits, "EXAMPLE-MISTYPED")
    correct_issuance(owner, period, today, credits, "EXAMPLE-ISSUANCE", "The number was mistyped.")
    add_next_period(project)
    return project
