from django.db import models

from methodologies.engine.plan_lines import PlanLine
from methodologies.engine.tables import Row
from projects.models import Project, User
from projects.revisions.encoding import decode


class PlannedLine(models.Model):
    """A line of a project's plan. It is no record, so it is edited in place; the audit log keeps its past."""

    project = models.ForeignKey(Project, models.PROTECT, related_name="plan_lines")
    table = models.CharField(max_length=50)
    values = models.JSONField()
    units = models.JSONField()
    first_year = models.PositiveSmallIntegerField(null=True)
    last_year = models.PositiveSmallIntegerField(null=True)
    once = models.BooleanField(default=False)
    samples = models.PositiveSmallIntegerField(default=1)

    class Meta:
        ordering = ("id",)

    def __str__(self) -> str:
        return f"{self.table} line {self.pk}"

    def as_line(self) -> PlanLine:
        row = Row(decode(self.project.definition.table(self.table), dict(self.values)), self.units)
        return PlanLine(self.table, row, self.first_year, self.last_year, self.once, self.samples)


class Advice(models.Model):
    """Where credits could be gained, as found for one version of a project. `gains` is null if the search crashed."""

    project = models.OneToOneField(Project, models.PROTECT, primary_key=True, related_name="advice")
    version = models.CharField(max_length=80)
    gains = models.JSONField(null=True)

    def __str__(self) -> str:
        return f"{self.project_id} at {self.version}"


class Reminder(models.Model):
    """That a person has been reminded of one thing due, so that they are not reminded of it again."""

    project = models.ForeignKey(Project, models.PROTECT, related_name="reminders")
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    key = models.CharField(max_length=64)

    class Meta:
        constraints = (models.UniqueConstraint(fields=["project", "user", "key"], name="one_reminder_of_a_thing"),)

    def __str__(self) -> str:
        return self.key
