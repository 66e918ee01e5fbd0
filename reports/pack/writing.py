"""Writing a pack. The same claim and documents always give the same bytes."""

import hashlib
import json
import re
import zipfile
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import PurePosixPath
from typing import IO

from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey
from django.utils import translation

from methodologies.engine.text import Json
from methodologies.reading.export import folder_files
from projects.audit.chain import Link, export_chain, plain
from projects.audit.checkpoints import Checkpoint, public_key_of
from projects.audit.export import as_csv, inert_csv
from reports.claim import Claim, EvidenceFile
from reports.pack import layout
from reports.report import write_report
from reports.workbook import write_workbook
from verification.statements import library_used, own_factors

_BLOCK = 1 << 20
_UNSAFE_IN_A_NAME = re.compile(r'[<>:"/\\|?*\x00-\x1f\x7f\ud800-\udfff]')
# File systems allow 255 bytes, and a Thai letter takes three.
_LONGEST_STEM, _LONGEST_SUFFIX = 180, 24

#: What takes long to make, by its name in the pack.
DOCUMENTS: Mapping[str, Callable[[Claim], bytes]] = {
    **{name: partial(write_report, language=language) for language, name in layout.REPORTS.items()},
    layout.WORKBOOK: lambda claim: write_workbook(claim.dataset, claim.result, claim.status),
}


class EvidenceAltered(OSError):
    """An evidence file no longer has the digest that it was stored with."""


@dataclass(frozen=True)
class Seal:
    """What makes a pack that of a submitted version. `prose` is the text that the checkpoint covers."""

    checkpoint: Checkpoint
    prose: Mapping[str, object]
    key: Ed25519PrivateKey


def write_pack(
    file: IO[bytes],
    claim: Claim,
    *,
    document: Callable[[str], bytes] | None = None,
    links: Callable[[], Iterable[Link]] = tuple,
    seal: Seal | None = None,
) -> None:
    """`document` gives each of `DOCUMENTS` by name, in place of making it afresh. `links` gives the audit log."""
    with zipfile.ZipFile(file, "w") as archive:
        files = {
            name: _add(archive, name, [document(name) if document else write(claim)])
            for name, write in DOCUMENTS.items()
        }
        files |= {name: _add(archive, name, blocks) for name, blocks in _data(claim, links, seal)}
        for number, evidence in enumerate(claim.evidence, start=1):
            name = evidence_path(number, evidence)
            with evidence.open() as source:
                files[name] = _add(archive, name, iter(partial(source.read, _BLOCK), b""), evidence.size)
            if files[name]["sha256"] != evidence.sha256:
                raise EvidenceAltered(f"The evidence file {evidence.name} is not as it was stored.")
        _add(archive, layout.MANIFEST, [layout.json_bytes(_manifest(claim, files, seal))])


def evidence_path(number: int, file: EvidenceFile) -> str:
    """Numbered as in the report's index, and safe to unpack on any system."""
    name = PurePosixPath(_UNSAFE_IN_A_NAME.sub("_", file.name))
    stem, suffix = (
        part.encode()[:most].decode(errors="ignore")
        for part, most in ((name.stem, _LONGEST_STEM), (name.suffix, _LONGEST_SUFFIX))
    )
    return f"{layout.EVIDENCE}{number:04}-{stem}{suffix}".rstrip(". ")


def _data(
    claim: Claim, links: Callable[[], Iterable[Link]], seal: Seal | None
) -> Iterator[tuple[str, Iterable[bytes]]]:
    yield layout.RESULTS, [json.dumps(claim.result.summary(), indent=2).encode() + b"\n"]
    yield layout.TEXTS, [layout.json_bytes(seal.prose if seal else _prose(claim))]
    for name, content in folder_files(claim.dataset, library_used(claim.result)).items():
        yield layout.PROJECT + name, [content]
    yield layout.AUDIT_LOG, export_chain(links())
    yield layout.AUDIT_TABLE, _encoded(as_csv(links()))
    index = (
        (number, evidence_path(number, file), file.name, file.size, file.sha256, _subjects(file), file.note)
        for number, file in enumerate(claim.evidence, start=1)
    )
    headers = ("number", "path", "name", "bytes", "sha256", "attached_to", "note")
    yield layout.EVIDENCE_INDEX, _encoded(inert_csv(headers, index))


def _subjects(file: EvidenceFile) -> str:
    with translation.override("en"):
        return "; ".join(map(str, file.subjects))


def _encoded(lines: Iterable[str]) -> Iterator[bytes]:
    return (line.encode(errors="replace") for line in lines)


def _prose(claim: Claim) -> Json:
    """A draft's, in the form of a submitted version's. Only the site has texts, and it claims one period."""
    texts = next(iter(claim.texts.values()), {})
    return {"details": dict(claim.setup.details), "texts": dict(texts), "explanations": dict(claim.explanations)}


def _add(archive: zipfile.ZipFile, name: str, blocks: Iterable[bytes], expected_size: int = 0) -> Json:
    member = zipfile.ZipInfo(name)
    member.external_attr, member.compress_type, member.file_size = 0o644 << 16, zipfile.ZIP_DEFLATED, expected_size
    digest, size = hashlib.sha256(), 0
    with archive.open(member, "w") as target:
        for block in blocks:
            digest.update(block)
            size += target.write(block)
    return {"sha256": digest.hexdigest(), "size": size}


def _manifest(claim: Claim, files: Json, seal: Seal | None) -> Json:
    setup, result = claim.setup, claim.result
    manifest: Json = plain(
        {
            "format": layout.FORMAT,
            "project": setup.name,
            "methodology": {"name": setup.methodology.name, "version": setup.methodology.version},
            "status": "submitted" if seal else "draft",
            "version": claim.version,
            "date": claim.dated,
            "periods": list(claim.periods),
            "engine_version": result.engine_version,
            "inputs_digest": result.inputs_digest,
            "files": files,
            # These two tell the library's values in project/factors.csv from the project's own.
            "library": [value.to_json() for value in library_used(result)],
            "own_factors": own_factors(claim.dataset),
            "checkpoint": seal and seal.checkpoint,
        }
    )
    manifest["digest"] = layout.manifest_digest(manifest)
    manifest["signature"] = seal and {
        "public_key": public_key_of(seal.key),
        "value": seal.key.sign(layout.signed_words(manifest["digest"])).hex(),
    }
    return manifest
