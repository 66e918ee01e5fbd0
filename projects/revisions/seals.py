"""Holds the stored revisions against the digests in the audit log."""

import hashlib
from collections.abc import Iterator

from projects.models import AuditEvent, Project, Revision
from projects.revisions.appending import stored_line
from projects.revisions.seal_format import SEAL_FORMAT


def check_seals(project: Project, model: type[Revision]) -> Iterator[str]:
    """Say which revisions were changed, removed or added other than through a service."""
    revisions = model.objects.filter(project=project).order_by("id").iterator(chunk_size=5000)
    events = AuditEvent.objects.filter(project=project, after__seal__kind=model.kind).order_by("sequence")
    stored = next(revisions, None)
    for sequence, action, seal in events.values_list("sequence", "action", "after__seal"):
        digest, count = hashlib.sha256(), 0
        while stored and stored.pk <= seal["last"]:
            if stored.pk <= seal["above"]:
                yield _unlogged(stored)
            else:
                digest.update(stored_line(stored))
                count += 1
            stored = next(revisions, None)
        if count != seal["count"]:
            yield f"event {sequence} ({action}) wrote {seal['count']} {model.kind} revisions, but {count} are there"
        elif (written_in := seal.get("format", SEAL_FORMAT)) != SEAL_FORMAT:  # version 0.1.0 did not name it
            yield f"event {sequence} ({action}) is sealed in the format {written_in}, which this version cannot check"
        elif digest.hexdigest() != seal["digest"]:
            yield f"one of the {model.kind} revisions that event {sequence} ({action}) wrote was changed afterwards"
    while stored:
        yield _unlogged(stored)
        stored = next(revisions, None)


def _unlogged(stored: Revision) -> str:
    return f"{stored.subject} has a revision ({stored.pk}) that no event wrote"
