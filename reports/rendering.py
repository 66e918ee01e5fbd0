"""Making a document in the worker. The work may be started twice, or killed at any point and started again."""

import hashlib
import logging
from collections.abc import Callable
from contextlib import AbstractContextManager
from functools import partial
from tempfile import TemporaryFile
from typing import IO

from django.core.files import File
from django.db import InterfaceError, OperationalError
from django.db.models import F, Max
from django.utils import timezone

from projects import store
from projects.audit.signing import links_of, signing_key
from projects.errors import StoreUnavailable
from projects.locks import session_lock
from projects.writes import system_change
from reports.claim import Claim
from reports.models import FILE_NAMES, OPINION_KINDS, UNFINISHED, Document, Failure, Kind, State
from reports.opinion import write_opinion
from reports.pack.writing import DOCUMENTS, EvidenceAltered, Seal, write_pack
from reports.site_claims import NoFigures, draft_claim, submitted_claim
from verification.selectors import prose_of

logger = logging.getLogger(__name__)

MOST_STARTS = 4
_KINDS_BY_NAME = {name: kind for kind, name in FILE_NAMES.items()}


def render(document_id: int) -> None:
    with _lock(document_id) as held:
        if held:
            _attempt(document_id)


def is_being_rendered(document_id: int) -> bool:
    with _lock(document_id) as held:
        return not held


def _lock(document_id: int, *, wait: bool = False) -> AbstractContextManager[bool]:
    return session_lock(b"docs", document_id, wait=wait)


def _attempt(document_id: int) -> None:
    unfinished = Document.objects.filter(pk=document_id, state__in=UNFINISHED)
    document = unfinished.select_related("project", "period__project", "version").first()
    if document is None:
        return
    if document.starts >= MOST_STARTS:
        _update(document, state=State.FAILED, failure=document.failure or Failure.CRASHED)
        return
    _update(document, state=State.WORKING, percent=5, starts=F("starts") + 1)
    try:
        _make(document)
    except (OperationalError, InterfaceError):
        raise  # The database is away. The catch-up tries again.
    except NoFigures:
        _update(document, state=State.FAILED, failure=Failure.NO_FIGURES)
    except (StoreUnavailable, EvidenceAltered):
        logger.exception("Document %s met a fault of the file store", document_id)
        _update(document, state=State.WAITING, percent=0, failure=Failure.STORE)
    except Exception:
        logger.exception("Document %s could not be made", document_id)
        _update(document, state=State.FAILED, failure=Failure.CRASHED)


def _update(document: Document, **fields: object) -> bool:
    unstored = Document.objects.filter(pk=document.pk).exclude(state=State.READY)
    return bool(unstored.update(updated_at=timezone.now(), **fields))


def _make(document: Document, claim: Claim | None = None) -> None:
    with TemporaryFile() as file:
        _write(document, file, claim)
        document.size = file.tell()
        document.sha256 = store.keep(File(file), document.path_for)
    with system_change(document.project) as write:
        facts = {"sha256": document.sha256, "size": document.size}
        if _update(document, state=State.READY, percent=100, failure="", **facts) and document.is_final:
            write.log("document.stored", subject=document.subject, after=document.facts(), affects_results=False)


def _write(document: Document, file: IO[bytes], claim: Claim | None) -> None:
    version = document.version
    if version and document.kind in OPINION_KINDS:
        file.write(write_opinion(version, document.kind.removeprefix("opinion_"), final=document.is_final))
        return
    claim = claim or (submitted_claim(version) if version else draft_claim(document.period))
    _update(document, percent=15)
    if document.kind != Kind.PACK:
        file.write(DOCUMENTS[FILE_NAMES[document.kind]](claim))
        return
    if version:
        seal, until = Seal(version.checkpoint, prose_of(version), signing_key()), version.checkpoint["sequence"]
    else:
        seal, until = None, document.project.events.aggregate(newest=Max("sequence"))["newest"] or 0
    links = partial(links_of, document.project, until)
    write_pack(file, claim, document=_parts(document, claim), links=links, seal=seal)


def _parts(pack: Document, claim: Claim) -> Callable[[str], bytes]:
    """A version's pack holds its stored documents. A draft's are made afresh, so that all come from one run."""

    def part(name: str) -> bytes:
        content = _stored_part(pack, _KINDS_BY_NAME[name], claim) if pack.is_final else DOCUMENTS[name](claim)
        _update(pack, percent=F("percent") + 75 // len(DOCUMENTS))
        return content

    return part


def _stored_part(pack: Document, kind: str, claim: Claim) -> bytes:
    document, _new = Document.objects.get_or_create(
        project=pack.project, period=pack.period, version=pack.version, kind=kind, basis=""
    )
    with _lock(document.pk, wait=True):
        document.refresh_from_db()
        if not document.is_ready:
            _make(document, claim)
            document.refresh_from_db()
    with document.open() as stored:
        content = stored.read()
    if hashlib.sha256(content).hexdigest() != document.sha256:
        logger.error("%s is not as it was stored.", document.path)
        raise StoreUnavailable
    return content
