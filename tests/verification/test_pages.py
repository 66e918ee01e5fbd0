import json
from datetime import date

from django.core.files.base import ContentFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from calculations.links import node_url
from calculations.services import recalculate
from monitoring.services.imports import import_file
from monitoring.services.records import withdraw_record
from monitoring.services.settings import change_project
from projects.audit.inspection import inspect_checkpoint
from projects.models import Member, RegisterEntry, Role
from projects.services.evidence import store_evidence
from tests.support.factories import make_project
from tests.support.records import make_record
from tests.support.reviews import explain_all, make_ready, submit, verify
from tests.verification.plant import add_next_period, consumption, correct_energy, first_record
from verification import services
from verification.models import Finding, Version
from verification.services.desk import draw_sample

MARKUP = "<script>alert(1)</script>"


def url(name, target, **query):
    return reverse(f"verification:{name}", args=[target.project_id, target.pk], query=query)


def test_a_refused_submission_keeps_the_note_and_shows_the_new_figures(client, period, project, owner, verifier):
    client.force_login(owner)
    seen = recalculate(project.pk)
    correct_energy(project, "900")
    explain_all(period)
    page = client.post(url("submit", period), {"note": "A long note", "seen_run": seen.pk})
    assert not Version.objects.exists()
    for wanted in ("changed meanwhile", "A long note", ">395<", f'value="{recalculate(project.pk).pk}"'):
        assert wanted in page.text


def test_an_earlier_version_shows_its_own_records_trace_and_checkpoint(client, version, period, project, verifier):
    services.return_version(verifier, version, "Once more.")
    correct_energy(project, "987")
    submit(period)
    client.force_login(verifier)

    (address,) = (
        each for table, each in client.get(url("contents", version)).context["logs"] if table.name == "generation"
    )
    assert [revision.values["energy"] for revision, _cells in client.get(address).context["rows"]] == ["1000"]
    trace = node_url(project.pk, version.slices[0].nodes["BE"], version.run.pk)
    assert trace in client.get(version.get_absolute_url()).text
    assert client.get(trace).context["node"].value == 500
    checkpoint = json.loads(client.get(url("version_checkpoint", version)).content)
    assert (checkpoint["statement"]["credits"], inspect_checkpoint(checkpoint)) == (445, [])
    assert client.get(url("opinion_checkpoint", version)).status_code == 404


def test_a_version_in_a_renewed_crediting_period_shows_that_one(client, period, project, owner):
    change_project(owner, project, crediting_start=date(2017, 1, 1), crediting_years=7)
    client.force_login(owner)

    settings = dict(client.get(url("contents", submit(period))).context["settings"])

    assert settings["Crediting period"] == "1 Jan 2024 – 31 Dec 2030"


def test_only_the_verifier_is_offered_a_finding_and_everyone_sees_it(client, version, period, project, owner, verifier):
    record, node = first_record(project), version.slices[0].nodes["BE"]
    factor = RegisterEntry.objects.get(table="factors")
    pages = {
        record.subject: record.get_absolute_url(),
        factor.subject: factor.get_absolute_url(),
        f"node:{node}": node_url(project.pk, node, version.run.pk),
    }
    client.force_login(verifier)
    for subject, address in pages.items():
        assert url("raise_finding", period, about=subject) in client.get(address).text
        client.post(url("raise_finding", period, about=subject), {"kind": "cl", "title": subject, "text": "Why?"})
    assert (
        f"{url('raise_finding', period)}?about=entry:"
        in client.get(reverse("monitoring:applicability", args=[project.pk])).text
    )
    assert client.get(url("raise_finding", period, about="record:0")).status_code == 404

    client.force_login(owner)
    for subject, address in pages.items():
        page = client.get(address).text
        assert Finding.objects.get(about=subject).get_absolute_url() in page
        assert url("raise_finding", period) not in page


def test_a_comment_on_a_finding_that_was_closed_meanwhile_is_not_lost(client, version, period, owner, verifier):
    finding = services.raise_finding(verifier, period, "cl", "Meter", "Which?")
    services.close_finding(verifier, finding, "Found it.")
    client.force_login(owner)
    page = client.post(finding.get_absolute_url(), {"text": "A long answer", "action": "answer"}).text
    assert "has been closed" in page
    assert "A long answer" in page


