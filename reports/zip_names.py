"""The files in a zip under their true names, whichever tool wrote it."""

import zipfile
from contextlib import suppress

_MARKED_AS_UTF8 = 0x800


def files_in_zip(archive: zipfile.ZipFile) -> list[tuple[str, zipfile.ZipInfo]]:
    """Without the entries that a tool may add for the folders."""
    named = ((_name(member), member) for member in archive.infolist())
    return [(name, member) for name, member in named if member.file_size or name.rpartition("/")[2]]


def _name(member: zipfile.ZipInfo) -> str:
    """Info-ZIP writes UTF-8 without saying so, Thai Windows its own code page, and PowerShell backslashes."""
    name = member.orig_filename
    if not member.flag_bits & _MARKED_AS_UTF8:
        written = name.encode("cp437")
        for encoding in ("utf-8", "cp874"):
            with suppress(UnicodeDecodeError):
                name = written.decode(encoding)
                break
    return name.replace("\\", "/").removeprefix("./")
