"""Bytes kept under their SHA-256, through Django's storage API."""

import hashlib
import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from django.core.files import File
from django.core.files.storage import default_storage
from django.db import connection, transaction
from django.utils.translation import gettext as _

from projects.errors import StoreUnavailable
from projects.models.evidence import storage_path

logger = logging.getLogger(__name__)

#: Gives the path for a digest.
Place = Callable[[str], str]


def keep(file: File[Any], place: Place = storage_path) -> str:
    """Store the bytes unless they are there already, and return their digest once they read back whole."""
    sha256 = _digest(file)
    with transaction.atomic():
        with connection.cursor() as cursor:
            # Two uploads of one file must not take each other's half-written copy for a damaged one.
            cursor.execute("SELECT pg_advisory_xact_lock(%s)", [int(sha256[:15], 16)])
        try:
            _write(file, sha256, place)
        except Exception as error:  # each storage backend has errors of its own
            logger.exception("The file store could not keep %s.", sha256)
            raise StoreUnavailable(
                _("The file could not be stored, and nothing was saved. Try again shortly.")
            ) from error
    return sha256


@contextmanager
def reading(what: str, told: str = "") -> Iterator[None]:
    """Log any failure to read `what`, and raise StoreUnavailable with the words that the user is `told`."""
    try:
        yield
    except Exception as error:  # each storage backend has errors of its own
        logger.exception("The file store could not give %s.", what)
        raise StoreUnavailable(told) from error


def is_intact(sha256: str, place: Place = storage_path) -> bool:
    path = place(sha256)
    if not default_storage.exists(path):
        return False
    with default_storage.open(path, "rb") as stored:
        return _digest(stored) == sha256


def _write(file: File[Any], sha256: str, place: Place) -> None:
    if is_intact(sha256, place):
        return
    path = place(sha256)
    default_storage.delete(path)  # what an interrupted write may have left
    file.seek(0)
    # Wrapped, or the storage would move an upload's temporary file from under the caller.
    default_storage.save(path, File(file))
    if not is_intact(sha256, place):
        raise OSError(f"{path} does not read back as written")


def _digest(file: File[Any]) -> str:
    digest = hashlib.sha256()
    for chunk in file.chunks():
        digest.update(chunk)
    return digest.hexdigest()
