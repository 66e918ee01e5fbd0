"""SIGKILL for a worker in the middle of its task. No scheduler runs: starting the worker again must be enough."""

from pypdf import PdfReader

from calculations.models import Run
from monitoring.models import Batch
from projects.models import AuditEvent
from reports.models import Kind, State
from reports.services import request_of_version
from tests.faults.holding import writes_held
from tests.faults.plant import Plant, meter_file
from tests.support.reviews import submit
from tests.verification.plant import make_period


def test_an_import_is_stored_once_or_not_at_all(site):
    plant = Plant(site.url)
    upload = plant.check_file(meter_file(15_000))

    # The batch is written after its rows, so the worker stops there with all of them copied and none committed.
    with writes_held(Batch) as wait_for_writer:
        assert plant.send(upload + "commit/").json()["state"] == "storing"
        wait_for_writer()
        site.services.children["bulk"].wait_or_kill(0)
    plant.assert_settles_at(added=0)

    site.services.revive()
    site.wait_until_idle()

    assert plant.get(upload).json()["state"] == "done"
    assert [batch.added for batch in Batch.objects.all()] == [15_000]
    plant.assert_settles_at(added=30_000)


def test_a_recalculation_shows_no_stale_total_and_is_done_again(site):
    plant = Plant(site.url)
    site.wait_until_idle()
    runs = Run.objects.count()

    with writes_held(Run) as wait_for_writer:
        assert plant.save(200).status == 201
        wait_for_writer()
        site.services.children["default"].wait_or_kill(0)
    assert plant.results() == {"state": "updating", "results": [], "checks": []}
    assert Run.objects.count() == runs

    site.services.revive()

    plant.assert_settles_at(added=200)
    assert Run.objects.count() == runs + 1


def test_a_report_is_stored_whole_and_logged_once(site):
    version = submit(make_period())
    plant = Plant(site.url, project=version.project)
    site.wait_until_idle()

    # The audit event comes last, when the PDF is in the store but not yet the version's.
    with writes_held(AuditEvent) as wait_for_writer:
        report = request_of_version(plant.member, version, Kind.REPORT_EN)
        wait_for_writer()
        site.services.children["bulk"].wait_or_kill(0)
    report.refresh_from_db()
    assert (report.state, report.sha256) == (State.WORKING, "")

    site.services.revive()
    site.wait_until_idle()

    report.refresh_from_db()
    assert (report.state, report.starts) == (State.READY, 2)
    with report.open() as pdf:
        assert version.project.name in PdfReader(pdf).pages[0].extract_text()
    assert version.project.events.filter(action="document.stored", subject=report.subject).count() == 1
    assert plant.faults() == []
