from django.db import models

from projects.models import Project


class Receipt(models.Model):
    """The answer given to a request that carried an idempotency key, kept so that a repeat gets it again."""

    project = models.ForeignKey(Project, models.PROTECT, related_name="+", db_index=False)
    key = models.CharField(max_length=200)
    request_digest = models.CharField(max_length=64)
    revision_ids = models.JSONField()
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = (models.UniqueConstraint(fields=["project", "key"], name="idempotency_key_is_used_once"),)

    def __str__(self) -> str:
        return self.key
