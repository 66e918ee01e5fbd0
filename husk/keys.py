"""The installation's keys, as files in the `keys` folder of its data directory."""

import os
import re
import secrets
from pathlib import Path

from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

from config.errors import CommandError
from husk.files import write_atomically

_PUBLIC_KEY = re.compile(r"-----BEGIN PUBLIC KEY-----.+?-----END PUBLIC KEY-----\n", re.DOTALL)


class Keys:
    def __init__(self, data: Path) -> None:
        self._secret_file = data / "keys" / "secret-key"
        self._signing_file = data / "keys" / "signing-key.pem"
        self._retired_file = data / "keys" / "retired-public-keys.pem"

    def secret_key(self) -> str:
        """Django's secret in an embedded installation, or "" before the first start."""
        return _read(self._secret_file)

    def signing_key(self) -> str:
        """The Ed25519 private key as PEM, or "" if there is none yet."""
        return _read(self._signing_file)

    def public_keys(self) -> list[str]:
        """The public half of the signing key, then of every earlier one, newest first, as PEM."""
        current = [self._public_half(key)] if (key := self.signing_key()) else []
        return list(dict.fromkeys(current + _PUBLIC_KEY.findall(_read(self._retired_file))))

    def create_missing(self) -> None:
        if not self.secret_key():
            write_atomically(self._secret_file, secrets.token_urlsafe(50).encode())
        if not self.signing_key():
            self.rotate()

    def rotate(self) -> None:
        key = Ed25519PrivateKey.generate().private_bytes(
            serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
        )
        self.adopt(key.decode(), [])

    def adopt(self, signing_key: str, public_keys: list[str]) -> None:
        """Sign with this key from now on. The old private key is gone, but no public key is ever forgotten."""
        self._public_half(signing_key)
        write_atomically(self._retired_file, "".join(dict.fromkeys(public_keys + self.public_keys())).encode())
        write_atomically(self._signing_file, signing_key.encode())

    def _public_half(self, pem: str) -> str:
        try:
            key = serialization.load_pem_private_key(pem.encode(), password=None)
        except (TypeError, ValueError):
            key = None
        if not isinstance(key, Ed25519PrivateKey):
            raise CommandError(f"{self._signing_file} must hold an unencrypted Ed25519 private key in PEM form.")
        encoding, form = serialization.Encoding.PEM, serialization.PublicFormat.SubjectPublicKeyInfo
        return key.public_key().public_bytes(encoding, form).decode()


def _read(path: Path) -> str:
    # Unlike Path.exists, this is false inside a closed home directory, where `husk pack` must still work.
    return path.read_text() if os.path.exists(path) else ""  # noqa: PTH110
