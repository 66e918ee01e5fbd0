from datetime import date
from io import BytesIO

from django.core.files import File

from monitoring.services.periods import create_period
from projects import store
from reports.models import Document, State
from tests.access.matrix import MEMBERS, Route
from tests.support.reviews import make_ready, submit


def _period(world):
    return create_period(world.owner, world.project, date(2024, 1, 1), date(2024, 6, 30))


def _version(world):
    return submit(make_ready(world.project))


def _document(world):
    document = Document.objects.create(project=world.project, period=_period(world), kind="workbook", basis="earlier")
    document.sha256, document.state = store.keep(File(BytesIO(b"example")), document.path_for), State.READY
    document.save()
    return {"document_id": document.pk}


ROUTES = [
    Route("reports:draft", MEMBERS, "post", lambda world: {"period_id": _period(world).pk, "kind": "workbook"}),
    Route("reports:of_version", MEMBERS, "post", lambda world: {"version_id": _version(world).pk, "kind": "workbook"}),
    Route("reports:progress", MEMBERS, arguments=_document),
    Route("reports:download", MEMBERS, arguments=_document),
]
