"""Who may enter a project: members, those invited to become one, and members' API tokens."""

from datetime import datetime, timedelta

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from projects.models.people import User
from projects.models.project import Project

INVITATION_LIFETIME = timedelta(days=14)


class Role(models.TextChoices):
    OWNER = "owner", _("Owner")
    DATA_ENTRY = "data_entry", _("Data entry")
    VIEWER = "viewer", _("Viewer")
    VERIFIER = "verifier", _("Verifier")


class Member(models.Model):
    project = models.ForeignKey(Project, models.PROTECT, related_name="members")
    user = models.ForeignKey(User, models.PROTECT, related_name="memberships")
    role = models.CharField(_("role"), max_length=20, choices=Role)
    added_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = (models.UniqueConstraint(fields=["project", "user"], name="one_role_per_project"),)

    def __str__(self) -> str:
        return f"{self.user} ({self.get_role_display()})"


class Invitation(models.Model):
    """An open offer of a role. It is deleted once answered; the audit log keeps its history."""

    project = models.ForeignKey(Project, models.PROTECT, related_name="invitations")
    email = models.EmailField(_("e-mail"))
    role = models.CharField(_("role"), max_length=20, choices=Role)
    # Whether a new account made from this invitation joins the inviter's organisation.
    colleague = models.BooleanField(default=False)
    secret_hash = models.CharField(max_length=64, unique=True)
    invited_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = (models.UniqueConstraint(fields=["project", "email"], name="one_invitation_per_address"),)

    def __str__(self) -> str:
        return self.email

    def facts(self) -> dict[str, object]:
        """What the audit log records of it."""
        return {"email": self.email, "role": self.role}

    @property
    def expires_at(self) -> datetime:
        return self.created_at + INVITATION_LIFETIME

    @property
    def expired(self) -> bool:
        return self.expires_at <= timezone.now()


class ApiToken(models.Model):
    """Lets a program act as one member on one project. Only the secret's digest is kept."""

    project = models.ForeignKey(Project, models.PROTECT, related_name="tokens")
    user = models.ForeignKey(User, models.PROTECT, related_name="tokens")
    name = models.CharField(_("name"), max_length=100)
    prefix = models.CharField(max_length=12)
    secret_hash = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(auto_now_add=True)
    last_used_at = models.DateTimeField(null=True, blank=True)
    revoked_at = models.DateTimeField(null=True, blank=True)

    def __str__(self) -> str:
        return self.name
