from django.urls import URLPattern, URLResolver, include, path

from calculations.views import applicability, folders
from calculations.views.portfolio import portfolio
from monitoring import urls as monitoring_urls
from monitoring.views.settings import project_settings
from projects import urls as projects_urls
from reports.plan_workbook import plan_workbook
from verification.views.inbox import home

handler500 = "config.outages.server_error"

# A route's name is public, so it stays in its namespace even if its view needs a higher app.
projects_patterns: list[URLPattern | URLResolver] = [
    *projects_urls.own_patterns,
    path("projects/<int:project_id>/settings/", project_settings, name="settings"),
]
monitoring_patterns: list[URLPattern | URLResolver] = [
    *monitoring_urls.own_patterns,
    path("projects/import/", folders.import_project, name="import_project"),
    path("projects/<int:project_id>/export/", folders.export_project, name="export_project"),
    path("projects/<int:project_id>/applicability/", applicability.applicability, name="applicability"),
]

urlpatterns = [
    path("accounts/", include("allauth.urls")),
    path("api/v1/", include("api.urls")),
    path("", home, name="home"),
    path("projects/", portfolio, name="portfolio"),
    path("projects/<int:project_id>/estimate/workbook.xlsx", plan_workbook, name="plan_workbook"),
    path("", include((projects_patterns, projects_urls.app_name))),
    path("", include((monitoring_patterns, monitoring_urls.app_name))),
    path("", include("calculations.urls")),
    path("", include("verification.urls")),
    path("", include("reports.urls")),
]
