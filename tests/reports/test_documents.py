"""Documents on the site. tests/faults kills a real worker in the middle of one."""

import json
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from io import BytesIO

import pytest
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import DatabaseError, transaction
from django.urls import reverse
from django.utils import timezone

from methodologies.engine.calculation import calculate
from methodologies.reading.folder import read_folder
from monitoring.services.periods import create_period, delete_period, write_report_texts
from monitoring.services.settings import change_project
from projects.audit.checkpoints import fingerprint
from projects.audit.inspection import inspect_project
from projects.audit.signing import site_public_keys
from projects.services.evidence import store_evidence
from reports import rendering, services
from reports.models import CLAIM_KINDS, Document, Failure, State
from reports.pack.checking import check_pack
from tests.support.factories import make_project, owner_of
from tests.support.figures import grid_factor, publish
from tests.support.packs import faults_of, files_of, forged, pdf_text, zipped
from tests.support.records import generation, make_record
from tests.support.reviews import make_ready, submit, verifier_of
from verification.services import answer_finding, close_finding, give_opinion, raise_finding, return_version


@pytest.fixture
def period(db):
    """1,000 MWh at 0.5 tCO2/MWh: 500 credits."""
    return make_ready(make_project())


@pytest.fixture
def owner(period):
    return owner_of(period.project)


def ask(period, kind):
    period.refresh_from_db()
    period.project.refresh_from_db()
    return services.request_draft(owner_of(period.project), period, kind)


def made(document):
    rendering.render(document.pk)
    document.refresh_from_db()
    return document


def content(document):
    with made(document).open() as file:
        return file.read()


def aged(document, **span):
    Document.objects.filter(pk=document.pk).update(updated_at=timezone.now() - timedelta(**span))


@pytest.fixture
def caught_up(django_capture_on_commit_callbacks):
    def catch_up():
        with django_capture_on_commit_callbacks(execute=True):
            services.catch_up()

    return catch_up


@pytest.fixture
def signed(period, owner, untypeset):
    store_evidence(owner, period.project, ContentFile(b"Example reading", "meter.txt"), subject=period.subject)
    write_report_texts(owner, period, deviations="None at all.")
    submit(period)
    return files_of(BytesIO(content(ask(period, "pack"))))


def test_a_draft_pack_verifies_and_holds_the_history(period, untypeset, tmp_path):
    files = files_of(BytesIO(content(ask(period, "pack"))))

    assert faults_of(zipped(tmp_path / "pack.zip", files)) == []
    assert json.loads(files["results.json"])["results"][0]["credits"] == 500
    assert files["audit.jsonl"].count(b"\n") == period.project.events.count() > 0
    assert b"watermark" in files["report-en.pdf"]


def test_the_index_of_evidence_says_in_words_what_a_file_is_attached_to(period, owner, untypeset):
    record = make_record(period.project, generation(date(2024, 2, 29), "250"))
    for subject in (record.subject, period.subject):
        store_evidence(owner, period.project, ContentFile(b"Example reading", "meter.txt"), subject=subject)

    files = files_of(BytesIO(content(ask(period, "pack"))))

    said = "Electricity generated: 29 Feb 2024 · 250 MWh; 1 Jan 2024 – 30 Jun 2024"
    assert said in files["evidence/index.csv"].decode()
    assert said in files["report-en.pdf"].decode()
    assert "29 ก.พ. 2567 · 250 MWh" in files["report-th.pdf"].decode()


def test_a_draft_is_reused_only_until_something_changes(period, owner, untypeset):
    first = made(ask(period, "report_en"))
    assert ask(period, "report_en") == first

    write_report_texts(owner, period, changes="A second boiler.")
    assert b"A second boiler." in content(ask(period, "report_en"))

    make_record(period.project, generation(date(2024, 2, 29), "2000"))
    assert b"1,500.00" in content(ask(period, "report_en"))


def test_a_period_that_lacks_a_value_gives_a_draft_that_says_so(db, untypeset, tmp_path):
    files = files_of(BytesIO(content(ask(make_ready(make_project(), own_factor=None), "pack"))))

    assert b"cannot be submitted as it stands" in files["report-en.pdf"]
    assert faults_of(zipped(tmp_path / "pack.zip", files)) == []


def test_a_submitted_pack_is_signed_by_the_site(signed, period, tmp_path):
    path, key = zipped(tmp_path / "pack.zip", signed), fingerprint(site_public_keys()[0])
    verdict = check_pack(path)

    assert verdict.holds
    assert any(key in note for note in verdict.notes)
    assert faults_of(path, [key]) == []
    assert "you did not name it" in faults_of(path, ["0000"])[0]
    assert json.loads(signed["manifest.json"])["checkpoint"] == period.versions.get().checkpoint
    assert signed["evidence/0001-meter.txt"] == b"Example reading"
    assert signed["report-th.pdf"] == content(ask(period, "report_th"))


