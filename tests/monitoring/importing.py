"""Steps that the tests of importing again share."""

from django.core.files.base import ContentFile

from monitoring.selectors.records import log_rows, records_of
from monitoring.services.imports import import_file
from monitoring.services.uploads import start_upload
from tests.support.factories import owner_of

TICKETS = "date,ticket,category,route,mass [kg]\n"


def loads(*lines):
    """Each line is a date in 2024, a ticket and a mass."""
    parts = (line.split(",") for line in lines)
    return TICKETS + "".join(f"2024-{day},{ticket},husk,mills,{mass}\n" for day, ticket, mass in parts)


def load(project, text, table="deliveries", mapping=None, **choices):
    return import_file(owner_of(project), project, table, "scale.csv", text.encode(), mapping, **choices)


def send(project, text, table="deliveries"):
    return start_upload(owner_of(project), project, table, ContentFile(text.encode(), "scale.csv"))


def stored(project, column="mass", table="deliveries"):
    return [row.values.get(column) for row in log_rows(project, project.definition.table(table))]


def record_with(project, table="deliveries", **values):
    return records_of(project, table).get(**{f"values__{name}": value for name, value in values.items()})


def submit(client, upload, changes=None):
    """Sends the preview's form as it stands, with some changes."""
    form = client.get(upload.get_absolute_url()).context["form"]
    shown = {field.name: field.value() for field in form if field.value() not in (None, False) or field.name == "step"}
    response = client.post(upload.get_absolute_url(), shown | (changes or {}))
    upload.refresh_from_db()
    return response
