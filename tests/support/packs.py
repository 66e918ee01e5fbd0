"""Reading packs and their PDFs, and altering packs as a careless or a dishonest person would."""

import hashlib
import json
import subprocess
import zipfile

from reports.pack import layout
from reports.pack.checking import check_pack
from tests.support.programs import require_program


def files_of(pack):
    with zipfile.ZipFile(pack) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def zipped(path, files):
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return path


def forged(files, key=None, **changes):
    """With the manifest changed, and all its digests made to fit. With `key`, signed anew."""
    manifest = json.loads(files["manifest.json"]) | changes
    manifest["files"] = {
        name: {"sha256": hashlib.sha256(content).hexdigest(), "size": len(content)}
        for name, content in files.items()
        if name != "manifest.json"
    }
    manifest["digest"] = layout.manifest_digest(manifest)
    if key:
        value = key.sign(layout.signed_words(manifest["digest"])).hex()
        manifest["signature"] = {"public_key": key.public_key().public_bytes_raw().hex(), "value": value}
    return files | {"manifest.json": layout.json_bytes(manifest)}


def faults_of(path, trusted=()):
    return [fault for outcome in check_pack(path, trusted).outcomes for fault in outcome.faults]


def pdf_text(content):
    """As Poppler gives it to someone who copies or searches, on one line."""
    taken = subprocess.run([require_program("pdftotext"), "-raw", "-", "-"], input=content, capture_output=True)
    assert taken.returncode == 0, taken.stderr
    return " ".join(taken.stdout.decode().split())
