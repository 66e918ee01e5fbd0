"""Whether a file that was imported before is now being read to the same effect.

Mappings are not compared as they stand: a remembered one grows with each later file, and with each release.
"""

import hashlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache

from methodologies.engine.tables import Row, Table
from methodologies.reading.mapping import FileMapping
from methodologies.reading.reader import Reading
from monitoring.imports.tickets import restart_of
from monitoring.models import Batch, Record
from projects.models import RegisterEntry
from projects.revisions.encoding import encode

_Read = Callable[[FileMapping], Reading]


def repeated_batch(batches: Sequence[Batch], table: Table, mapping: FileMapping, read: _Read) -> Batch | None:
    """`batches` are the imports of the same bytes."""
    earlier = [(batch, FileMapping.from_json(batch.mapping)) for batch in batches]
    if same := next((batch for batch, own in earlier if own == mapping), None):
        return same

    @cache
    def now() -> tuple[Reading, bytes]:
        return (reading := read(mapping)), _digest(reading)

    for batch, own in earlier:
        reading, digest = now()
        # Rows that were left out for their tickets may be wanted once the numbers are said to start again.
        may_add = restart_of(own) != restart_of(mapping) and batch.added + batch.replaced < reading.count
        if reading.ok and not may_add and _gave(batch, table, own, mapping, read, digest):
            return batch
    return None


def _gave(batch: Batch, table: Table, own: FileMapping, mapping: FileMapping, read: _Read, digest: bytes) -> bool:
    reading = read(own)
    if _digest(reading) == digest and not reading.questions:
        return True
    if not reading.questions:
        return False
    # The reader has learnt to ask since. Today's answers stand in, if they give the rows that were stored then.
    if _digest(read(replace(own, answers=mapping.answers | own.answers))) != digest:
        return False
    model = Record if table.is_log else RegisterEntry
    stored = model.objects.filter(batch_id=batch.pk, id__gt=batch.above, id__lte=batch.last, original=None)
    return set(map(hash, _contents(stored.rows(table)))) <= set(map(hash, _contents(read(mapping))))


def _digest(reading: Reading) -> bytes:
    digest = hashlib.sha256()
    for block in reading.batches():
        digest.update(b"".join(block.file.encode() + content for content in _contents(block.rows())))
    return digest.digest()


def _contents(rows: Iterable[Row]) -> Iterator[bytes]:
    for values, units, _file, line in rows:
        yield b"%d%b%b" % (line, encode(values), encode({name: units[name] for name in units if name in values}))
