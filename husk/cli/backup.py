import argparse
from pathlib import Path

from config.errors import CommandError
from husk.backup.archive import write_backup
from husk.database import database


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="BACKUP.zip", help="a new file")


def run(arguments: argparse.Namespace) -> int:
    target = arguments.file
    if target.exists():
        raise CommandError(f"{target} exists. Choose another name.")
    if not target.parent.is_dir():
        raise CommandError(f"There is no folder {target.parent}.")
    with database():
        manifest = write_backup(target)
    print(f"Wrote {target}: {len(manifest['database']['tables'])} tables, {manifest['files']} files, the signing key.")
    print("It is not encrypted. Keep it as safe as the key itself.")
    return 0
