"""Signed statements that a chain had a given hash at a given length. Whoever keeps one can later spot a rewrite."""

import hashlib
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey, Ed25519PublicKey

from projects.audit.chain import Link, canonical, plain

Checkpoint = Mapping[str, Any]

FORMAT = "husk-checkpoint/1"


def public_key_of(key: Ed25519PrivateKey) -> str:
    return key.public_key().public_bytes_raw().hex()


def fingerprint(public_key: str) -> str:
    """A short form of a public key, for people to compare."""
    digest = hashlib.sha256(bytes.fromhex(public_key)).hexdigest()
    return " ".join(digest[start : start + 4] for start in range(0, 32, 4))


def sign_checkpoint(key: Ed25519PrivateKey, head: Link, statement: Mapping[str, object]) -> dict[str, Any]:
    """Sign the chain up to `head`, together with whatever `statement` says (a period, digests of files)."""
    body = {
        "format": FORMAT,
        **{name: head[name] for name in ("chain", "sequence", "hash", "at")},
        "statement": plain(statement),
        "public_key": public_key_of(key),
    }
    return {**body, "signature": key.sign(canonical(body)).hex()}


def is_signed(checkpoint: Any) -> bool:
    """Whether this is a checkpoint as the key that it names signed it. It does not say whose key that is."""
    match checkpoint:
        case {"chain": str(), "sequence": int(), "hash": str(), "public_key": str(), "signature": str()}:
            body = {name: value for name, value in checkpoint.items() if name != "signature"}
            try:
                key = Ed25519PublicKey.from_public_bytes(bytes.fromhex(checkpoint["public_key"]))
                key.verify(bytes.fromhex(checkpoint["signature"]), canonical(body))
            except (InvalidSignature, ValueError):
                return False
            return bool(checkpoint.get("format") == FORMAT)
    return False


def check_checkpoint(checkpoint: Checkpoint, links: Iterable[Link]) -> Iterator[str]:
    """Say how a chain disagrees with a checkpoint. Only `check_chain` ties earlier events to the signed one."""
    if not is_signed(checkpoint):
        yield "the checkpoint's signature is not valid"
        return
    sequence = checkpoint["sequence"]
    signed = next((link for link in links if link["sequence"] == sequence), None)
    if signed is None:
        yield f"the checkpoint signs event {sequence}, which the log no longer holds"
    elif (signed["chain"], signed["hash"]) != (checkpoint["chain"], checkpoint["hash"]):
        yield f"the history up to event {sequence} is not the one that the checkpoint signed"
