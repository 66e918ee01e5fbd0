from django.db import models
from django.urls import reverse

from projects.models import Evidence, Project, User
from projects.triggers import append_only


class Batch(models.Model):
    """The rows that one file brought into one table. Their revisions have ids in (`above`, `last`]."""

    project = models.ForeignKey(Project, models.PROTECT, related_name="batches")
    table = models.CharField(max_length=60)
    name = models.CharField(max_length=255)
    evidence = models.ForeignKey(Evidence, models.PROTECT, null=True, related_name="+")
    # How the file was read. The next file with the same headers starts from this.
    mapping = models.JSONField(default=dict)
    above = models.BigIntegerField()
    last = models.BigIntegerField()
    added = models.PositiveIntegerField()
    replaced = models.PositiveIntegerField(default=0)
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        triggers = append_only()

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("monitoring:batch", args=[self.project_id, self.pk])

    @property
    def subject(self) -> str:
        return f"batch:{self.pk}"


class BatchWithdrawal(models.Model):
    """Says who withdrew a batch and why. What takes its rows out of the results is a last revision of each."""

    batch = models.OneToOneField(Batch, models.PROTECT, related_name="withdrawal")
    reason = models.TextField()
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.batch} withdrawn"
