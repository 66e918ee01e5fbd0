from django.db import models

from projects.models import Project


class Estimate(models.Model):
    """The emission reductions, in tCO2e, registered for the credited days of one calendar year."""

    project = models.ForeignKey(Project, models.PROTECT, related_name="estimates")
    year = models.PositiveSmallIntegerField()
    reductions = models.DecimalField(max_digits=18, decimal_places=3)

    class Meta:
        ordering = ("year",)
        constraints = (models.UniqueConstraint(fields=["project", "year"], name="one_estimate_a_year"),)

    def __str__(self) -> str:
        return f"{self.year}: {self.reductions}"
