from datetime import timedelta

from django.utils import timezone

from projects.access import Permission
from projects.models import ApiToken, Project, User
from projects.secrets import digest, new_secret
from projects.writes import Write, change

_LAST_USE_GRAIN = timedelta(minutes=5)


def create_token(actor: User, project: Project, name: str) -> tuple[ApiToken, str]:
    """A token that acts as `actor` in this project only, and its secret, which cannot be read again."""
    with change(actor, project, Permission.VIEW) as write:
        secret = new_secret("husk_")
        token = project.tokens.create(user=actor, name=name, prefix=secret[:11], secret_hash=digest(secret))
        write.log("token.created", subject=f"token:{token.pk}", after=_facts(token), affects_results=False)
    return token, secret


def revoke_token(actor: User, token: ApiToken) -> None:
    """Members revoke their own tokens; owners, anyone's."""
    with change(actor, token.project, Permission.VIEW if token.user == actor else Permission.MANAGE) as write:
        token.refresh_from_db(fields=["revoked_at"])
        if token.revoked_at is None:
            revoke(write, token)


def revoke(write: Write, token: ApiToken) -> None:
    token.revoked_at = timezone.now()
    token.save(update_fields=["revoked_at"])
    write.log("token.revoked", subject=f"token:{token.pk}", before=_facts(token), affects_results=False)


def authenticate_token(secret: str) -> ApiToken | None:
    """The live token with this secret. Its `user` acts, and the caller must keep them to its `project`."""
    live = ApiToken.objects.filter(revoked_at=None, user__is_active=True).select_related("user", "project")
    token = live.filter(secret_hash=digest(secret)).first()
    now = timezone.now()
    if token and (token.last_used_at is None or now - token.last_used_at > _LAST_USE_GRAIN):
        token.last_used_at = now
        token.save(update_fields=["last_used_at"])
    return token


def _facts(token: ApiToken) -> dict[str, str]:
    return {"name": token.name, "prefix": token.prefix, "email": token.user.email}
