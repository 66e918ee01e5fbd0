from django.urls import URLPattern, URLResolver, include, path

from verification.views import comparison, desk, findings, inbox, samples, steps, versions

app_name = "verification"

_of_version = [
    path("", versions.version, name="version"),
    path("contents/", versions.contents, name="contents"),
    path("checkpoint.json", versions.version_checkpoint, name="version_checkpoint"),
    path("opinion/checkpoint.json", versions.opinion_checkpoint, name="opinion_checkpoint"),
    path("opinion/", steps.opinion, name="opinion"),
    path("return/", steps.send_back, name="return"),
    path("withdraw/", steps.withdraw, name="withdraw"),
    path("changes/", comparison.compare, name="compare"),
    path("inputs/", desk.influence, name="influence"),
    path("judgements/", desk.judgements, name="judgements"),
    path("samples/", samples.samples, name="samples"),
]

_within_project: list[URLPattern | URLResolver] = [
    path("review/", versions.review, name="review"),
    path("periods/<int:period_id>/submit/", steps.submit, name="submit"),
    path("periods/<int:period_id>/dispatch/", steps.dispatch, name="dispatch"),
    path("periods/<int:period_id>/issuance/", steps.issuance, name="issuance"),
    path("periods/<int:period_id>/dispatch/correct/", steps.correct_dispatch, name="correct_dispatch"),
    path("periods/<int:period_id>/issuance/correct/", steps.correct_issuance, name="correct_issuance"),
    path("periods/<int:period_id>/findings/new/", findings.raise_finding, name="raise_finding"),
    path("versions/<int:version_id>/", include(_of_version)),
    path("findings/<int:finding_id>/", findings.finding, name="finding"),
    path("samples/<int:sample_id>/", samples.sample, name="sample"),
]

urlpatterns = [
    path("inbox/", inbox.inbox, name="inbox"),
    path("projects/<int:project_id>/", include(_within_project)),
]