def test_a_signed_pack_cannot_be_forged(signed, tmp_path):
    def faults(files):
        return " ".join(faults_of(zipped(tmp_path / "pack.zip", files)))

    key = Ed25519PrivateKey.generate()
    edited = signed | {"report-en.pdf": signed["report-en.pdf"].replace(b"500", b"900", 1)}
    stripped = forged(edited, signature=None, checkpoint=None, status="draft", version=None)
    log = signed["audit.jsonl"].splitlines(keepends=True)

    def resigned(name, content):
        return faults(forged(signed | {name: content}, key))

    assert "signature of the manifest is not valid" in faults(forged(edited))
    assert "report-en.pdf: This report is of a submitted version" in faults(stripped)
    assert "signed the checkpoint, but" in faults(forged(edited, key))
    assert "texts.json: These are not" in resigned("texts.json", signed["texts.json"].replace(b"None", b"Some"))
    assert "evidence files are not those" in resigned("evidence/0001-meter.txt", b"Another reading")
    assert "no longer holds" in resigned("audit.jsonl", b"".join(log[:-1]))
    assert "audit.jsonl: Event 2 is missing" in resigned("audit.jsonl", b"".join(log[:1] + log[2:]))


def test_a_signed_pack_passes_under_a_later_engine_that_only_adds_a_term_of_zero(signed, tmp_path, monkeypatch):
    def later_engine(dataset):
        result = calculate(dataset)
        slices = [replace(each, values={**each.values, "PE_new": Decimal(0)}) for each in result.slices]
        return replace(result, slices=slices)

    monkeypatch.setattr("reports.pack.recomputing.calculate", later_engine)
    monkeypatch.setattr("reports.pack.recomputing.ENGINE_VERSION", "later")

    assert faults_of(zipped(tmp_path / "pack.zip", signed)) == []


def test_a_pack_made_late_is_still_of_what_was_submitted(db, untypeset, tmp_path):
    publish(grid_factor("0.4"))
    period = make_ready(make_project(name="First name"), own_factor=None)
    owner, version = owner_of(period.project), submit(period)
    return_version(verifier_of(period.project), version, "Check February.")
    publish(grid_factor("0.9"))
    make_record(period.project, generation(date(2024, 2, 29)))
    change_project(owner, period.project, name="Second name")
    store_evidence(owner, period.project, ContentFile(b"late", "late.txt"), subject=period.subject)

    files = files_of(BytesIO(content(services.request_of_version(owner, version, "pack"))))

    assert faults_of(zipped(tmp_path / "pack.zip", files)) == []
    results = json.loads(files["results.json"])["results"]
    assert results[0]["credits"] == 400
    assert calculate(read_folder(tmp_path / "pack.zip")).summary()["results"] == results
    assert b"First name" in files["report-en.pdf"]
    assert not any("late" in name for name in files)


def test_a_later_period_rests_on_the_one_submitted_before(period, owner, untypeset, tmp_path):
    submit(period)
    later = create_period(owner, period.project, date(2024, 7, 1), date(2025, 6, 30))
    make_record(period.project, generation(date(2024, 7, 31), "300"))
    make_record(period.project, generation(date(2025, 1, 31), "200"))
    submit(later)
    (tmp_path / "pack.zip").write_bytes(content(ask(later, "pack")))

    verdict = check_pack(tmp_path / "pack.zip")

    assert verdict.holds, verdict
    assert any("2024-01-01 to 2024-06-30 are taken as submitted" in note for note in verdict.notes)
    assert json.loads(files_of(tmp_path / "pack.zip")["manifest.json"])["checkpoint"]["statement"]["credits"] == 250


def test_a_submitted_report_is_stored_once(period, untypeset, monkeypatch):
    submit(period)
    stored = content(document := ask(period, "report_en"))
    monkeypatch.setattr("reports.pdf.typesetting.typeset", lambda html, identifier: b"another release's layout")

    assert content(ask(period, "report_en")) == stored
    assert files_of(BytesIO(content(ask(period, "pack"))))["report-en.pdf"] == stored
    assert period.project.events.filter(subject=document.subject).count() == 1
    row = Document.objects.filter(pk=document.pk)
    for change in (lambda: row.update(state=State.WAITING), row.delete):
        with pytest.raises(DatabaseError), transaction.atomic():
            change()


def test_the_audit_finds_an_altered_document_and_no_pack_takes_it_in(period, untypeset):
    submit(period)
    document = made(ask(period, "report_th"))
    assert inspect_project(period.project) == []
    with default_storage.open(document.path, "wb") as file:
        file.write(b"altered")

    assert inspect_project(period.project) == [f"the file of {document.subject} (report_th) is missing or altered"]
    assert made(ask(period, "pack")).failure == Failure.STORE


