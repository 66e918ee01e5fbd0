"""Copying evidence, uploads and reports out of and into the file store, be it a folder or a bucket."""

import hashlib
import shutil
import tempfile
from collections.abc import Iterator
from zipfile import ZipFile

from django.core.files import File
from django.core.files.storage import default_storage

from config.errors import CommandError

_PREFIX = "files/"


def dump(archive: ZipFile) -> int:
    count = 0
    for name in _names(""):
        try:
            stored = default_storage.open(name)
        except FileNotFoundError:  # an upload cleared away since it was listed
            continue
        with stored, archive.open(_PREFIX + name, "w", force_zip64=True) as member:
            shutil.copyfileobj(stored, member)
        count += 1
    return count


def load(archive: ZipFile) -> None:
    """A file that the store already holds, as after an interrupted restore, is kept if it is the same."""
    for member in archive.namelist():
        if not member.startswith(_PREFIX):
            continue
        name = member.removeprefix(_PREFIX)
        with archive.open(member) as content, tempfile.TemporaryFile() as copy:
            shutil.copyfileobj(content, copy)
            copy.seek(0)
            if not default_storage.exists(name):
                default_storage.save(name, File(copy))
            elif _stored_digest(name) != hashlib.file_digest(copy, "sha256").digest():
                raise CommandError(f"The file store already holds a different {name}. Restore into an empty store.")


def _stored_digest(name: str) -> bytes:
    digest = hashlib.sha256()
    with default_storage.open(name) as stored:
        for chunk in stored.chunks():
            digest.update(chunk)
    return digest.digest()


def _names(folder: str) -> Iterator[str]:
    try:
        folders, files = default_storage.listdir(folder)
    except FileNotFoundError:  # nothing has been stored yet
        return
    yield from (folder + name for name in sorted(files))
    for name in sorted(folders):
        yield from _names(f"{folder}{name}/")
