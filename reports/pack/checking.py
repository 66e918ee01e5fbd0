"""Proving a pack: its digests, signatures and audit chain here, and its figures in `recomputing`."""

from collections.abc import Collection, Iterator
from functools import partial
from itertools import chain, islice
from pathlib import Path

from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PublicKey

from methodologies.engine.text import Json
from methodologies.reading.limits import MEGABYTE
from projects.audit.chain import Link, check_chain, read_chain
from projects.audit.checkpoints import check_checkpoint, fingerprint, is_signed
from reports.pack import layout
from reports.pack.agreement import report_faults, workbook_faults
from reports.pack.reading import Pack, open_pack, parse_json
from reports.pack.recomputing import figure_faults
from reports.pack.verdict import Verdict, reading
from verification.statements import digest_of

_MOST_BREAKS = 100
_LONGEST_EVENT = 40 * MEGABYTE


def check_pack(path: Path, trusted: Collection[str] = ()) -> Verdict:
    """`trusted` are keys or fingerprints, of which the signers must be. Raises InputError if this is no pack."""
    with open_pack(path) as pack:
        manifest = pack.manifest
        submitted = manifest["status"] == "submitted"
        status = f"submitted version {manifest['version']}" if submitted else "draft"
        verdict = Verdict(f"{manifest['project']}: {status}")
        changed = {name: fault for name in sorted({*pack.names, *_listed(manifest)}) if (fault := _change(pack, name))}
        verdict.check(
            f"The files are the {len(manifest['files'])} that the manifest lists",
            [*reading(layout.MANIFEST, _manifest_faults(pack)), *changed.values()],
        )
        if submitted or trusted or manifest["signature"] or manifest["checkpoint"]:
            faults = _signature_faults(pack, trusted, verdict.notes)
            verdict.check("The signatures are valid", reading(layout.MANIFEST, faults))
        else:
            verdict.notes.append("A draft is not signed. These checks show that it is consistent, not who made it.")
        if layout.AUDIT_LOG in pack.names:
            verdict.check("The audit log is unbroken", reading(layout.AUDIT_LOG, _chain_faults(pack)))
        if layout.RESULTS in pack.names:
            faults = figure_faults(pack, verdict.notes)
            verdict.check("The pack's own data gives its figures", reading(layout.RESULTS, faults))
        if not changed.keys() & {layout.RESULTS, layout.WORKBOOK, *layout.REPORTS.values()}:
            verdict.check(
                "The reports and the workbook are of the same calculation",
                [*reading(layout.RESULTS, report_faults(pack)), *reading(layout.WORKBOOK, workbook_faults(pack))],
            )
    return verdict


def _listed(manifest: Json) -> set[str]:
    return {*manifest["files"], *layout.REQUIRED}


def _change(pack: Pack, name: str) -> str:
    return next(reading(name, _file_faults(pack, name)), "")


def _file_faults(pack: Pack, name: str) -> Iterator[str]:
    listed = pack.manifest["files"].get(name)
    if not pack.names[name]:
        yield f"{name}: This file is missing."
    elif pack.names[name] > 1:
        yield f"{name}: The zip holds this file more than once."
    elif listed is None:
        if name != layout.MANIFEST:
            yield f"{name}: This file was added. The manifest does not list it."
    elif pack.size(name) != listed["size"] or pack.digest(name) != listed["sha256"]:
        yield f"{name}: This file was changed. Its digest is not the one in the manifest."


def _manifest_faults(pack: Pack) -> Iterator[str]:
    manifest = pack.manifest
    if layout.manifest_digest(manifest) != manifest["digest"] or layout.json_bytes(manifest) != pack.manifest_bytes:
        yield f"{layout.MANIFEST}: This file was changed after it was written."


def _signature_faults(pack: Pack, trusted: Collection[str], notes: list[str]) -> Iterator[str]:
    manifest = pack.manifest
    checkpoint, signature = manifest["checkpoint"], manifest["signature"]
    if not checkpoint or not signature:
        yield f"{layout.MANIFEST}: The pack is not signed."
        return
    if not _signs(signature, layout.manifest_digest(manifest)):
        yield f"{layout.MANIFEST}: The signature of the manifest is not valid."
        return
    if not is_signed(checkpoint):
        yield f"{layout.MANIFEST}: The signature of the checkpoint is not valid."
        return
    yield from _signer_faults(list(dict.fromkeys([checkpoint["public_key"], signature["public_key"]])), trusted, notes)
    statement = checkpoint["statement"]
    signed = {"status": "submitted", "periods": [statement["period"]]}
    signed |= {name: statement[name] for name in ("project", "version", "engine_version", "inputs_digest")}
    for name, value in signed.items():
        if manifest[name] != value:
            yield f"{layout.MANIFEST}: Its '{name}' is not what the checkpoint signed."
    if layout.TEXTS in pack.names and digest_of(parse_json(pack.read(layout.TEXTS))) != statement["texts_digest"]:
        yield f"{layout.TEXTS}: These are not the texts that the checkpoint signed."


def _signs(signature: Json, digest: str) -> bool:
    try:
        key = Ed25519PublicKey.from_public_bytes(bytes.fromhex(signature["public_key"]))
        key.verify(bytes.fromhex(signature["value"]), layout.signed_words(digest))
    except (InvalidSignature, ValueError):
        return False
    return signature == {"public_key": key.public_bytes_raw().hex(), "value": bytes.fromhex(signature["value"]).hex()}


def _signer_faults(keys: list[str], trusted: Collection[str], notes: list[str]) -> Iterator[str]:
    """Anyone can sign a manifest of their own around a true checkpoint, so a second key must be vouched for."""
    known = {"".join(each.lower().split()) for each in trusted}
    unknown = [fingerprint(key) for key in keys if not known & {key, fingerprint(key).replace(" ", "")}]
    if trusted:
        yield from (f"{layout.MANIFEST}: The key {each} signed this, and you did not name it." for each in unknown)
    elif len(keys) > 1:
        yield (
            f"{layout.MANIFEST}: The key {unknown[0]} signed the checkpoint, but {unknown[1]} signed the manifest. "
            "If the site changed its key in between, name both with --key."
        )
    else:
        notes.append(f"Signed by the key {unknown[0]}. Compare that with the site's, or name the site's with --key.")


def _chain_faults(pack: Pack) -> Iterator[str]:
    checkpoint = pack.manifest["checkpoint"]
    against_checkpoint = check_checkpoint(checkpoint, _links(pack)) if is_signed(checkpoint) else ()
    for fault in chain(islice(check_chain(_links(pack)), _MOST_BREAKS), against_checkpoint):
        yield f"{layout.AUDIT_LOG}: {fault[0].upper()}{fault[1:]}."


def _links(pack: Pack) -> Iterator[Link]:
    with pack.open(layout.AUDIT_LOG) as stream:
        yield from read_chain(iter(partial(stream.readline, _LONGEST_EVENT), b""))
