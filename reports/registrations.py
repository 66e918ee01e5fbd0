"""What this app adds to the ones below it."""

from django.db.models.signals import post_delete
from django.utils.translation import gettext_lazy as _

from monitoring.views.periods import period_panels
from projects.audit import inspection, wording
from projects.subjects import Kind, kinds
from reports import tasks
from reports.inspection import documents_match_log
from reports.models import Document
from reports.signals import document_waiting
from verification.signals import checkpoint_signed


def register() -> None:
    document_waiting.connect(tasks.on_document_waiting)
    checkpoint_signed.connect(tasks.on_review_step)
    post_delete.connect(tasks.on_document_deleted, Document)
    period_panels.append((30, "reports/period_downloads.html"))
    kinds["document"] = Kind(_("Document"), "reports:download")
    wording.actions["document.stored"] = _("Document stored")
    inspection.project_checks.append(documents_match_log)
