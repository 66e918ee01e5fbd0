"""Django reads one binary catalogue. It is built from the .po files on first use, outside the installation."""

import atexit
import hashlib
import io
import shutil
import tempfile
from pathlib import Path

import platformdirs

from husk.files import write_atomically

_BINARY = Path("th", "LC_MESSAGES", "django.mo")


def compiled_locale_directory(locale: Path) -> Path:
    sources = sorted((locale / "th").glob("*.po"))
    digest = hashlib.sha256(b"\0".join(source.read_bytes() for source in sources)).hexdigest()[:16]
    directory = platformdirs.user_cache_path("husk") / "locale" / digest
    try:
        if not (directory / _BINARY).exists():
            write_atomically(directory / _BINARY, _compile(sources))
    except OSError:  # no home directory, or a read-only one
        directory = Path(tempfile.mkdtemp(prefix="husk-locale-"))
        atexit.register(shutil.rmtree, directory, ignore_errors=True)
        write_atomically(directory / _BINARY, _compile(sources))
    return directory


def _compile(sources: list[Path]) -> bytes:
    # Imported here, as most starts find the compiled file and need no Babel.
    from babel.messages.mofile import write_mo

    from husk.translations import catalogues

    merged = {phrase: thai for source in sources for phrase, thai in catalogues.read(source).items()}
    binary = io.BytesIO()
    write_mo(binary, catalogues.as_catalog(merged))
    return binary.getvalue()
