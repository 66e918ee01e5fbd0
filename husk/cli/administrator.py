import argparse

from config.errors import CommandError
from husk.database import database


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("email", help="of someone who has signed up")
    parser.add_argument("--remove", action="store_true", help="take the role away instead")


def run(arguments: argparse.Namespace) -> int:
    with database():
        # These use models, so Django must be set up first.
        from projects.models import User
        from projects.services.people import set_administrator

        user = User.objects.filter(email=arguments.email.lower()).first()
        if user is None:
            raise CommandError(f"Nobody has the address {arguments.email}. Sign up on the site first.")
        set_administrator(user, not arguments.remove)
    print(f"{user.email} is {'no longer' if arguments.remove else 'now'} an administrator.")
    return 0
