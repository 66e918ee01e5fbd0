import secrets

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from projects.access import Permission, ProjectRequest, project_view, require
from projects.forms.fields import errors_shown_in
from projects.models import Project
from projects.views.common import page_of, posted
from verification.forms import MarkForm, SampleForm
from verification.models import Sample
from verification.selectors.samples import sampled_records, tally_of
from verification.services.desk import draw_sample, mark_record
from verification.views.common import version_or_404

_USUAL_SIZE = 25


@project_view(Permission.VIEW)
def samples(request: ProjectRequest, project: Project, version_id: int) -> HttpResponse:
    version = version_or_404(project, version_id)
    form = SampleForm(posted(request), initial={"seed": secrets.token_hex(3), "size": _USUAL_SIZE})
    if form.is_bound:
        require(request.user, project, Permission.VERIFY)
    if form.is_valid():
        with errors_shown_in(form):
            return redirect(draw_sample(request.user, version, **form.cleaned_data))
    drawn = [(each, tally_of(each)) for each in version.samples.select_related("author").prefetch_related("marks")]
    return render(request, "verification/samples.html", {"version": version, "form": form, "samples": drawn})


@project_view(Permission.VIEW)
def sample(request: ProjectRequest, project: Project, sample_id: int) -> HttpResponse:
    sample = get_object_or_404(Sample, project=project, pk=sample_id)
    sample.version = version_or_404(project, sample.version_id)
    form = MarkForm(posted(request))
    if form.is_bound:
        require(request.user, project, Permission.VERIFY)
    if form.is_valid():
        with errors_shown_in(form):
            given = form.cleaned_data
            mark_record(request.user, sample, given["revision"], agrees=given["mark"] == "tick", note=given["note"])
            return redirect(f"{request.get_full_path()}#record-{given['revision']}")
    page = page_of(request, sample.drawn, _USUAL_SIZE)
    context = {
        "version": sample.version,
        "sample": sample,
        "form": form,
        "tally": tally_of(sample),
        "page": page,
        "records": sampled_records(sample, dict(page.object_list)),
    }
    return render(request, "verification/sample.html", context)
