"""This site's signing key, and checkpoints of its chains."""

from collections.abc import Iterator, Mapping
from typing import Any, cast

from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey, Ed25519PublicKey
from cryptography.hazmat.primitives.serialization import load_pem_private_key, load_pem_public_key
from django.conf import settings

from projects.audit.checkpoints import sign_checkpoint
from projects.models import AuditEvent, Project


def links_of(project: Project | None, until: int | None = None) -> Iterator[dict[str, Any]]:
    """A project's chain, or the site's, from its first event up to the sequence number `until`."""
    events = AuditEvent.objects.filter(project=project).order_by("sequence")
    if until is not None:
        events = events.filter(sequence__lte=until)
    return (event.as_link() for event in events.iterator())


def make_checkpoint(project: Project | None, statement: Mapping[str, object]) -> dict[str, Any]:
    """Sign the chain as it stands. Inside a `change`, that is up to the event just logged."""
    head = AuditEvent.objects.filter(project=project).latest("sequence")
    return sign_checkpoint(signing_key(), head.as_link(), statement)


def signing_key() -> Ed25519PrivateKey:
    return cast(Ed25519PrivateKey, load_pem_private_key(settings.SIGNING_KEY.encode(), password=None))


def site_public_keys() -> list[str]:
    """As checkpoints name them: the current key first, then the retired ones."""
    keys = (cast(Ed25519PublicKey, load_pem_public_key(pem.encode())) for pem in settings.SIGNING_PUBLIC_KEYS)
    return [key.public_bytes_raw().hex() for key in keys]
