"""Where Husk's code, bundled files and data are. Importing this touches nothing on disk."""

import hashlib
import os
from pathlib import Path

import platformdirs

CODE_ROOT = Path(__file__).resolve().parent.parent
_INSTALLED_ASSETS = CODE_ROOT / "config" / "assets"
# Holds templates/, static/, locale/ and examples/.
ASSETS = _INSTALLED_ASSETS if _INSTALLED_ASSETS.is_dir() else CODE_ROOT

# In the embedded PostgreSQL.
DATABASE = "husk"
BROKER_DATABASE = "broker"
DATABASE_USER = "husk"
DATABASE_PORT = "5432"  # only part of the socket's file name: nothing listens on TCP


def data_directory() -> Path:
    return Path(os.environ.get("HUSK_DATA") or platformdirs.user_data_dir("husk")).expanduser().resolve()


def cache_directory() -> Path:
    """For downloaded programs. Root runs them as another user, so its cache is not in its closed home."""
    usual = "/var/cache/husk" if os.geteuid() == 0 else platformdirs.user_cache_dir("husk")
    return Path(os.environ.get("HUSK_CACHE") or usual).expanduser().resolve()


def runtime_directory(data: Path) -> Path:
    """A short, predictable place for one installation's socket, whose path may not pass about 100 bytes."""
    name = hashlib.sha256(os.fsencode(data)).hexdigest()[:16]
    return Path("/tmp") / f"husk-{os.geteuid()}-{name}"


def socket_directory(data: Path) -> Path:
    return runtime_directory(data) / "private" / "socket"


def connection_parameters(data: Path) -> dict[str, str]:
    return {"host": str(socket_directory(data)), "port": DATABASE_PORT, "user": DATABASE_USER}
