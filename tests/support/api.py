"""A project with one of everything that the API can name."""

from datetime import date

from django.core.files.base import ContentFile

from calculations.services import recalculate
from monitoring.services.imports import import_file
from monitoring.services.periods import create_period
from monitoring.services.uploads import start_upload
from tests.support.factories import owner_of
from tests.support.records import make_record


def furnish(project):
    """The value of each parameter of the API's routes."""
    owner = owner_of(project)
    period = project.periods.first() or create_period(owner, project, date(2024, 1, 1), date(2024, 6, 30))
    record = make_record(project)
    batch = import_file(owner, project, "generation", "march.csv", b"date,energy [MWh]\n2024-03-31,90\n").batch
    upload = start_upload(owner, project, "generation", ContentFile(b"date,energy [MWh]\n2024-04-30,80\n", "april.csv"))
    return {
        "period_id": period.pk,
        "node_id": recalculate(project.pk).slices[0].nodes["ER"],
        "table_name": "generation",
        "record_id": record.pk,
        "import_id": upload.pk,
        "batch_id": batch.pk,
        "evidence_id": batch.evidence_id,
    }
