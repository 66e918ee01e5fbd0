from decimal import Decimal

from django.db import models

from methodologies.engine.factors import FactorValue
from projects.models import Project, User
from projects.triggers import append_only


class PublishedFactor(models.Model):
    """A value that an administrator added to the library. It is never edited: a later one supersedes it."""

    factor = models.CharField(max_length=100)
    key = models.CharField(max_length=100, blank=True)
    year = models.PositiveSmallIntegerField(null=True, blank=True)
    until = models.PositiveSmallIntegerField(null=True, blank=True)
    # Text, so that the digits stay exactly as the source prints them.
    value = models.CharField(max_length=100)
    unit = models.CharField(max_length=40, blank=True)
    # These three are as in FactorValue: a blank one sets no limit.
    methodology = models.CharField(max_length=50, blank=True)
    version = models.CharField(max_length=50, blank=True, default="", db_default="")
    belongs_to = models.CharField(max_length=200, blank=True, default="", db_default="")
    status = models.CharField(max_length=20)
    source = models.CharField(max_length=500)
    document_name = models.CharField(max_length=255)
    document_sha256 = models.CharField(max_length=64)
    published_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    published_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ("id",)
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.factor} = {self.value} {self.unit}"

    def as_value(self) -> FactorValue:
        return FactorValue(
            self.factor,
            self.key,
            self.year,
            Decimal(self.value),
            self.unit,
            self.source,
            self.status,
            self.until,
            self.methodology,
            reference=str(self.pk),
            version=self.version,
            belongs_to=self.belongs_to,
        )

    @property
    def subject(self) -> str:
        return f"factor:{self.pk}"

    def facts(self) -> dict[str, object]:
        """What the site's audit chain says of it."""
        return self.as_value().to_json() | {"document": self.document_name, "sha256": self.document_sha256}


class FactorDraft(models.Model):
    """A value on its way to the library, while its effect is looked at. It holds for one state of the library."""

    value = models.JSONField()
    document_name = models.CharField(max_length=255)
    document_sha256 = models.CharField(max_length=64)
    library_watermark = models.PositiveBigIntegerField()
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return str(self.value["factor"])

    def as_value(self) -> FactorValue:
        return FactorValue.from_json(self.value)


class FactorTrial(models.Model):
    """What a draft would do to one project's open periods. `effects` is null until that has been calculated."""

    draft = models.ForeignKey(FactorDraft, models.CASCADE, related_name="trials")
    project = models.ForeignKey(Project, models.CASCADE, related_name="+")
    effects = models.JSONField(null=True)
    failed = models.BooleanField(default=False)

    def __str__(self) -> str:
        return f"{self.draft_id} on {self.project_id}"
