from django.db import models
from django.utils.translation import gettext_lazy as _

from verification.models.sealed import Sealed
from verification.models.versions import Version


class Assurance(models.TextChoices):
    REASONABLE = "reasonable", _("Reasonable assurance")
    LIMITED = "limited", _("Limited assurance")


class Opinion(Sealed):
    """A positive one verifies its version's credits, for good. A negative one verifies none and reopens the period."""

    version = models.OneToOneField(Version, models.PROTECT, related_name="opinion")
    positive = models.BooleanField()
    assurance = models.CharField(max_length=20, choices=Assurance)
    materiality = models.DecimalField(max_digits=5, decimal_places=2)  # per cent
    credits = models.PositiveBigIntegerField()
    text = models.TextField()
    # As they were called on that day.
    verifier_name = models.CharField(max_length=254)
    organisation_name = models.CharField(max_length=200)
    # The discussion up to this comment is what the opinion rests on.
    comment_watermark = models.PositiveBigIntegerField()
    checkpoint = models.JSONField()

    def __str__(self) -> str:
        return f"Opinion on version {self.version_id}"
