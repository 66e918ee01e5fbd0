import argparse

from cryptography.hazmat.primitives.serialization import Encoding, PublicFormat, load_pem_public_key

from config.errors import CommandError
from husk import paths
from husk.keys import Keys
from projects.audit.checkpoints import fingerprint


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("action", nargs="?", default="show", choices=["show", "create", "rotate"])


def run(arguments: argparse.Namespace) -> int:
    data = paths.data_directory()
    keys = Keys(data)
    if not keys.signing_key():
        if arguments.action != "create":
            raise CommandError(f"There is no signing key in {data / 'keys'}. `husk keys create` makes one.")
        keys.rotate()
    elif arguments.action == "rotate":
        keys.rotate()
        print("Restart the site and its workers to sign with the new key.")
    for position, pem in enumerate(keys.public_keys()):
        public_key = load_pem_public_key(pem.encode()).public_bytes(Encoding.Raw, PublicFormat.Raw).hex()
        print(f"{'retired' if position else 'current'}  fingerprint {fingerprint(public_key)}  key {public_key}")
    return 0
