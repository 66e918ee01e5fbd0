from django.urls import include, path

from calculations.views.portfolio import portfolio
from reports.plan_workbook import plan_workbook
from verification.views.inbox import home

handler500 = "config.outages.server_error"

urlpatterns = [
    path("accounts/", include("allauth.urls")),
    path("api/v1/", include("api.urls")),
    path("", home, name="home"),
    path("projects/", portfolio, name="portfolio"),
    path("projects/<int:project_id>/estimate/workbook.xlsx", plan_workbook, name="plan_workbook"),
    path("", include("projects.urls")),
    path("", include("monitoring.urls")),
    path("", include("calculations.urls")),
    path("", include("verification.urls")),
    path("", include("reports.urls")),
]
