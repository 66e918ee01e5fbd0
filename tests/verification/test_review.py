"""The steps of a review, through the services."""

from datetime import date, timedelta

import pytest
from django.core.files.base import ContentFile
from django.utils import timezone

from calculations.services import recalculate
from methodologies.engine.errors import InputError
from monitoring.services.periods import create_period
from projects.audit.inspection import inspect_project
from projects.errors import Conflict
from projects.models import Role
from projects.services.evidence import detach_evidence, store_evidence
from tests.support.factories import make_member, make_project, owner_of
from tests.support.records import make_record
from tests.support.reviews import explain_all, make_ready, submit, verifier_of, verify
from tests.verification.plant import add_next_period, correct_energy, first_record
from verification import services
from verification.models import Finding, Version
from verification.selectors import carried_into, evidence_of, findings_at, findings_of


def status_of(period):
    period.refresh_from_db()
    return period.status


def test_a_submission_names_all_that_stands_in_its_way(period, project, owner):
    later = add_next_period(project)
    with pytest.raises(Conflict, match=r"earlier period 1 Jan 2024.*Explain \d+ warning.*Invite a verifier"):
        services.submit_period(owner, later)
    assert (status_of(later), Version.objects.count()) == ("open", 0)


def test_an_error_or_a_period_that_has_not_ended_cannot_be_submitted(db):
    project = make_project()
    today = timezone.localdate()
    period = create_period(owner_of(project), project, today, today + timedelta(days=1))
    with pytest.raises(Conflict, match=r"has not ended yet\. Correct \d+ error"):
        submit(period)


def test_figures_that_the_owner_has_not_seen_are_not_submitted(period, project, owner, verifier):
    seen = recalculate(project.pk)
    correct_energy(project, "1001")
    explain_all(period)
    with pytest.raises(Conflict, match="changed meanwhile"):
        services.submit_period(owner, period, seen_run=seen.pk)


def test_a_returned_period_is_submitted_again_and_the_first_version_stays(period, project, owner, verifier):
    ticket = store_evidence(owner, project, ContentFile(b"1000", "first.txt"), subject=first_record(project).subject)
    first = submit(period)
    with pytest.raises(Conflict, match="has been submitted"):
        correct_energy(project, "900")
    with pytest.raises(Conflict, match="already been submitted"):
        submit(period)

    services.return_version(verifier, first, "The meter says 900.")
    detach_evidence(owner, ticket.attachments.get())
    store_evidence(owner, project, ContentFile(b"900", "second.txt"), subject=correct_energy(project, "900").subject)
    submit(period)

    kept = [(each.number, each.credits, evidence_of(each).get().evidence.name) for each in period.versions.all()]
    assert kept == [(1, 445, "first.txt"), (2, 395, "second.txt")]
    for step in (services.give_opinion, services.return_version):
        with pytest.raises(Conflict, match="no longer under review"):
            step(verifier, first, "From a page that was left open")
    assert inspect_project(project) == []


def test_a_finding_can_be_about_a_record_an_answer_a_factor_or_a_figure_of_this_project_only(
    version, project, verifier
):
    def raised(about):
        return services.raise_finding(verifier, version.period, "cl", "Why", "Say why.", about)

    answer = project.events.filter(action="entry.added").first().after["seal"]["last"]
    factor = version.run.library_watermark
    subjects = [
        first_record(project).subject,
        f"entry:{answer}",
        f"factor:{factor}",
        f"node:{version.slices[0].nodes['BE']}",
    ]
    assert [(each.number, each.about) for each in map(raised, subjects)] == list(enumerate(subjects, 1))
    for about in (make_record(make_project()).subject, "node:none", "record:x", "record:" + "9" * 30, "period:0", "x"):
        with pytest.raises(Conflict, match="not part of the project"):
            raised(about)


def test_a_positive_opinion_waits_for_the_findings_to_be_closed(version, project, owner, verifier):
    def state():
        return findings_of(project).values_list("is_open", "answered").get()

    finding = services.raise_finding(verifier, version.period, "car", "Invoice", "Attach it.")
    assert state() == (True, False)
    services.answer_finding(owner, finding, "Here.", ContentFile(b"invoice", "invoice.txt"))
    assert state() == (True, True)
    services.close_finding(verifier, finding, "Seen.")
    with pytest.raises(Conflict, match="has been closed"):
        services.answer_finding(owner, finding, "One more.", ContentFile(b"more", "more.txt"))
    assert [each.name for each in project.evidence.all()] == ["invoice.txt"]
    services.reopen_finding(verifier, finding, "It is the wrong month's.")
    with pytest.raises(Conflict, match="needs these findings closed: F1"):
        services.give_opinion(verifier, version, "Fair.")

    services.close_finding(verifier, finding, "Seen again.")
    assert services.give_opinion(verifier, version, "Fair.").credits == 445
    with pytest.raises(Conflict, match="discussion is over"):
        services.reopen_finding(verifier, finding, "Too late.")
    with pytest.raises(Conflict, match="only between"):
        services.raise_finding(verifier, version.period, "cl", "Late", "Too late.")
    assert inspect_project(project) == []


