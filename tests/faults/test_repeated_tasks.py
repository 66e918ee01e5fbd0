"""A broker may deliver a task twice: one after the other, or to two workers at once."""

from django.conf import settings

from calculations import tasks
from calculations.models import Run
from monitoring.models import Batch, Upload
from monitoring.tasks import work_on_upload
from tests.faults.holding import writes_held
from tests.faults.plant import Plant, meter_file
from tests.support.figures import grid_factor, make_generator, publish


def test_an_import_delivered_again_while_it_runs_and_afterwards_is_stored_once(site):
    plant = Plant(site.url)
    upload = plant.check_file(meter_file(15_000))
    upload_id = Upload.objects.get().pk

    with writes_held(Batch) as wait_for_writer:
        plant.send(upload + "commit/")
        wait_for_writer()
        work_on_upload(upload_id)  # as a second worker would; it must leave, not wait
    work_on_upload.delay(upload_id)
    site.wait_until_idle()

    assert (Batch.objects.count(), Upload.objects.get().starts) == (1, 1)
    plant.assert_settles_at(added=30_000)


def test_two_workers_that_follow_the_same_new_factor_make_one_run_one_event_and_one_mail(site):
    plant = Plant(site.url, project=make_generator(own_factor=None))
    publish(grid_factor("0.4"))
    site.wait_until_idle()
    runs, events = Run.objects.count(), plant.project.events.filter(action="factor.applied")

    def mails():
        return sum(f"To: {plant.member.email}" in each.read_text() for each in settings.EMAIL_FILE_PATH.glob("*"))

    mails_before, events_before = mails(), events.count()

    with writes_held(Run) as wait_for_writer:
        publish(grid_factor("0.5"))
        wait_for_writer()
        tasks.follow_library.apply_async([plant.project.pk], queue="default")
        wait_for_writer(2)
    tasks.follow_library.delay(plant.project.pk)
    site.wait_until_idle()

    assert (Run.objects.count(), events.count(), mails()) == (runs + 1, events_before + 1, mails_before + 1)
    plant.assert_settles_at(added=0)
