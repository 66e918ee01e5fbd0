from datetime import timedelta

import psutil
from django.core.files.base import ContentFile
from django.db import connection, transaction
from django.utils import timezone

from monitoring.models import Batch, Record, Upload, UploadState
from monitoring.services import uploads
from projects.revisions.seals import check_seals
from tests.support.factories import owner_of
from tests.support.records import make_plant
from tests.support.waiting import wait_for


def is_blocked_on_batches():
    with connection.cursor() as cursor:
        cursor.execute("SELECT FROM pg_locks WHERE relation = 'monitoring_batch'::regclass AND NOT granted")
        return cursor.rowcount


def test_an_import_whose_worker_is_killed_is_stored_once(site, monkeypatch):
    plant = make_plant()
    text = "date,category,mass [kg]\n" + "2024-02-01,husk,5\n" * 1000
    upload = uploads.start_upload(owner_of(plant), plant, "deliveries", ContentFile(text.encode(), "a.csv"))
    monkeypatch.setattr(uploads, "LARGEST_AT_ONCE", 0)
    worker = psutil.Process(site.services.children["bulk"].pid)
    processes = [worker, *worker.children(recursive=True)]
    for process in processes:
        process.suspend()
    uploads.commit_upload(owner_of(plant), upload)

    # The batch is written after its rows, so the worker stops there with all of them copied and none committed.
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("LOCK monitoring_batch IN SHARE MODE")
        for process in processes:
            process.resume()
        wait_for(is_blocked_on_batches)
        for process in processes:
            process.kill()
    assert not Record.objects.exists()

    def caught_up():
        site.services.revive()
        Upload.objects.update(updated_at=timezone.now() - timedelta(minutes=1))
        uploads.catch_up()
        return Upload.objects.get().state == UploadState.DONE

    wait_for(caught_up)
    assert (Record.objects.count(), Batch.objects.count()) == (1000, 1)
    assert list(check_seals(plant, Record)) == []
