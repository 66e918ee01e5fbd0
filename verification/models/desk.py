from django.db import models
from django.urls import reverse

from monitoring.models import MonitoringPeriod
from verification.models.sealed import Sealed
from verification.models.versions import Version


class Materiality(Sealed):
    """The verifier's own threshold for a period. The newest counts."""

    period = models.ForeignKey(MonitoringPeriod, models.PROTECT, related_name="thresholds")
    percent = models.DecimalField(max_digits=5, decimal_places=2)
    reason = models.TextField()

    def __str__(self) -> str:
        return f"{self.percent}%"


class Sample(Sealed):
    """`drawn` lists each record's revision id and its weight in tCO2e. `weight` is that of all `population` records."""

    version = models.ForeignKey(Version, models.PROTECT, related_name="samples")
    seed = models.CharField(max_length=40)
    size = models.PositiveSmallIntegerField()
    population = models.PositiveIntegerField()
    weight = models.CharField(max_length=60)
    drawn = models.JSONField()

    class Meta(Sealed.Meta):
        ordering = ("id",)

    def __str__(self) -> str:
        return f"Sample {self.seed} of version {self.version_id}"

    def get_absolute_url(self) -> str:
        return reverse("verification:sample", args=[self.project_id, self.pk])


class Mark(Sealed):
    """A tick or a flag on one revision of a sampled record. The newest counts."""

    sample = models.ForeignKey(Sample, models.PROTECT, related_name="marks")
    revision = models.BigIntegerField()
    agrees = models.BooleanField()
    note = models.CharField(max_length=500, blank=True)

    def __str__(self) -> str:
        return f"Mark on revision {self.revision}"
