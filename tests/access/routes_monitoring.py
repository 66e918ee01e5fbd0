from datetime import date

from django.core.files.base import ContentFile

from monitoring.services.imports import import_file
from monitoring.services.periods import create_period
from monitoring.services.registers import add_entries
from monitoring.services.uploads import start_upload
from tests.access.matrix import EDITORS, MEMBERS, OWNER, SIGNED_IN, Route
from tests.support.records import make_record, route

READINGS = b"date,energy [MWh]\n2024-02-29,10\n"


def table(world):
    return {"table_name": "generation"}


def record(world):
    return {"original_id": make_record(world.project).pk}


def entry(world):
    return {"original_id": add_entries(world.owner, world.project, "routes", [route()])[0].pk}


def period(world):
    return {"period_id": create_period(world.owner, world.project, date(2024, 1, 1), date(2024, 6, 30)).pk}


def batch(world):
    return {"batch_id": import_file(world.owner, world.project, "generation", "a.csv", READINGS).batch.pk}


def upload(world):
    return {"upload_id": start_upload(world.owner, world.project, "generation", ContentFile(READINGS, "a.csv")).pk}


ROUTES = [
    *(Route(f"monitoring:{name}", MEMBERS) for name in ("data", "applicability", "periods", "imports")),
    *(Route(f"monitoring:{name}", MEMBERS) for name in ("template", "export_project")),
    *(Route(f"monitoring:{name}", MEMBERS, arguments=table) for name in ("table", "totals", "export", "find")),
    *(Route(f"monitoring:{name}", EDITORS, arguments=table) for name in ("add", "grid")),
    Route("monitoring:record", MEMBERS, arguments=record),
    Route("monitoring:record_correct", EDITORS, arguments=record),
    Route("monitoring:record_withdraw", EDITORS, arguments=record),
    Route("monitoring:entry", MEMBERS, arguments=entry),
    Route("monitoring:entry_correct", EDITORS, arguments=entry),
    Route("monitoring:entry_withdraw", EDITORS, arguments=entry),
    Route("monitoring:applicability", EDITORS, method="post"),
    Route("monitoring:period_add", OWNER),
    Route("monitoring:period", MEMBERS, arguments=period),
    Route("monitoring:period", EDITORS, method="post", arguments=period),
    Route("monitoring:period_dates", OWNER, arguments=period),
    Route("monitoring:period_delete", OWNER, method="post", arguments=period),
    Route(
        "monitoring:imports",
        EDITORS,
        method="post",
        data=lambda world: {"table": "generation", "file": ContentFile(READINGS, "a.csv")},
    ),
    Route("monitoring:batch", MEMBERS, arguments=batch),
    Route("monitoring:batch", EDITORS, method="post", arguments=batch, data=lambda world: {"reason": "Wrong file"}),
    Route("monitoring:upload", EDITORS, arguments=upload),
    Route("monitoring:upload_progress", EDITORS, arguments=upload),
    Route("monitoring:upload_discard", EDITORS, method="post", arguments=upload),
    Route("monitoring:import_project", SIGNED_IN),
]
