from typing import Any

import django_filters
from django.db.models import Q, QuerySet
from django.forms import HiddenInput
from django.utils.translation import gettext_lazy as _

from projects.audit.wording import action_label
from projects.forms.fields import DayField
from projects.models import AuditEvent


class DayFilter(django_filters.Filter):  # type: ignore[misc]
    field_class = DayField


class EventFilter(django_filters.FilterSet):  # type: ignore[misc]
    text = django_filters.CharFilter(label=_("Search"), method="search", max_length=200)
    action = django_filters.ChoiceFilter(label=_("What"), empty_label=_("Anything"))
    actor_email = django_filters.ChoiceFilter(label=_("Who"), empty_label=_("Anyone"))
    since = DayFilter("at", "date__gte", label=_("From"))
    until = DayFilter("at", "date__lte", label=_("To"))
    subject = django_filters.CharFilter(widget=HiddenInput, max_length=200)

    def __init__(self, data: Any, events: QuerySet[AuditEvent]) -> None:
        super().__init__(data, events)
        actions = events.order_by("action").values_list("action", flat=True).distinct()
        people = events.exclude(actor_email="").order_by("actor_email").values_list("actor_email", flat=True).distinct()
        self.filters["action"].extra["choices"] = [(action, action_label(action)) for action in actions]
        self.filters["actor_email"].extra["choices"] = [(email, email) for email in people]

    def search(self, events: QuerySet[AuditEvent], name: str, text: str) -> QuerySet[AuditEvent]:
        found = Q(subject=text) | Q(reason__icontains=text) | Q(before__icontains=text) | Q(after__icontains=text)
        return events.filter(found)
