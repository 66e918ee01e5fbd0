import json
import os
import tempfile
import zlib
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from django.conf import settings
from django.core.management import call_command
from django.db import transaction
from django.utils import timezone

from config.errors import CommandError
from husk.backup import database, stored_files
from husk.keys import Keys

FORMAT = "husk-backup/1"

_MANIFEST = "manifest.json"
_SIGNING_KEY = "signing-key.pem"


def write_backup(target: Path) -> dict[str, Any]:
    """Write a backup that only its owner can read, and return its manifest. It gets its name only once complete."""
    if database.is_empty() or not settings.SIGNING_KEY:
        raise CommandError(f"There is no installation to back up: no tables, or no signing key in {settings.DATA_DIR}.")
    with tempfile.TemporaryDirectory(dir=target.parent, prefix=".husk-backup-") as folder:
        draft = Path(folder) / target.name
        with draft.open("wb") as file:
            with ZipFile(file, "w", ZIP_DEFLATED) as archive:
                # Rows first: a file is stored before the row that names it, so none that a row needs is missed.
                manifest = {
                    "format": FORMAT,
                    "created": timezone.now().isoformat(timespec="seconds"),
                    "database": database.dump(archive),
                    "files": stored_files.dump(archive),
                    "public_keys": settings.SIGNING_PUBLIC_KEYS,
                }
                archive.writestr(_SIGNING_KEY, settings.SIGNING_KEY)
                archive.writestr(_MANIFEST, json.dumps(manifest, indent=1))
            file.flush()
            os.fsync(file.fileno())
        draft.chmod(0o600)
        draft.replace(target)
    return manifest


def read_manifest(source: Path) -> dict[str, Any]:
    """Check every member's checksum, and return the manifest."""
    try:
        with ZipFile(source) as archive:
            manifest: dict[str, Any] = json.loads(archive.read(_MANIFEST))
            if manifest["format"] != FORMAT:
                raise CommandError(f"{source} is not a backup that this version of Husk can read.")
            files = sum(name.startswith("files/") for name in archive.namelist())
            for name in (_SIGNING_KEY, *(f"database/{table}" for table in manifest["database"]["tables"])):
                archive.getinfo(name)
            if archive.testzip() or files != manifest["files"]:
                raise BadZipFile
    except OSError as error:
        raise CommandError(f"Cannot read {source}: {error.strerror}.") from error
    except (BadZipFile, EOFError, KeyError, TypeError, ValueError, zlib.error) as error:
        raise CommandError(f"{source} is damaged, or is not a Husk backup.") from error
    return manifest


def restore_backup(source: Path, manifest: dict[str, Any]) -> None:
    if not database.is_empty():
        place = "Set HUSK_DATA to a new folder" if settings.EMBEDDED else "Point HUSK_DATABASE_URL at a new database"
        raise CommandError(f"The database is not empty, and a restore never overwrites. {place}.")
    with ZipFile(source) as archive, transaction.atomic():
        database.load(archive, manifest["database"])
        stored_files.load(archive)
        Keys(settings.DATA_DIR).adopt(archive.read(_SIGNING_KEY).decode(), manifest["public_keys"])
    call_command("migrate", verbosity=0, interactive=False)
