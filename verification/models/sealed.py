from decimal import Decimal

from django.db import models
from django.utils import timezone

from projects.models import Project, User
from projects.triggers import append_only
from verification.statements import digest_of


def stored_fields(row: models.Model, *left_out: str) -> dict[str, object]:
    held = {each.attname: getattr(row, each.attname) for each in row._meta.concrete_fields if each.name not in left_out}
    return {name: value.normalize() if isinstance(value, Decimal) else value for name, value in held.items()}


class Sealed(models.Model):
    """A step of a review. It is never changed, and the audit event that reports it holds its digest."""

    project = models.ForeignKey(Project, models.PROTECT, related_name="+")
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        abstract = True
        triggers = append_only()

    def seal(self) -> dict[str, str]:
        return {"kind": self._meta.label_lower, "digest": digest_of(self.sealed_content())}

    def sealed_content(self) -> object:
        # A checkpoint signs the event that holds this digest, so a row that has one is saved after its event.
        return stored_fields(self, "id", "checkpoint")
