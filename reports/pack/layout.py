"""The names in a pack, and its manifest. Packs outlive releases, so a change here needs a new `FORMAT`."""

import hashlib
import json

from methodologies.engine.text import Json
from projects.audit.chain import canonical

FORMAT = "husk-pack/1"

MANIFEST = "manifest.json"
WORKBOOK = "calculation.xlsx"
RESULTS = "results.json"
TEXTS = "texts.json"
AUDIT_LOG = "audit.jsonl"
AUDIT_TABLE = "audit.csv"
PROJECT = "project/"
EVIDENCE = "evidence/"
EVIDENCE_INDEX = "evidence/index.csv"
REPORTS = {"th": "report-th.pdf", "en": "report-en.pdf"}
REQUIRED = (*REPORTS.values(), WORKBOOK, RESULTS, TEXTS, AUDIT_LOG, EVIDENCE_INDEX)


def report_identifier(inputs_digest: str, figures: object, *, signed: bool) -> bytes:
    """Ties a report to its run, and gives away a submitted one in a pack that was stripped of its signature."""
    digest = hashlib.sha256(canonical([inputs_digest, figures])).hexdigest()
    return f"husk-{'submitted' if signed else 'draft'}-{digest[:32]}".encode()


def manifest_digest(manifest: Json) -> str:
    """Covers all that the manifest says, the other files' digests included. It is what the site signs."""
    body = {name: value for name, value in manifest.items() if name not in ("digest", "signature")}
    return hashlib.sha256(canonical(body)).hexdigest()


def signed_words(digest: str) -> bytes:
    """Prefixed, so that this signature can stand for nothing else that the site's key signs."""
    return f"{FORMAT} {digest}".encode()


def json_bytes(content: object) -> bytes:
    return json.dumps(content, ensure_ascii=False, indent=2).encode(errors="replace") + b"\n"
