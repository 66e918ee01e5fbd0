from django.urls import include, path

from calculations.views.portfolio import portfolio

urlpatterns = [
    path("accounts/", include("allauth.urls")),
    path("api/v1/", include("config.api.urls")),
    path("", portfolio, name="home"),
    path("", include("projects.urls")),
    path("", include("monitoring.urls")),
    path("", include("calculations.urls")),
    path("", include("verification.urls")),
]
