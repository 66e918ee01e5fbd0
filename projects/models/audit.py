from datetime import UTC
from typing import Any

from django.db import models

from projects.audit.chain import chain_name
from projects.models.people import User
from projects.models.project import Project
from projects.triggers import append_only


class AuditEvent(models.Model):
    """One link of a hash chain: a project's, or the site's when `project` is null."""

    project = models.ForeignKey(Project, models.PROTECT, null=True, related_name="events", db_index=False)
    sequence = models.PositiveBigIntegerField()
    at = models.DateTimeField()
    # Null when Husk itself acted. Name and address are copied, as they were then, into what is hashed.
    actor = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    actor_name = models.CharField(max_length=150, blank=True)
    actor_email = models.CharField(max_length=254, blank=True)
    action = models.CharField(max_length=60)
    subject = models.CharField(max_length=200, blank=True)
    before = models.JSONField(null=True)
    after = models.JSONField(null=True)
    reason = models.TextField(blank=True)
    previous_hash = models.CharField(max_length=64)
    hash = models.CharField(max_length=64)

    class Meta:
        constraints = (
            models.UniqueConstraint(fields=["project", "sequence"], nulls_distinct=False, name="chain_does_not_fork"),
        )
        indexes = (models.Index(fields=["project", "subject"]), models.Index(fields=["project", "action"]))
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.sequence} {self.action}"

    def as_link(self) -> dict[str, Any]:
        """The event in the form that `projects.audit.chain` hashes, exports and checks."""
        return {
            "chain": chain_name(self.project_id),
            "sequence": self.sequence,
            "at": self.at.astimezone(UTC).isoformat(timespec="microseconds"),
            "actor_id": self.actor_id,
            "actor_name": self.actor_name,
            "actor_email": self.actor_email,
            "action": self.action,
            "subject": self.subject,
            "before": self.before,
            "after": self.after,
            "reason": self.reason,
            "previous_hash": self.previous_hash,
            "hash": self.hash,
        }
