"""The parts of a review that appear on other apps' pages."""

from django import template

from monitoring.models import MonitoringPeriod, PeriodStatus
from projects.models import Project
from verification.selectors import findings_for, findings_of, versions_of
from verification.selectors.subjects import find_subject

register = template.Library()

_IN_REVIEW = (PeriodStatus.SUBMITTED, PeriodStatus.RETURNED)


@register.filter
def in_review(period: MonitoringPeriod) -> bool:
    return period.status in _IN_REVIEW


@register.inclusion_tag("verification/period_review.html", takes_context=True)
def period_review(context: template.Context, period: MonitoringPeriod, *, named: bool = False) -> dict[str, object]:
    """A period's versions and findings, with its next step."""
    project = period.project = context["project"]
    return {
        "project": project,
        "can": context["can"],
        "period": period,
        "named": named,
        "versions": versions_of(project).filter(period=period).reverse(),
        "findings": findings_for(period),
    }


@register.inclusion_tag("verification/findings_about.html", takes_context=True)
def findings_about(
    context: template.Context, subject: str, period: MonitoringPeriod | None = None
) -> dict[str, object]:
    """With a link to raise another. A subject of no one period, such as a register entry, is of any under review."""
    project: Project = context["project"]
    periods = []
    if "verify" in context["can"]:
        newest = {each.period_id: each for each in versions_of(project).filter(period__status__in=_IN_REVIEW)}
        periods = [
            each.period for each in newest.values() if period in (None, each.period) and find_subject(each, subject)
        ]
    findings = findings_of(project).filter(about=subject)
    return {"project": project, "subject": subject, "periods": periods, "findings": findings}


@register.simple_tag
def first_in_review(project: Project) -> MonitoringPeriod | None:
    return project.periods.filter(status__in=_IN_REVIEW).first()
