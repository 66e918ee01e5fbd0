"""An import in steps: upload, check, revise the mapping, check again, store. Long steps run in the worker."""

import logging
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from functools import partial
from typing import Any

from django.core.files import File
from django.core.files.storage import default_storage
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from methodologies.reading.limits import check_size
from methodologies.reading.mapping import FileMapping
from monitoring.models import Upload, UploadState
from monitoring.models.uploads import WORKING
from monitoring.services.upload_work import is_being_worked_on, work_on
from monitoring.signals import upload_waiting
from projects.access import Permission, require
from projects.audit.chain import plain
from projects.errors import Conflict, StoreUnavailable
from projects.models import Project, User
from projects.revisions.ledger import find_table
from projects.services.evidence import clean_name

logger = logging.getLogger(__name__)

#: A file up to this size is dealt with at once, in the request.
LARGEST_AT_ONCE = 200_000
_SILENT_FOR = timedelta(seconds=20)
_KEPT_FOR = timedelta(days=7)


def start_upload(
    actor: User, project: Project, table_name: str, file: File[Any], mapping: FileMapping | None = None
) -> Upload:
    require(actor, project, Permission.ENTER_DATA)
    table, name = find_table(project, table_name), clean_name(file.name or "")
    check_size(file.size, name)
    size = file.size
    try:
        path = default_storage.save(f"uploads/{uuid.uuid4().hex}", File(file))
    except Exception as error:  # each storage backend has errors of its own
        logger.exception("The file store could not keep an upload.")
        raise StoreUnavailable(_("The file could not be stored, and nothing was saved. Try again shortly.")) from error
    stored = mapping and plain(mapping.to_json())
    return _set_going(
        project.uploads.create(table=table.name, name=name, size=size, path=path, actor=actor, mapping=stored)
    )


def revise_upload(
    actor: User, upload: Upload, mapping: FileMapping, on_conflict: str = "", *, bring_back: bool = False
) -> Upload:
    """Check the file again with another mapping, or another way to settle conflicts and withdrawn rows."""
    with _next_step(actor, upload, UploadState.CHECKING):
        upload.mapping, upload.on_conflict, upload.bring_back = plain(mapping.to_json()), on_conflict, bring_back
    return _set_going(upload)


def commit_upload(actor: User, upload: Upload) -> Upload:
    """Store what the preview of `upload.step` showed. Afterwards `state` says whether that is done yet."""
    with _next_step(actor, upload, UploadState.STORING):
        if not upload.is_ready:
            raise Conflict(_("This file is not ready to be imported."))
    return _set_going(upload)


def discard_upload(actor: User, upload: Upload) -> None:
    require(actor, upload.project, Permission.ENTER_DATA)
    with transaction.atomic():
        if not Upload.objects.filter(pk=upload.pk).exclude(state=UploadState.STORING).delete()[0]:
            raise Conflict(_("This file is already being imported."))
        transaction.on_commit(partial(default_storage.delete, upload.path), robust=True)


def catch_up() -> None:
    """Queue again what a lost message or a killed worker left, and forget old uploads."""
    now = timezone.now()
    for upload in Upload.objects.filter(state__in=WORKING, updated_at__lt=now - _SILENT_FOR):
        if not is_being_worked_on(upload.pk):
            Upload.objects.filter(pk=upload.pk).update(updated_at=now)
            _queue(upload.pk)
    for upload in Upload.objects.filter(updated_at__lt=now - _KEPT_FOR).exclude(state__in=WORKING):
        default_storage.delete(upload.path)
        upload.delete()


@contextmanager
def _next_step(actor: User, upload: Upload, state: UploadState) -> Iterator[None]:
    require(actor, upload.project, Permission.ENTER_DATA)
    with transaction.atomic():
        waiting = Upload.objects.select_for_update().filter(state=UploadState.CHECKED, step=upload.step)
        try:
            upload.refresh_from_db(from_queryset=waiting)
        except Upload.DoesNotExist:
            raise Conflict(_("This import has moved on since you opened the page. Look at it again.")) from None
        yield
        upload.actor, upload.state, upload.step, upload.starts, upload.percent = actor, state, upload.step + 1, 0, 0
        upload.save()


def _set_going(upload: Upload) -> Upload:
    if upload.size <= LARGEST_AT_ONCE:
        work_on(upload.pk)
        upload.refresh_from_db()
    else:
        # Robust: if the broker is away, the catch-up queues it later.
        transaction.on_commit(lambda: _queue(upload.pk), robust=True)
    return upload


def _queue(upload_id: int) -> None:
    upload_waiting.send(Upload, upload_id=upload_id)