def test_a_negative_opinion_verifies_nothing_and_reopens_the_period(version, period, verifier):
    services.raise_finding(verifier, period, "material_misstatement", "Meter", "It is not this plant's.")
    opinion = services.give_opinion(verifier, version, "Not supported.", positive=False)
    statement = opinion.checkpoint["statement"]
    assert (statement["credits"], statement["open_findings"], status_of(period)) == (0, [1], "returned")
    assert submit(period).number == 2


def test_periods_are_verified_in_order_and_taken_back_in_reverse(version, project, owner, verifier):
    later = submit(add_next_period(project))
    with pytest.raises(Conflict, match="Verify the earlier period"):
        services.give_opinion(verifier, later, "Fair.")
    with pytest.raises(Conflict, match="submitted on top of these figures"):
        services.withdraw_version(owner, version, "A mistake")
    services.withdraw_version(owner, later, "A mistake")
    services.withdraw_version(owner, version, "A mistake")
    assert [each.status for each in project.periods.all()] == ["returned", "returned"]


def test_a_forward_looking_finding_carries_on_until_it_is_closed(version, period, project, owner, verifier):
    forward = services.raise_finding(verifier, period, "far", "Calibrate", "Before the next period.")
    first = services.give_opinion(verifier, version, "Fair.")
    second, third = add_next_period(project), create_period(owner, project, date(2025, 1, 1), date(2025, 6, 30))
    assert (carried_into(period), carried_into(second), carried_into(third)) == ([], [forward], [forward])

    submitted = submit(second)
    services.answer_finding(owner, forward, "Done in August.")
    services.close_finding(verifier, forward, "Certificate seen.")
    opinion = services.give_opinion(verifier, submitted, "Fair.")
    assert (carried_into(second), carried_into(third)) == ([forward], [])
    assert [[each.is_open for each in findings_at(given)] for given in (first, opinion)] == [[True], [False]]
    assert inspect_project(project) == []


def test_credits_are_issued_after_dispatch_and_never_more_than_were_verified(period, project, owner):
    today = timezone.localdate()
    with pytest.raises(Conflict, match="does not allow this"):
        services.record_dispatch(owner, period, today)
    verify(period)
    with pytest.raises(Conflict, match="does not allow this"):
        services.record_issuance(owner, period, today, 445)
    for day in (today - timedelta(days=1), today + timedelta(days=1)):
        with pytest.raises(InputError, match="up to today"):
            services.record_dispatch(owner, period, day)
    services.record_dispatch(owner, period, today, "R-1")
    with pytest.raises(InputError, match="445 credits verified"):
        services.record_issuance(owner, period, today, 446)
    assert status_of(period) == "sent"
    services.record_issuance(owner, period, today, 440, "C-1")
    assert (status_of(period), inspect_project(project)) == ("issued", [])


@pytest.mark.parametrize("text", [" ", "x" * 10_001, "a\0b"])
def test_an_unusable_text_is_refused(version, verifier, text):
    with pytest.raises(InputError):
        services.raise_finding(verifier, version.period, "cl", "Heading", text)
    assert not Finding.objects.exists()


def test_each_step_writes_to_the_others_in_their_own_language(db, mailoutbox, django_capture_on_commit_callbacks):
    project = make_project(name="Mill <A&B>")
    period, owner, today = make_ready(project), owner_of(project), timezone.localdate()
    verifier = make_member(project, Role.VERIFIER, language="th")
    make_member(project, Role.VIEWER)
    with django_capture_on_commit_callbacks(execute=True):
        version = submit(period)
        finding = services.raise_finding(verifier, period, "cl", "Meter", "Which <one>?")
        services.answer_finding(owner, finding, "The main one.")
        services.close_finding(verifier, finding, "Seen.")
        services.return_version(verifier, version, "Once more.")
        services.withdraw_version(owner, submit(period), "Sorry.")
        opinion = services.give_opinion(verifier_of(project), submit(period), "Fair.")
        services.record_dispatch(owner, period, today)
        services.record_issuance(owner, period, today, 500)

    def headlines(user):
        return [
            mail.subject.removeprefix("[Husk] ").removesuffix(": Mill <A&B>")
            for mail in mailoutbox
            if mail.to == [user.email]
        ]

    submitted = "Version submitted"
    assert headlines(owner) == [
        submitted,
        "Finding raised",
        "Finding closed",
        "Version returned for correction",
        submitted,
        submitted,
        "Positive opinion given",
    ]
    assert len(headlines(verifier)) == 8 == len(mailoutbox) - 7
    assert not any(each.isascii() for each in headlines(verifier))
    bodies = "\n".join(mail.body for mail in mailoutbox)
    for wanted in ("Which <one>?", finding.get_absolute_url(), opinion.checkpoint["hash"], "30 มิ.ย. 2567"):
        assert wanted in bodies
