"""The long steps of an upload. Either may be started twice, or killed at any point and started again."""

import time
from collections.abc import Iterator
from contextlib import closing, contextmanager

from django.core.exceptions import PermissionDenied
from django.core.files.storage import default_storage
from django.db import DEFAULT_DB_ALIAS, connections, transaction
from django.db.models import F
from django.utils import timezone

from methodologies.engine.errors import InputError, Problem
from methodologies.engine.text import Message
from methodologies.reading.mapping import FileMapping
from monitoring.imports.files import OpenedFile, Progress
from monitoring.imports.preview import Preview, refusal
from monitoring.models import Upload, UploadState
from monitoring.models.uploads import WORKING
from monitoring.services.imports import import_file
from projects import store
from projects.audit.chain import plain
from projects.errors import Conflict, StoreUnavailable
from projects.locks import session_lock
from projects.revisions.ledger import find_table

_LOCK_SPACE = b"upld"
_MOST_STARTS = 4
_REPORT_EVERY_SECONDS = 0.5


def work_on(upload_id: int) -> None:
    with session_lock(_LOCK_SPACE, upload_id) as claimed:
        working = Upload.objects.filter(pk=upload_id, state__in=WORKING)
        upload = working.select_related("project", "actor").first() if claimed else None
        if upload is None:
            return
        if upload.starts >= _MOST_STARTS:
            _refuse(upload, Message("Husk could not finish with this file. Nothing was imported. Try again later."))
            return
        working.update(starts=F("starts") + 1)
        with _reporting(upload) as progress:
            try:
                (_store if upload.state == UploadState.STORING else _check)(upload, _content(upload), progress)
            except StoreUnavailable:
                _refuse(upload, Message("The file store is not answering. Nothing was imported. Try again shortly."))


def is_being_worked_on(upload_id: int) -> bool:
    with session_lock(_LOCK_SPACE, upload_id) as claimed:
        return not claimed


def _content(upload: Upload) -> bytes:
    with store.reading(f"upload {upload.pk}"), default_storage.open(upload.path, "rb") as stored:
        return bytes(stored.read())


def _check(upload: Upload, data: bytes, progress: Progress, *, changed: bool = False) -> None:
    try:
        file = OpenedFile(upload.project, find_table(upload.project, upload.table), upload.name, data, _mapping(upload))
        upload.mapping = plain(file.mapping.to_json())
        preview = Preview(file, upload.on_conflict, bring_back=upload.bring_back).make(progress)
    except InputError as error:
        preview = upload.preview | refusal(error.problems)
    # An answered question is asked no more, but its answer must stay open to change.
    questions = upload.preview.get("questions", {}) | preview.get("questions", {})
    _finish(
        upload,
        UploadState.CHECKED,
        mapping=upload.mapping,
        preview=preview | {"questions": questions, "changed": changed},
    )


def _store(upload: Upload, data: bytes, progress: Progress) -> None:
    counts = ("added", "replaced", "equal", "conflicting", "withdrawn")
    try:
        with transaction.atomic():
            imported = import_file(
                upload.actor,
                upload.project,
                upload.table,
                upload.name,
                data,
                _mapping(upload),
                on_conflict=upload.on_conflict,
                bring_back=upload.bring_back,
                progress=progress,
            )
            as_shown = all(getattr(imported, name) == upload.preview.get(name, 0) for name in counts)
            if as_shown:
                _finish(upload, UploadState.DONE, batch=imported.batch)
                transaction.on_commit(lambda: default_storage.delete(upload.path), robust=True)
                return
            transaction.set_rollback(True)
    except StoreUnavailable:
        raise
    except PermissionDenied:
        _refuse(upload, Message("Your role in this project does not allow this."))
        return
    except (InputError, Conflict):
        pass
    # The project changed after the preview. Nobody agreed to what the file would do now, so show that.
    upload.project.refresh_from_db()
    _check(upload, data, progress, changed=True)


def _mapping(upload: Upload) -> FileMapping | None:
    return FileMapping.from_json(upload.mapping) if upload.mapping else None


def _refuse(upload: Upload, cause: Message) -> None:
    _finish(upload, UploadState.CHECKED, preview=upload.preview | refusal((Problem(cause),)))


def _finish(upload: Upload, state: UploadState, **fields: object) -> None:
    Upload.objects.filter(pk=upload.pk, step=upload.step).update(state=state, updated_at=timezone.now(), **fields)


@contextmanager
def _reporting(upload: Upload) -> Iterator[Progress]:
    """Progress goes through a connection of its own, as nobody can see into the import's transaction."""
    due = time.monotonic() + _REPORT_EVERY_SECONDS
    with closing(connections.create_connection(DEFAULT_DB_ALIAS)) as aside:

        def report(share: float) -> None:
            nonlocal due
            if time.monotonic() >= due:
                due = time.monotonic() + _REPORT_EVERY_SECONDS
                with aside.cursor() as cursor:
                    cursor.execute(
                        "UPDATE monitoring_upload SET percent = %s WHERE id IN"
                        " (SELECT id FROM monitoring_upload WHERE id = %s FOR UPDATE SKIP LOCKED)",
                        [int(share * 100), upload.pk],
                    )

        yield report
