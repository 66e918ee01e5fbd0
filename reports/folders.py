"""The claim of a project folder: a draft for all its periods."""

import hashlib
import os
from collections.abc import Iterator
from datetime import date
from functools import partial
from pathlib import Path
from typing import IO

from methodologies.engine.dataset import Dataset
from methodologies.engine.result import Result
from methodologies.reading.folder_contents import is_clutter
from reports.claim import Claim, EvidenceFile


def claim_of_folder(folder: Path, dataset: Dataset, result: Result, dated: date) -> Claim:
    evidence = list(_evidence_in(folder / "evidence"))
    return Claim(dataset, result, sorted(dataset.setup.periods), dated, evidence=evidence)


def _evidence_in(folder: Path) -> Iterator[EvidenceFile]:
    """A link is refused: in a folder from someone else, it could slip any file of this machine into the pack."""
    for path in [folder, *sorted(folder.rglob("*"))]:
        if any(map(is_clutter, path.relative_to(folder).parts)):
            continue
        if path.is_symlink():
            raise OSError(f"{path} is a link. Put the file itself in the evidence folder.")
        if path != folder and path.is_file():
            with path.open("rb") as file:
                digest = hashlib.file_digest(file, "sha256").hexdigest()
            name = os.fsencode(path.relative_to(folder).as_posix()).decode(errors="replace")
            yield EvidenceFile(name, digest, path.stat().st_size, partial(_open, path))


def _open(path: Path) -> IO[bytes]:
    return path.open("rb")
