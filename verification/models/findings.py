from django.db import models
from django.db.models.functions import Coalesce
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from projects.models import Evidence
from verification.models.sealed import Sealed
from verification.models.versions import Version


class FindingClass(models.TextChoices):
    """TGO's three classes, then the CDM's."""

    MATERIAL_MISSTATEMENT = "material_misstatement", _("Material misstatement")
    MISSTATEMENT = "misstatement", _("Misstatement")
    NONCONFORMITY = "nonconformity", _("Nonconformity")
    CAR = "car", _("Corrective action request (CAR)")
    CL = "cl", _("Clarification request (CL)")
    FAR = "far", _("Forward action request (FAR)")


class FindingQuerySet(models.QuerySet["Finding"]):
    def with_state(self, as_of: int | None = None) -> "FindingQuerySet":
        """Adds `is_open`, and `answered` if the proponent spoke last: now, or when `as_of` was the newest comment."""
        said = Comment.objects.filter(finding=models.OuterRef("pk")).order_by("-id")
        said = said if as_of is None else said.filter(id__lte=as_of)
        state = {
            "is_open": Coalesce(models.Subquery(said.values("leaves_open")[:1]), True),
            "answered": ~Coalesce(models.Subquery(said.values("by_verifier")[:1]), True),
        }
        return self.annotate(**state)


class Finding(Sealed):
    """Numbered through the project. It is open until its newest comment closes it."""

    version = models.ForeignKey(Version, models.PROTECT, related_name="findings")
    number = models.PositiveIntegerField()
    kind = models.CharField(max_length=30, choices=FindingClass)
    about = models.CharField(max_length=200)
    title = models.CharField(max_length=200)
    text = models.TextField()

    objects = FindingQuerySet.as_manager()

    is_open: bool
    answered: bool

    class Meta(Sealed.Meta):
        ordering = ("number",)
        constraints = (models.UniqueConstraint(fields=["project", "number"], name="finding_is_numbered_once"),)

    def __str__(self) -> str:
        return f"F{self.number}: {self.title}"

    def get_absolute_url(self) -> str:
        return reverse("verification:finding", args=[self.project_id, self.pk])

    @property
    def subject(self) -> str:
        return f"finding:{self.pk}"

    @property
    def looks_forward(self) -> bool:
        return self.kind == FindingClass.FAR


class Comment(Sealed):
    finding = models.ForeignKey(Finding, models.PROTECT, related_name="comments")
    action = models.CharField(max_length=10)  # answered, closed or reopened
    leaves_open = models.BooleanField()
    by_verifier = models.BooleanField()
    text = models.TextField()
    evidence = models.ForeignKey(Evidence, models.PROTECT, null=True, related_name="+")

    class Meta(Sealed.Meta):
        ordering = ("id",)

    def __str__(self) -> str:
        return self.text
