import argparse
from pathlib import Path

from django.conf import settings

from husk.backup.archive import read_manifest, restore_backup
from husk.database import database


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="BACKUP.zip")


def run(arguments: argparse.Namespace) -> int:
    manifest = read_manifest(arguments.file)
    with database():
        from husk.examples.accounts import deactivate_accounts  # uses models, so Django must be set up first

        restore_backup(arguments.file, manifest)
        print(f"Restored the backup of {manifest['created']}.")
        if not settings.EMBEDDED and (count := deactivate_accounts()):
            print(f"Switched off {count} example accounts: production has none.")
    return 0