def test_the_comparison_says_what_who_why_and_how_much(client, version, period, project, owner, verifier):
    client.force_login(verifier)
    assert "nothing to compare yet" in client.get(url("compare", version)).text
    services.return_version(verifier, version, "Once more.")
    correct_energy(project, "900", reason="The reading was of the old meter")
    assert "Working out" in client.get(url("compare", version)).text
    recalculate(project.pk)
    pages = [client.get(url("compare", version))]
    pages += [client.get(url("compare", submit(period))), client.get(url("compare", version, **{"with": "now"}))]
    for page in pages:
        for wanted in ("<del>1,000", "<ins>900", owner.name, "of the old meter", "\N{MINUS SIGN}50.00"):
            assert wanted in page.text
    assert client.get(url("compare", version, **{"with": "7"})).status_code == 404


def test_a_sample_tells_submitted_evidence_from_later_evidence(client, period, project, owner, verifier):
    record = first_record(project)
    store_evidence(owner, project, ContentFile(b"1", "before.txt"), subject=record.subject)
    sample = draw_sample(verifier, submit(period), "seed", 2)
    store_evidence(owner, project, ContentFile(b"2", "after.txt"), subject=record.subject)
    client.force_login(verifier)
    (shown,) = (each for each in client.get(sample.get_absolute_url()).context["records"] if each.record == record)
    assert [[each.evidence.name for each in files] for files in (shown.evidence, shown.later)] == [
        ["before.txt"],
        ["after.txt"],
    ]


def test_what_people_write_stays_text(client, period, project, owner, verifier):
    first = submit(period, MARKUP)
    finding = services.raise_finding(verifier, period, "far", MARKUP, MARKUP)
    services.answer_finding(owner, finding, MARKUP)
    services.return_version(verifier, first, MARKUP)
    correct_energy(project, "900", reason=MARKUP)
    second = submit(period)
    sample = draw_sample(verifier, second, MARKUP, 1)
    services.give_opinion(verifier, second, MARKUP)
    client.force_login(verifier)
    pages = [each.get_absolute_url() for each in (first, second, finding, sample, add_next_period(project))]
    for address in (*pages, url("compare", second), url("samples", second), reverse("verification:inbox")):
        page = client.get(address).text
        assert MARKUP not in page
        assert "&lt;script&gt;" in page, address


def test_a_verifier_lands_on_an_inbox_of_their_own_projects(client, version, period, project, owner, verifier):
    def join(other):
        Member.objects.create(project=other, user=verifier, role=Role.VERIFIER)
        return other

    def look():
        with CaptureQueriesContext(connection) as queries:
            page = client.get("/", follow=True)
        return page.context["inbox"], len(queries)

    finding = services.raise_finding(verifier, period, "cl", "Meter", "Which?")
    services.answer_finding(owner, finding, "The main one.")
    verified = verify(make_ready(join(make_project()))).version
    client.force_login(verifier)
    _inbox, queries_at_first = look()

    waiting, returned = (submit(make_ready(join(make_project()))) for _ in range(2))
    services.return_version(verifier, returned, "Once more.")
    submit(make_ready(make_project()))
    empty = join(make_project())
    inbox, queries = look()
    assert (inbox.to_review, inbox.with_proponent) == ([(version, 1), (waiting, 0)], [(returned, 0)])
    assert (inbox.answered, list(inbox.verified), inbox.not_submitted) == ([finding], [verified], [empty])
    assert queries == queries_at_first

    make_project(verifier)
    assert client.get("/").status_code == 200


def test_an_import_is_one_change_and_its_file_is_its_records_evidence(
    client, version, period, project, owner, verifier
):
    services.return_version(verifier, version, "Two months are missing.")
    content = b"date,energy [MWh]\n2024-02-29,980\n2024-03-31,1040\n"
    batch = import_file(owner, project, "generation", "meter.csv", content).batch
    withdraw_record(owner, first_record(project, "electricity"), "Another plant's bill")
    make_record(project, consumption("200"), "electricity")
    second = submit(period)
    client.force_login(verifier)

    page = client.get(url("compare", second))
    changes = [(events[0]["action"], change.moved.credits) for change, events, _more in page.context["changes"]]
    assert changes == [("File imported", 1010), ("Record withdrawn", 55), ("Record added", -110)]
    sample = draw_sample(verifier, second, "seed", 4)
    assert client.get(sample.get_absolute_url()).text.count(f'href="{batch.evidence.get_absolute_url()}"') >= 2
