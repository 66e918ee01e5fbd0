"""Secrets for invitations and API tokens. They are random and long, so a plain digest is enough to keep them by."""

import hashlib
from secrets import token_urlsafe


def new_secret(prefix: str = "") -> str:
    return prefix + token_urlsafe(32)


def digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
