from django.urls import include, path

from reports import views

app_name = "reports"

_of_a_project = [
    path("periods/<int:period_id>/documents/<slug:kind>/", views.draft, name="draft"),
    path("versions/<int:version_id>/documents/<slug:kind>/", views.of_version, name="of_version"),
    path("documents/<int:document_id>/", views.download, name="download"),
    path("documents/<int:document_id>/progress/", views.progress, name="progress"),
]

urlpatterns = [path("projects/<int:project_id>/", include(_of_a_project))]
