"""The steps that move a period along, each a page with one form."""

from collections.abc import Callable

from django import forms
from django.contrib import messages
from django.forms import model_to_dict
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from calculations.selectors import standing_of
from calculations.selectors.readiness import readiness_from
from calculations.views.common import is_unchanged
from monitoring.models import MonitoringPeriod
from projects.access import Permission, ProjectRequest, project_view
from projects.forms.fields import errors_shown_in
from projects.models import Project
from projects.views.common import posted
from verification import services
from verification.forms import (
    DispatchCorrectionForm,
    DispatchForm,
    IssuanceCorrectionForm,
    IssuanceForm,
    OpinionForm,
    ReasonForm,
    SubmissionForm,
)
from verification.models import Dispatch, Issuance, Opinion, Version
from verification.selectors import findings_for, materiality_of
from verification.selectors.obstacles import obstacles_to
from verification.services.opinions import why_not_positive
from verification.views.common import totals_of, version_or_404


@project_view(Permission.SUBMIT)
def submit(request: ProjectRequest, project: Project, period_id: int) -> HttpResponse:
    period = get_object_or_404(project.periods, pk=period_id)
    form = SubmissionForm(posted(request))
    if form.is_valid():
        with errors_shown_in(form):
            version = services.submit_period(request.user, period, **form.cleaned_data)
            messages.success(request, _("The period is submitted, and the verifier has been told."))
            return redirect(version)
    standing = standing_of(project)
    if is_unchanged(request, standing.token):
        return HttpResponse(status=204)
    figures = standing.figures_of(period_id)
    context: dict[str, object] = {"period": period, "form": form, "standing": standing, "figures": figures}
    if figures and not period.is_locked:
        context |= {
            "obstacles": obstacles_to(project, readiness_from(project, figures)),
            "totals": totals_of(figures.slices),
            "findings": [finding for finding in findings_for(period) if finding.is_open],
            "previous": period.versions.last(),
        }
    return render(request, "verification/submit.html", context)


@project_view(Permission.VERIFY)
def send_back(request: ProjectRequest, project: Project, version_id: int) -> HttpResponse:
    version = version_or_404(project, version_id)
    return _step(request, "return", ReasonForm(posted(request)), services.return_version, version, version=version)


@project_view(Permission.SUBMIT)
def withdraw(request: ProjectRequest, project: Project, version_id: int) -> HttpResponse:
    version = version_or_404(project, version_id)
    return _step(request, "withdraw", ReasonForm(posted(request)), services.withdraw_version, version, version=version)


@project_view(Permission.VERIFY)
def opinion(request: ProjectRequest, project: Project, version_id: int) -> HttpResponse:
    version = version_or_404(project, version_id)
    context = {
        "version": version,
        "hindrance": why_not_positive(version.period),
        "materiality": materiality_of(version),
        "findings": [finding for finding in findings_for(version.period) if finding.is_open],
    }
    return _step(request, "opinion", OpinionForm(posted(request)), services.give_opinion, version, **context)


@project_view(Permission.SUBMIT)
def dispatch(request: ProjectRequest, project: Project, period_id: int) -> HttpResponse:
    period = get_object_or_404(project.periods, pk=period_id)
    form = DispatchForm(posted(request), initial={"day": timezone.localdate()})
    return _step(request, "dispatch", form, services.record_dispatch, period, period=period)


@project_view(Permission.SUBMIT)
def issuance(request: ProjectRequest, project: Project, period_id: int) -> HttpResponse:
    period = get_object_or_404(project.periods, pk=period_id)
    verified = Opinion.objects.filter(version__period=period, positive=True).values_list("credits", flat=True).first()
    form = IssuanceForm(posted(request), initial={"day": timezone.localdate(), "credits": verified})
    return _step(request, "issuance", form, services.record_issuance, period, period=period)


@project_view(Permission.SUBMIT)
def correct_dispatch(request: ProjectRequest, project: Project, period_id: int) -> HttpResponse:
    period = get_object_or_404(project.periods, pk=period_id)
    standing = get_object_or_404(Dispatch, opinion__version__period=period).standing
    form = DispatchCorrectionForm(posted(request), initial=model_to_dict(standing, exclude=["reason"]))
    heading = _("Correct the submission to TGO")
    return _step(request, "amendment", form, services.correct_dispatch, period, period=period, heading=heading)


@project_view(Permission.SUBMIT)
def correct_issuance(request: ProjectRequest, project: Project, period_id: int) -> HttpResponse:
    period = get_object_or_404(project.periods, pk=period_id)
    standing = get_object_or_404(Issuance, dispatch__opinion__version__period=period).standing
    form = IssuanceCorrectionForm(posted(request), initial=model_to_dict(standing, exclude=["reason"]))
    heading = _("Correct the credits issued")
    return _step(request, "amendment", form, services.correct_issuance, period, period=period, heading=heading)


def _step(
    request: ProjectRequest,
    template: str,
    form: forms.Form,
    service: Callable[..., object],
    target: Version | MonitoringPeriod,
    **context: object,
) -> HttpResponse:
    if form.is_valid():
        with errors_shown_in(form):
            service(request.user, target, **form.cleaned_data)
            messages.success(request, _("This is recorded, and the others have been told."))
            return redirect(target)
    return render(request, f"verification/{template}.html", {"form": form, "target": target, **context})
