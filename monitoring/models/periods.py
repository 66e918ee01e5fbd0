import pgtrigger
from django.contrib.postgres.constraints import ExclusionConstraint
from django.contrib.postgres.fields import BigIntegerRangeField, DateRangeField, RangeOperators
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from methodologies.engine.periods import Period
from projects import display
from projects.models import Project
from projects.triggers import no_truncate


class PeriodStatus(models.TextChoices):
    OPEN = "open", pgettext_lazy("period status", "Open")
    SUBMITTED = "submitted", _("Submitted")
    RETURNED = "returned", _("Returned")
    VERIFIED = "verified", _("Verified")
    SENT = "sent", _("Sent to TGO")
    ISSUED = "issued", _("Credits issued")


UNLOCKED = (PeriodStatus.OPEN, PeriodStatus.RETURNED)
#: In the order in which a period passes through them, never to go back.
FINAL = (PeriodStatus.VERIFIED, PeriodStatus.SENT, PeriodStatus.ISSUED)
REPORT_TEXTS = ("implementation_status", "changes", "deviations")


def sql_array(statuses: tuple[PeriodStatus, ...]) -> str:
    return f"ARRAY[{', '.join(repr(status.value) for status in statuses)}]"


_GUARD = f"""
    IF OLD.status = ANY({sql_array(UNLOCKED)}) THEN
        RETURN COALESCE(NEW, OLD);
    END IF;
    IF TG_OP = 'DELETE' OR to_jsonb(NEW) - 'status' <> to_jsonb(OLD) - 'status' THEN
        RAISE EXCEPTION 'period % is locked: % is refused', OLD.id, TG_OP USING ERRCODE = 'restrict_violation';
    END IF;
    IF COALESCE(array_position({sql_array(FINAL)}, NEW.status::text), 0)
            < array_position({sql_array(FINAL)}, OLD.status::text) THEN
        RAISE EXCEPTION 'period % is verified and cannot go back', OLD.id USING ERRCODE = 'restrict_violation';
    END IF;
    RETURN NEW;
"""


def _closed_range(function: str, lower: str, upper: str, field: "models.Field[object, object]") -> models.Func:
    return models.Func(lower, upper, models.Value("[]"), function=function, output_field=field)


class PeriodQuerySet(models.QuerySet["MonitoringPeriod"]):
    def locked(self) -> "PeriodQuerySet":
        return self.exclude(status__in=UNLOCKED)


class MonitoringPeriod(models.Model):
    project = models.ForeignKey(Project, models.PROTECT, related_name="periods")
    start = models.DateField()
    end = models.DateField()
    status = models.CharField(max_length=10, choices=PeriodStatus, default=PeriodStatus.OPEN)
    implementation_status = models.TextField(blank=True)
    changes = models.TextField(blank=True)
    deviations = models.TextField(blank=True)

    objects = PeriodQuerySet.as_manager()

    class Meta:
        ordering = ("start",)
        constraints = (
            models.CheckConstraint(condition=models.Q(end__gte=models.F("start")), name="period_ends_after_start"),
            models.CheckConstraint(condition=models.Q(status__in=PeriodStatus.values), name="period_status_is_known"),
            # A range of one id stands in for equality, which GiST has only with the btree_gist extension.
            ExclusionConstraint(
                name="periods_do_not_overlap",
                expressions=[
                    (_closed_range("int8range", "project", "project", BigIntegerRangeField()), RangeOperators.OVERLAPS),
                    (_closed_range("daterange", "start", "end", DateRangeField()), RangeOperators.OVERLAPS),
                ],
            ),
        )
        triggers = (
            pgtrigger.Trigger(
                name="locked_period_stays",
                when=pgtrigger.Before,
                operation=pgtrigger.Update | pgtrigger.Delete,
                func=_GUARD,
            ),
            no_truncate(),
        )

    def __str__(self) -> str:
        return f"{display.day(self.start)} \N{EN DASH} {display.day(self.end)}"

    def get_absolute_url(self) -> str:
        return reverse("monitoring:period", args=[self.project_id, self.pk])

    @property
    def span(self) -> Period:
        return Period(self.start, self.end)

    @property
    def is_locked(self) -> bool:
        return self.status not in UNLOCKED

    @property
    def subject(self) -> str:
        return f"period:{self.pk}"
