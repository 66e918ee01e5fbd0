"""What the proponent records of a verified period's way through TGO."""

from django.db import models

from verification.models.opinions import Opinion
from verification.models.sealed import Sealed


class Dispatch(Sealed):
    """That a verified period went to TGO."""

    opinion = models.OneToOneField(Opinion, models.PROTECT, related_name="dispatch")
    day = models.DateField()
    reference = models.CharField(max_length=200, blank=True)

    def __str__(self) -> str:
        return f"Dispatch of opinion {self.opinion_id}"

    @property
    def standing(self) -> "Dispatch | Amendment":
        return self.amendments.filter(issuance=None).order_by("id").last() or self


class Issuance(Sealed):
    dispatch = models.OneToOneField(Dispatch, models.PROTECT, related_name="issuance")
    day = models.DateField()
    credits = models.PositiveBigIntegerField()
    reference = models.CharField(max_length=200, blank=True)

    def __str__(self) -> str:
        return f"Issuance of {self.credits} credits"

    @property
    def standing(self) -> "Issuance | Amendment":
        return self.amendments.order_by("id").last() or self


class Amendment(Sealed):
    """What a dispatch, or its issuance if that is given, should have said. The newest stands."""

    dispatch = models.ForeignKey(Dispatch, models.PROTECT, related_name="amendments")
    issuance = models.ForeignKey(Issuance, models.PROTECT, null=True, related_name="amendments")
    day = models.DateField()
    credits = models.PositiveBigIntegerField(null=True)
    reference = models.CharField(max_length=200, blank=True)
    reason = models.TextField()

    def __str__(self) -> str:
        return f"Amendment {self.pk} of dispatch {self.dispatch_id}"
