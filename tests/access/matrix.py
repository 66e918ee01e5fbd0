"""How a route says who may use it. Each app lists its routes as `ROUTES` in a routes_<app>.py beside this file."""

from collections.abc import Callable
from dataclasses import dataclass

from projects.models import Role
from tests.support.factories import make_member, make_project, make_user

OWNER = frozenset({"owner"})
VERIFIER = frozenset({"verifier"})
EDITORS = OWNER | {"data_entry"}
MEMBERS = EDITORS | VERIFIER | {"viewer"}
ADMINISTRATOR = frozenset({"administrator"})
SIGNED_IN = MEMBERS | ADMINISTRATOR | {"stranger"}
ANYONE = SIGNED_IN | {"anonymous"}


@dataclass(frozen=True)
class Route:
    """`arguments` and `data` take the World. `project_id` is filled in. With `token`, a bearer token signs in.

    `answers` lists statuses that count as let in although they usually do not, such as 404 for a made-up key.
    """

    name: str
    allowed: frozenset
    method: str = "get"
    arguments: Callable = lambda world: {}
    data: Callable = lambda world: {}
    token: bool = False
    answers: tuple = ()

    def __str__(self):
        return f"{self.method.upper()} {self.name}"


class World:
    """One project with a person in each role. The stranger owns another project; the administrator is in none."""

    def __init__(self):
        self.owner = make_user()
        self.project = make_project(self.owner)
        self.data_entry = make_member(self.project, Role.DATA_ENTRY)
        self.viewer = make_member(self.project, Role.VIEWER)
        self.verifier = make_member(self.project, Role.VERIFIER)
        self.administrator = make_user(is_administrator=True)
        self.stranger = make_user()
        self.other_project = make_project(self.stranger)
        self.anonymous = None
