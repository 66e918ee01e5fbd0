from typing import IO

from django.core.files.storage import default_storage
from django.db import models
from django.urls import reverse

from projects.models.people import User
from projects.models.project import Project
from projects.triggers import append_only


def storage_path(sha256: str) -> str:
    return f"evidence/{sha256[:2]}/{sha256}"


class Evidence(models.Model):
    """A file that a project holds. Its bytes are stored once, under their SHA-256."""

    project = models.ForeignKey(Project, models.PROTECT, related_name="evidence")
    sha256 = models.CharField(max_length=64)
    name = models.CharField(max_length=255)
    size = models.PositiveBigIntegerField()
    uploaded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    uploaded_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = (models.UniqueConstraint(fields=["project", "sha256", "name"], name="evidence_is_held_once"),)
        triggers = append_only()

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("projects:evidence_file", args=[self.project_id, self.pk])

    @property
    def is_picture(self) -> bool:
        return self.name.lower().endswith((".png", ".jpg", ".jpeg", ".gif", ".webp"))

    def facts(self) -> dict[str, object]:
        """What the audit log records of it."""
        return {"file": self.name, "sha256": self.sha256, "size": self.size}

    def open(self) -> IO[bytes]:
        return default_storage.open(storage_path(self.sha256), "rb")


class AttachmentQuerySet(models.QuerySet["Attachment"]):
    def current(self, as_of: int | None = None) -> "AttachmentQuerySet":
        """Attachments that stand now, or that stood when `as_of` was the newest attachment id."""
        attached = self.filter(cancels=None)
        if as_of is None:
            return attached.filter(cancellation=None)
        return attached.filter(id__lte=as_of).exclude(cancellation__id__lte=as_of)


class Attachment(models.Model):
    """Ties a file to a subject such as `record:12`. Detaching adds a row that cancels this one."""

    project = models.ForeignKey(Project, models.PROTECT, related_name="attachments", db_index=False)
    evidence = models.ForeignKey(Evidence, models.PROTECT, related_name="attachments")
    subject = models.CharField(max_length=200)
    note = models.CharField(max_length=500, blank=True)
    cancels = models.OneToOneField("self", models.PROTECT, null=True, related_name="cancellation")
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    objects = AttachmentQuerySet.as_manager()

    class Meta:
        indexes = (models.Index(fields=["project", "subject"]),)
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.evidence} → {self.subject}"

    def facts(self) -> dict[str, object]:
        """What the audit log records of it."""
        return {"attachment": self.pk, "file": self.evidence.name, "sha256": self.evidence.sha256, "note": self.note}