def test_a_submission_and_an_opinion_queue_their_documents(
    period, untypeset, documents_follow_submission, django_capture_on_commit_callbacks
):
    with django_capture_on_commit_callbacks(execute=True):
        version = submit(period)
    assert set(version.documents.values_list("kind", "state")) == {(kind, "ready") for kind in CLAIM_KINDS}

    with django_capture_on_commit_callbacks(execute=True):
        give_opinion(verifier_of(period.project), version, "Fairly stated.")
    assert version.documents.filter(state=State.READY, basis="").count() == 6


def test_documents_that_nobody_asked_for_take_one_place_in_the_queue(period, documents_follow_submission):
    version = submit(period)

    services.want_next_final()
    services.want_next_final()

    assert version.documents.count() == 1


def test_the_catch_up_makes_what_was_never_announced(period, untypeset, documents_follow_submission, caught_up):
    version = submit(period)

    caught_up()

    assert version.documents.filter(state=State.READY).count() == 4


@pytest.mark.parametrize(
    ("state", "seconds", "then"), [("working", 11, "ready"), ("waiting", 11, "waiting"), ("waiting", 61, "ready")]
)
def test_the_catch_up_restarts_what_was_left(state, seconds, then, period, caught_up):
    document = ask(period, "workbook")
    Document.objects.update(state=state)
    aged(document, seconds=seconds)

    caught_up()

    assert Document.objects.get().state == then


def test_a_document_that_keeps_killing_its_worker_is_given_up_until_asked_for_again(period):
    document = ask(period, "workbook")
    Document.objects.update(state=State.WORKING, starts=4)

    assert (made(document).state, document.failure) == (State.FAILED, Failure.CRASHED)
    assert made(ask(period, "workbook")).is_ready


def test_a_final_document_outlasts_an_outage_of_the_file_store(period, untypeset, caught_up, monkeypatch):
    submit(period)
    document = ask(period, "workbook")
    with monkeypatch.context() as outage:
        outage.setattr(default_storage, "save", lambda *_: 1 / 0)
        states = [made(document).state for _ in range(5)]
    aged(document, minutes=6)

    caught_up()

    assert (states, document.failure) == (["waiting"] * 4 + ["failed"], Failure.STORE)
    assert Document.objects.get(pk=document.pk).is_ready


def test_old_drafts_go_with_their_files_and_do_not_hold_a_period(period, owner, django_capture_on_commit_callbacks):
    old = made(ask(period, "workbook"))
    write_report_texts(owner, period, changes="None.")
    new = made(ask(period, "workbook"))
    aged(old, days=2)

    with django_capture_on_commit_callbacks(execute=True):
        services.prune_drafts()
    assert [default_storage.exists(each.path) for each in (old, new)] == [False, True]

    with django_capture_on_commit_callbacks(execute=True):
        delete_period(owner, period)
    assert not default_storage.exists(new.path)


def test_findings_and_opinion_render_as_a_pdf(period, owner):
    version, verifier = submit(period), verifier_of(period.project)
    finding = raise_finding(verifier, period, "cl", "Which <b>meter</b>?", "\n".join(f"Line {n}." for n in range(120)))
    answer_finding(owner, finding, "มาตรวัดน้ำที่ต่ำกว่า")
    draft = pdf_text(content(services.request_of_version(owner, version, "opinion_en")))
    close_finding(verifier, finding, "Accepted.")
    give_opinion(verifier, version, "Fairly stated.")
    version.refresh_from_db()

    final = pdf_text(content(services.request_of_version(owner, version, "opinion_en")))

    for said in ("No opinion has been given", "Still open", "DRAFT"):
        assert said in draft
    assert all(f"Line {number}." in final for number in range(120))
    for said in ("500 tCO", "Fairly stated.", "F1 Which <b>meter</b>?", "มาตรวัดน้ำที่ต่ำกว่า", "Closed by the verifier"):
        assert said in final
    assert "DRAFT" not in final


def test_a_download_is_named_for_its_project_and_period(period, owner, client):
    change_project(owner, period.project, name='A/B "plant"')
    client.force_login(owner)
    made(ask(period, "workbook"))

    response = client.post(reverse("reports:draft", args=[period.project_id, period.pk, "workbook"]), follow=True)

    assert response.filename == 'A B "plant" 2024-01-01_2024-06-30 draft calculation.xlsx'
    assert b"".join(response.streaming_content).startswith(b"PK")
    assert client.post(reverse("reports:draft", args=[period.project_id, period.pk, "opinion_en"])).status_code == 404


def test_one_click_shows_progress_and_then_downloads(open_page):
    period = make_ready(make_project())
    page = open_page(owner_of(period.project))
    page.goto(period.get_absolute_url())

    with page.expect_download(timeout=120_000) as download:
        page.get_by_role("button", name="Calculation workbook (Excel)").click()
        page.locator("#documents progress").wait_for()

    assert download.value.path().read_bytes() == content(Document.objects.get())
    assert page.locator("#documents progress").count() == 0
