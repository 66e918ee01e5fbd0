from django.db import models

from projects.models import Project


class DayRollup(models.Model):
    """One day of a log, rolled up. It is good while the day's marker stays. Losing one costs only time."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="+", db_index=False)
    table = models.CharField(max_length=60)
    day = models.DateField()
    marker = models.PositiveBigIntegerField()
    recipe = models.CharField(max_length=64)
    rollup = models.TextField()

    class Meta:
        constraints = (models.UniqueConstraint(fields=["project", "table", "day", "recipe"], name="one_rollup_a_day"),)

    def __str__(self) -> str:
        return f"{self.table} {self.day}"
