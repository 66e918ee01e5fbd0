from django.urls import path

from verification.views import versions

app_name = "verification"

urlpatterns = [
    path("projects/<int:project_id>/versions/<int:version_id>/", versions.version, name="version"),
    path("projects/<int:project_id>/findings/<int:finding_id>/", versions.version, name="finding"),
]
