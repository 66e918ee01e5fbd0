"""This app's part of `husk audit`: the library, the estimate and the explanations still say what was logged."""

from collections.abc import Iterator
from decimal import Decimal

from calculations.estimates import yearly_estimates
from calculations.models import PublishedFactor
from projects import store
from projects.models import AuditEvent, Project


def library_matches_log() -> Iterator[str]:
    logged = dict(AuditEvent.objects.filter(project=None, action="factor.published").values_list("subject", "after"))
    for published in PublishedFactor.objects.all():
        if logged.pop(published.subject, None) != published.facts():
            yield f"{published.subject} ({published.factor}) is not what was logged"
        elif not store.is_intact(published.document_sha256):
            yield f"the source document of {published.subject} is missing or altered"
    yield from (f"{subject} was logged, but is gone" for subject in logged)


def estimate_matches_log(project: Project) -> Iterator[str]:
    event = project.events.filter(action__startswith="estimate.").order_by("sequence").last()
    logged = (event and event.after) or {}
    if {int(year): Decimal(reductions) for year, reductions in logged.items()} != yearly_estimates(project):
        yield "the registered estimate is not what was logged"


def explanations_match_log(project: Project) -> Iterator[str]:
    events = project.events.filter(action="warning.explained").order_by("sequence").values_list("after", flat=True)
    held = project.explanations.order_by("id").values_list("key", "text")
    if [(after["key"], after["explanation"]) for after in events if after] != list(held):
        yield "the explanations of warnings are not what was logged"
