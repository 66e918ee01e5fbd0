"""Zip files from strangers, and the XML inside them, read as a stream and within limits."""

import io
import lzma
import re
import struct
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from xml.parsers import expat

from methodologies.engine.text import Message
from methodologies.reading.limits import LARGEST_UNPACKED, MEGABYTE, MOST_FILES, refusal

_BLOCK = 1 << 16
_ZERO = re.compile(r"\s*[-+]?(?:0+\.?0*|\.0+)(?:[eE][-+]?[0-9]+|[a-z]{2}|%)?\s*")
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, lzma.LZMAError, struct.error, expat.ExpatError),
    *(ValueError, LookupError, ArithmeticError, EOFError, OSError, RuntimeError),
)


def damaged() -> Message:
    return Message("This file is damaged, cut short or protected by a password.")


def encrypted() -> Message:
    return Message("This workbook is encrypted or protected by a password. Save a copy without the protection.")


def too_many_files() -> Message:
    return Message("There are more than {most} files in this.", most=f"{MOST_FILES:,}")


@contextmanager
def refusing_damage(file: str) -> Iterator[None]:
    try:
        yield
    except _DAMAGE as error:
        raise refusal(damaged(), file) from error


def open_archive(data: bytes, file: str) -> zipfile.ZipFile:
    """zipfile gives no more of a member than its stated size, so the stated sizes can be trusted."""
    if data.count(b"PK\x01\x02") > MOST_FILES:
        raise refusal(too_many_files(), file)
    with refusing_damage(file):
        archive = zipfile.ZipFile(io.BytesIO(data))
    members = archive.infolist()
    if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
        raise refusal(damaged(), file)
    if sum(member.file_size for member in members) > LARGEST_UNPACKED:
        cause = Message("This file unpacks to more than the limit of {limit} MB.", limit=LARGEST_UNPACKED // MEGABYTE)
        raise refusal(cause, file)
    return archive


def blocks(archive: zipfile.ZipFile, member: str, size: int = _BLOCK) -> Iterator[bytes]:
    with archive.open(member) as stream:
        while block := stream.read(size):
            yield block


def parse_xml(
    archive: zipfile.ZipFile,
    member: str,
    start: Callable[[str, dict[str, str]], None],
    end: Callable[[str], None] | None = None,
    text: Callable[[str], None] | None = None,
) -> Iterator[None]:
    """Calls the handlers, and pauses after each block so that the caller can pass on what they collected."""
    return parse_blocks(blocks(archive, member), start, end, text)


def parse_blocks(
    source: Iterable[bytes],
    start: Callable[[str, dict[str, str]], None],
    end: Callable[[str], None] | None = None,
    text: Callable[[str], None] | None = None,
    encoding: str | None = None,
) -> Iterator[None]:
    """As `parse_xml`, for XML that is not in a zip. `encoding` overrules the one that it declares."""
    parser = expat.ParserCreate(encoding)
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, text
    parser.StartDoctypeDeclHandler = _refuse_doctype
    fed = 0
    for block in source:
        parser.Parse(block)
        fed += len(block)
        if fed - parser.CurrentByteIndex > MEGABYTE:
            raise ValueError("a tag has no end")
        yield
    parser.Parse(b"", True)
    yield


def local_name(name: str) -> str:
    return name.rpartition(":")[2]


def is_true(attribute: str | None) -> bool:
    return attribute in ("1", "true", "True", "TRUE")


def is_zero(attribute: str | None) -> bool:
    """Of a number, or of a length such as `0.00cm`."""
    return bool(attribute and len(attribute) < 40 and _ZERO.fullmatch(attribute))


def _refuse_doctype(*declaration: object) -> None:
    raise ValueError("no spreadsheet declares entities")
