"""A project from each folder in `examples/`, with placeholder evidence and the texts that its reports need."""

from django.core.files.base import ContentFile

from calculations.services.folders import create_project_from
from husk.examples.accounts import Accounts
from husk.examples.reviews import leave_under_review, verify, verify_after_a_correction
from husk.paths import ASSETS
from methodologies.reading.folder import read_folder
from monitoring.services.periods import write_report_texts
from projects.models import Project, RegisterEntry, Role, User
from projects.services.evidence import store_evidence
from projects.services.members import add_member

_MAIN_EXAMPLE = "tver-02-02"
_REPORT_TEXTS = {
    "implementation_status": "Example text. The plant ran throughout the period, as its design document describes.",
    "changes": "Example text. Nothing has changed since registration.",
    "deviations": "Example text. Monitoring followed the registered plan.",
}
_DOCUMENTS = {"answers": "applicability study", "instruments": "calibration certificates", "factors": "factor sources"}


def load_projects(accounts: Accounts) -> None:
    """Each has three periods: the first ends up verified, the second under review, and the third stays open."""
    for folder in sorted((ASSETS / "examples").iterdir(), key=lambda each: (each.name != _MAIN_EXAMPLE, each.name)):
        project = create_project_from(accounts.proponent, read_folder(folder))
        add_member(accounts.proponent, project, accounts.verifier, Role.VERIFIER)
        _attach_documents(accounts.proponent, project)
        first, second, _open = project.periods.order_by("start")
        for period in (first, second):
            write_report_texts(accounts.proponent, period, **_REPORT_TEXTS)
        (verify_after_a_correction if folder.name == _MAIN_EXAMPLE else verify)(accounts, first)
        leave_under_review(accounts, second)


def _attach_documents(proponent: User, project: Project) -> None:
    for table, title in _DOCUMENTS.items():
        text = f"Example data. A real project would attach its {title} here.\n"
        for entry in RegisterEntry.objects.filter(project=project, table=table):
            file = ContentFile(text.encode(), name=f"Example {title}.txt")
            store_evidence(proponent, project, file, subject=entry.subject)
