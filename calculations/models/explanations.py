from django.db import models

from projects.models import Project, User
from projects.triggers import append_only


class Explanation(models.Model):
    """Why a warning may stand. `key` is the check's, so it lapses when its facts change. The newest one counts."""

    project = models.ForeignKey(Project, models.PROTECT, related_name="explanations")
    key = models.CharField(max_length=16)
    text = models.TextField()
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        triggers = append_only()

    def __str__(self) -> str:
        return self.text
