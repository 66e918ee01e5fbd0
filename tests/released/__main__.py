"""Write this version's backup, pack and public surface, for every later version to keep. The key is a throw-away."""

import argparse
import os
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import django
from django.conf import settings
from django.core.management import call_command

from husk.paths import CODE_ROOT, DATABASE
from husk.runtime.postgres import Postgres
from tests.released import RELEASES


def main():
    version = tomllib.loads((CODE_ROOT / "pyproject.toml").read_text())["project"]["version"]
    parser = argparse.ArgumentParser(prog="python -m tests.released", description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=RELEASES / version)
    folder = parser.parse_args().folder
    if folder.exists():
        parser.error(f"{folder} exists. What has been released never changes: raise the version in pyproject.toml.")
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.support.settings"  # a new data directory; tasks run at once
    django.setup()
    try:
        with Postgres(settings.DATA_DIR, durable=False) as postgres:
            postgres.create_database(DATABASE)
            call_command("migrate", verbosity=0)
            write_files(folder)
    finally:
        shutil.rmtree(settings.DATA_DIR)
    describe = [sys.executable, "-P", Path(__file__).with_name("surface.py"), CODE_ROOT]
    (folder / "surface.txt").write_bytes(subprocess.check_output(describe))
    print(f"Wrote backup.zip, pack.zip and surface.txt in {folder}")


def write_files(folder):
    from husk.backup.archive import write_backup
    from tests.released.installation import make_verified_project

    pack = make_verified_project().documents.get(kind="pack")
    with pack.open() as stored:
        folder.mkdir(parents=True)
        (folder / "pack.zip").write_bytes(stored.read())
    write_backup(folder / "backup.zip")


main()
