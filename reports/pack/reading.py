"""Opening a pack from a stranger: within limits, and with nothing unpacked to disk."""

import hashlib
import json
import re
import zipfile
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from methodologies.engine.text import Json, Message
from methodologies.reading.formats.archives import damaged, refusing_damage
from methodologies.reading.limits import LARGEST_FILE, MEGABYTE, check_size, excerpt, refusal
from reports.pack import layout
from reports.zip_names import files_in_zip

MOST_FILES = 100_000
# How much larger than the zip its contents may be. Evidence hardly shrinks, so this does not limit it.
MOST_GROWTH = 2_000 * MEGABYTE
LARGEST_MANIFEST = 40 * MEGABYTE
_LARGEST_DIRECTORY = 40 * MEGABYTE
_DIGEST = re.compile("[0-9a-f]{64}")


class Pack:
    """Every method raises InputError, naming the file, for one that is damaged or too large."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        files = _seen_from_the_manifest(files_in_zip(archive))
        self._members, self.names = dict(files), Counter(name for name, _member in files)
        if layout.MANIFEST not in self.names:
            raise refusal(
                Message("This file is missing, so the zip is not a pack that can be checked."), layout.MANIFEST
            )
        self.manifest_bytes = self.read(layout.MANIFEST, LARGEST_MANIFEST)
        self.manifest = _manifest(self.manifest_bytes)

    @contextmanager
    def open(self, name: str) -> Iterator[IO[bytes]]:
        with refusing_damage(name):
            member = self._members[name]
            # The other methods unpack without regard to the stated size.
            if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise refusal(damaged(), name)
            with self._archive.open(member) as stream:
                yield stream

    def size(self, name: str) -> int:
        with refusing_damage(name):
            return self._members[name].file_size

    def read(self, name: str, most: int = LARGEST_FILE) -> bytes:
        check_size(self.size(name), name, most)
        return b"".join(self.blocks(name))

    def digest(self, name: str) -> str:
        digest = hashlib.sha256()
        for block in self.blocks(name):
            digest.update(block)
        return digest.hexdigest()

    def blocks(self, name: str) -> Iterator[bytes]:
        with self.open(name) as stream:
            while block := stream.read(MEGABYTE):
                yield block


def _seen_from_the_manifest(files: list[tuple[str, zipfile.ZipInfo]]) -> list[tuple[str, zipfile.ZipInfo]]:
    """Someone who unpacks a pack and zips it again often takes in the folder that holds it."""
    places = (name.rpartition("/") for name, _member in files)
    top = min((folder + slash for folder, slash, file in places if file == layout.MANIFEST), key=len, default="")
    return [(name.removeprefix(top) if name.startswith(top) else f"../{name}", member) for name, member in files]


@contextmanager
def open_pack(path: Path) -> Iterator[Pack]:
    if not path.is_file():
        raise refusal(Message("There is no such file. Give the pack's zip."), str(path))
    with path.open("rb") as file:
        with refusing_damage(path.name):
            archive = zipfile.ZipFile(_Sparing(file))
        if len(archive.infolist()) > MOST_FILES:
            raise refusal(Message("There are more than {most} files in this.", most=f"{MOST_FILES:,}"), path.name)
        if sum(each.file_size for each in archive.infolist()) > (most := path.stat().st_size + MOST_GROWTH):
            cause = Message("This file unpacks to more than the limit of {limit} MB.", limit=most // MEGABYTE)
            raise refusal(cause, path.name)
        yield Pack(archive)


class _Sparing:
    """zipfile reads a zip's whole directory at once, however many files that lists. This stops it beforehand."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file
        self.seek, self.tell, self.seekable = file.seek, file.tell, file.seekable

    def read(self, size: int = -1) -> bytes:
        if size > _LARGEST_DIRECTORY:
            raise ValueError("the directory is too large")
        return self._file.read(size)


def parse_json(content: bytes) -> Any:
    """None if it is not JSON."""
    try:
        return json.loads(content)
    except (ValueError, RecursionError):
        return None


def _manifest(content: bytes) -> Json:
    match manifest := parse_json(content):
        case {"format": str(other)} if other != layout.FORMAT:
            cause = Message("This release of Husk does not know the format {format}.", format=excerpt(other))
            raise refusal(cause, layout.MANIFEST)
        case {
            "format": str(),
            "project": str(),
            "status": "draft" | "submitted",
            "version": int() | None,
            "periods": list(),
            "engine_version": str(),
            "inputs_digest": str(),
            "files": dict(files),
            "library": list(),
            "own_factors": list(),
            "checkpoint": dict() | None,
            "digest": str(),
            "signature": {"public_key": str(), "value": str()} | None,
        } if all(map(_is_listing, files.values())):
            return dict(manifest)
    raise refusal(Message("This file is not as Husk wrote it."), layout.MANIFEST)


def _is_listing(entry: object) -> bool:
    match entry:
        case {"sha256": str(digest), "size": int()}:
            return bool(_DIGEST.fullmatch(digest))
    return False
