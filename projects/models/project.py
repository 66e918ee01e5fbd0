from collections.abc import Iterable

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from methodologies.catalogue import find_methodology
from methodologies.engine.dataset import Setup
from methodologies.engine.methodology import Methodology
from methodologies.engine.periods import Period
from projects.models.people import Organisation, User

SETTINGS = (
    "name",
    "methodology",
    "version",
    "scale",
    "crediting_start",
    "crediting_years",
    "options",
    "sources",
    "details",
)


class Scale(models.TextChoices):
    MICRO = "micro", _("Micro")
    SMALL = "small", _("Small")
    LARGE = "large", _("Large")


class ProjectQuerySet(models.QuerySet["Project"]):
    def visible_to(self, user: User) -> "ProjectQuerySet":
        return self.filter(members__user=user)


class Project(models.Model):
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="projects")
    name = models.CharField(_("name"), max_length=200)
    methodology = models.CharField(_("methodology"), max_length=50)
    version = models.CharField(_("version"), max_length=20)
    scale = models.CharField(_("scale"), max_length=10, choices=Scale)
    crediting_start = models.DateField(_("start of the crediting period"))
    crediting_years = models.PositiveSmallIntegerField(_("length of the crediting period in years"))
    options = models.JSONField(default=dict, blank=True)
    # The emission sources that the project includes; null means those that have records.
    sources = models.JSONField(null=True, blank=True)
    # Text for the report's cover and first table, under the keys of `projects.details.DETAILS`.
    details = models.JSONField(default=dict, blank=True)
    # Rises with every change that can move the results. A run is current only at the same revision.
    revision = models.PositiveBigIntegerField(default=0)
    created_at = models.DateTimeField(auto_now_add=True)

    objects = ProjectQuerySet.as_manager()

    class Meta:
        ordering = ("name", "id")

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("calculations:overview", args=[self.pk])

    @property
    def subject(self) -> str:
        return f"project:{self.pk}"

    @property
    def definition(self) -> Methodology:
        return find_methodology(self.methodology, self.version)

    def setup(self, periods: Iterable[Period] = ()) -> Setup:
        return Setup(
            name=self.name,
            methodology=self.definition,
            scale=self.scale,
            crediting_start=self.crediting_start,
            crediting_years=self.crediting_years,
            periods=tuple(periods),
            options=self.options,
            sources=None if self.sources is None else tuple(self.sources),
            details=self.details,
        )

    def settings(self) -> dict[str, object]:
        """Everything that an owner can set, as the audit log records it."""
        return {name: getattr(self, name) for name in SETTINGS}
