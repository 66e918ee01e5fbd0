"""The claim of a project folder: a draft for all its periods."""

import hashlib
import os
from collections.abc import Callable, Iterator
from datetime import date
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO

from methodologies.engine.dataset import Dataset
from methodologies.engine.result import Result
from methodologies.engine.validation import SETUP_FILE
from methodologies.reading.folder_contents import is_clutter
from methodologies.reading.formats.archives import open_archive, refusing_damage
from methodologies.reading.limits import MEGABYTE
from reports.claim import Claim, EvidenceFile
from reports.zip_names import files_in_zip

_EVIDENCE = "evidence"


def claim_of_folder(folder: Path, dataset: Dataset, result: Result, dated: date) -> Claim:
    """`folder` is whatever `read_folder` made the dataset from: a folder, its project.toml, or a zip of it."""
    home = folder.parent if folder.name == SETUP_FILE else folder
    evidence = list(_evidence_in_zip(home) if home.is_file() else _evidence_in(home / _EVIDENCE))
    return Claim(dataset, result, sorted(dataset.setup.periods), dated, evidence=evidence)


def _evidence_in(folder: Path) -> Iterator[EvidenceFile]:
    """A link is refused: in a folder from someone else, it could slip any file of this machine into the pack."""
    for path in [folder, *sorted(folder.rglob("*"))]:
        if any(map(is_clutter, path.relative_to(folder).parts)):
            continue
        if path.is_symlink():
            raise OSError(f"{path} is a link. Put the file itself in the evidence folder.")
        if path != folder and path.is_file():
            name = os.fsencode(path.relative_to(folder).as_posix()).decode(errors="replace")
            yield _described(name, path.stat().st_size, partial(_open, path))


def _evidence_in_zip(path: Path) -> Iterator[EvidenceFile]:
    archive = open_archive(path.read_bytes(), path.name)
    files = {PurePosixPath(name): member for name, member in files_in_zip(archive)}
    folder = next(each for each in files if each.name.lower() == SETUP_FILE).with_name(_EVIDENCE)
    for place in sorted(each for each in files if folder in each.parents):
        name, member = place.relative_to(folder), files[place]
        if not any(map(is_clutter, name.parts)):
            with refusing_damage(path.name):
                file = _described(str(name), member.file_size, partial(archive.open, member))
            yield file


def _described(name: str, size: int, open_file: Callable[[], IO[bytes]]) -> EvidenceFile:
    digest = hashlib.sha256()
    with open_file() as file:
        while block := file.read(MEGABYTE):
            digest.update(block)
    return EvidenceFile(name, digest.hexdigest(), size, open_file)


def _open(path: Path) -> IO[bytes]:
    return path.open("rb")
