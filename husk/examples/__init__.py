"""What an embedded installation holds after its first start. Production never loads any of it."""

from django.db import transaction

from husk.examples.accounts import create_accounts, describe_sign_ins
from husk.examples.projects import load_projects
from projects.models import User

__all__ = ["describe_sign_ins", "is_first_start", "load_examples"]


def is_first_start() -> bool:
    return not User.objects.exists()


@transaction.atomic
def load_examples(*, projects: bool = True) -> None:
    """All or nothing, so that an interrupted first start is simply repeated."""
    accounts = create_accounts()
    if projects:
        load_projects(accounts)
