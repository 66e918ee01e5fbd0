from allauth.account.models import EmailAddress
from django.db import transaction

from projects.models import Organisation, User
from projects.writes import site_change


@transaction.atomic
def create_user(email: str, name: str, organisation: Organisation, password: str | None, language: str = "") -> User:
    """An account that is ready to sign in. People make their own by signing up; this is for the server's operator."""
    user = User(email=email.lower(), name=name, organisation=organisation, language=language)
    user.set_password(password)
    user.save()
    EmailAddress.objects.create(user=user, email=user.email, primary=True, verified=True)
    return user


def set_administrator(user: User, is_administrator: bool) -> None:
    """For the server's operator: no page makes an administrator."""
    with site_change(None) as write:
        user.is_administrator = is_administrator
        user.save(update_fields=["is_administrator"])
        action = "administrator.appointed" if is_administrator else "administrator.removed"
        write.log(action, subject=f"user:{user.pk}", after={"email": user.email})
