from django.http import Http404, HttpResponse
from django.utils.http import content_disposition_header

from methodologies.engine.errors import InputError
from methodologies.engine.tables import Table
from projects.models import Project
from projects.revisions.ledger import find_table


def table_or_404(project: Project, name: str) -> Table:
    try:
        return find_table(project, name)
    except InputError:
        raise Http404 from None


XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def download(content: bytes, name: str, content_type: str) -> HttpResponse:
    disposition = content_disposition_header(as_attachment=True, filename=name) or ""
    return HttpResponse(content, content_type=content_type, headers={"Content-Disposition": disposition})
