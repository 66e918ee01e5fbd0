"""People and projects for tests, written straight to the database: a new project has no audit events."""

from datetime import date
from itertools import count

from allauth.account.models import EmailAddress

from projects.models import Member, Organisation, Project, Role, User

PASSWORD = "husk-test-password"

_numbers = count(1)


def make_user(organisation=None, password=None, **fields):
    """Without `password` the account has none, which spares the hashing: use `client.force_login`."""
    number = next(_numbers)
    organisation = organisation or Organisation.objects.create(name=f"Organisation {number}")
    fields = {"email": f"user{number}@example.org", "name": f"User {number}", **fields}
    user = User(organisation=organisation, **fields)
    user.set_password(password)
    user.save()
    EmailAddress.objects.create(user=user, email=user.email, primary=True, verified=True)
    return user


def make_project(owner=None, **fields):
    owner = owner or make_user()
    defaults = {
        "name": f"Project {next(_numbers)}",
        "methodology": "tver-02-02",
        "version": "01",
        "scale": "small",
        "crediting_start": date(2023, 7, 1),
        "crediting_years": 7,
    }
    project = Project.objects.create(organisation=owner.organisation, **(defaults | fields))
    Member.objects.create(project=project, user=owner, role=Role.OWNER)
    return project


def make_member(project, role, **fields):
    """A new user with `role` in `project`. A verifier gets another organisation."""
    user = make_user(None if role == Role.VERIFIER else project.organisation, **fields)
    Member.objects.create(project=project, user=user, role=role)
    return user


def owner_of(project):
    return project.members.filter(role=Role.OWNER).earliest("id").user
