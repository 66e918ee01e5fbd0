from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from methodologies.engine.text import Json
from monitoring.models.batches import Batch
from projects.models import Project, User


class OnConflict(models.TextChoices):
    """What to do with a row of the file that Husk already holds with other values."""

    KEEP = "keep", _("Keep what Husk holds, and leave these rows out")
    REPLACE = "replace", _("Correct what Husk holds with the file's values")
    ADD = "add", _("They are different records: add them as well")


class UploadState(models.TextChoices):
    CHECKING = "checking", _("Being checked")
    CHECKED = "checked", _("Waiting for you")
    STORING = "storing", _("Being imported")
    DONE = "done", _("Imported")


WORKING = (UploadState.CHECKING, UploadState.STORING)


class Upload(models.Model):
    """A file on its way to becoming a batch. Until then it is no part of the project, nor of its history."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="uploads")
    table = models.CharField(max_length=60)
    name = models.CharField(max_length=255)
    size = models.PositiveBigIntegerField()
    path = models.CharField(max_length=200)
    # Who last asked for a step. The worker acts as this user.
    actor = models.ForeignKey(User, models.PROTECT, related_name="+")
    mapping = models.JSONField(null=True)
    on_conflict = models.CharField(max_length=10, choices=OnConflict, blank=True)
    # Whether rows of the file that someone withdrew are to be added again.
    bring_back = models.BooleanField(default=False, db_default=False)
    state = models.CharField(max_length=10, choices=UploadState, default=UploadState.CHECKING)
    # Rises with each request, so that neither a late worker nor an old page acts on a newer one.
    step = models.PositiveIntegerField(default=0)
    starts = models.PositiveSmallIntegerField(default=0)
    percent = models.PositiveSmallIntegerField(default=0)
    preview = models.JSONField(default=dict)
    batch = models.OneToOneField(Batch, models.PROTECT, null=True, related_name="+")
    updated_at = models.DateTimeField(auto_now=True)

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("monitoring:upload", args=[self.project_id, self.pk])

    @property
    def is_working(self) -> bool:
        return self.state in WORKING

    @property
    def effects(self) -> list[Json]:
        """The credits before and after the import, unless the project has changed since they were calculated."""
        return self.preview.get("effects", []) if self.preview.get("revision") == self.project.revision else []

    @property
    def is_ready(self) -> bool:
        """Whether the preview found rows to store, and nothing left to mend or decide."""
        seen = self.preview
        decided = self.on_conflict or not seen.get("conflicting")
        return bool(
            self.state == UploadState.CHECKED and seen.get("sound") and decided and seen["added"] + seen["replaced"]
        )
