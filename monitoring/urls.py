from django.urls import URLPattern, URLResolver, include, path

from monitoring.models import Record
from monitoring.views import batches, folders, grid, imports, periods, rows, tables
from projects.models import RegisterEntry, Revision

app_name = "monitoring"


def _row_routes(prefix: str, model: type[Revision]) -> list[URLPattern]:
    return [
        path(f"{prefix}/<int:original_id>/", rows.detail, {"model": model}, name=model.kind),
        path(f"{prefix}/<int:original_id>/correct/", rows.correct, {"model": model}, name=f"{model.kind}_correct"),
        path(f"{prefix}/<int:original_id>/withdraw/", rows.withdraw, {"model": model}, name=f"{model.kind}_withdraw"),
    ]


_in_project = [
    path("data/", tables.data, name="data"),
    path("data/<slug:table_name>/", tables.table, name="table"),
    path("data/<slug:table_name>/totals/", tables.totals, name="totals"),
    path("data/<slug:table_name>/export/", tables.export, name="export"),
    path("data/<slug:table_name>/find/", tables.find, name="find"),
    path("data/<slug:table_name>/add/", rows.add, name="add"),
    path("data/<slug:table_name>/grid/", grid.grid, name="grid"),
    *_row_routes("records", Record),
    *_row_routes("entries", RegisterEntry),
    path("periods/", periods.periods, name="periods"),
    path("periods/add/", periods.add, name="period_add"),
    path("periods/<int:period_id>/", periods.period, name="period"),
    path("periods/<int:period_id>/dates/", periods.change_dates, name="period_dates"),
    path("periods/<int:period_id>/delete/", periods.delete, name="period_delete"),
    path("imports/", imports.imports, name="imports"),
    path("imports/<int:batch_id>/", batches.batch, name="batch"),
    path("uploads/<int:upload_id>/", imports.upload, name="upload"),
    path("uploads/<int:upload_id>/progress/", imports.progress, name="upload_progress"),
    path("uploads/<int:upload_id>/discard/", imports.discard, name="upload_discard"),
    path("template/", folders.template, name="template"),
]

# config.urls adds the pages of this namespace that need a higher app.
own_patterns: list[URLPattern | URLResolver] = [path("projects/<int:project_id>/", include(_in_project))]
