"""Every route against every role, an administrator, a stranger and no sign-in."""

from copy import deepcopy
from importlib import import_module
from pathlib import Path

import pytest
from django.db import transaction
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse

from projects.models import Role
from projects.services.tokens import create_token
from tests.access.matrix import ANYONE, MEMBERS, World
from tests.support.factories import make_member

ROUTES = [
    route
    for path in sorted(Path(__file__).parent.glob("routes_*.py"))
    for route in import_module(f"tests.access.{path.stem}").ROUTES
]


def site_routes(patterns=None, namespace="", parameters=frozenset()):
    """Each route's name, or its pattern if it has none, with the names of its parameters."""
    for each in get_resolver().url_patterns if patterns is None else patterns:
        own = parameters | set(each.pattern.regex.groupindex)
        if isinstance(each, URLResolver):
            yield from site_routes(each.url_patterns, namespace + (f"{each.namespace}:" if each.namespace else ""), own)
        else:
            yield namespace + (each.name or str(each.pattern)), own


def outcome(route, user, token_project, url, data):
    client, headers = Client(), {}
    with transaction.atomic():
        if user and not route.token:
            client.force_login(user)
        elif user and token_project:
            headers["Authorization"] = f"Bearer {create_token(user, token_project, 'matrix')[1]}"
        # A copy, because a request uses up the files in it.
        response = getattr(client, route.method)(url, deepcopy(data), headers=headers)
        transaction.set_rollback(True)
    status = response.status_code
    if status in route.answers:
        return "let in"
    if status == 401 or response.get("Location", "").startswith(f"{reverse('account_login')}?next="):
        return "sign in"
    return status if status in (403, 404, 405) or status >= 500 else "let in"


def expected(route, who, in_project):
    if who in route.allowed:
        return "let in"
    if who == "anonymous" or (route.token and who == "administrator"):
        return "sign in"
    # An outsider must not even learn that the project exists.
    return 404 if in_project and who not in MEMBERS else 403


def test_every_route_has_an_entry_and_every_entry_a_route():
    existing, listed = set(dict(site_routes())), {route.name for route in ROUTES}

    assert sorted(existing - listed) == [], "add these to a tests/access/routes_<app>.py"
    assert sorted(listed - existing) == []


@pytest.mark.parametrize("route", ROUTES, ids=str)
def test_only_those_listed_are_let_in(route, db):
    world = World()
    in_project = "project_id" in dict(site_routes())[route.name]
    arguments, data = route.arguments(world), route.data(world)
    url = reverse(route.name, kwargs={"project_id": world.project.pk, **arguments} if in_project else arguments)
    homes = dict.fromkeys(MEMBERS, world.project) | {"stranger": world.other_project}

    found = {who: outcome(route, getattr(world, who), homes.get(who), url, data) for who in sorted(ANYONE)}

    assert found == {who: expected(route, who, in_project) for who in ANYONE}
    if in_project and any(name.endswith("_id") and isinstance(value, int) for name, value in arguments.items()):
        role = Role.OWNER if "owner" in route.allowed else min(route.allowed)
        neighbour = make_member(world.other_project, role)
        crossed = reverse(route.name, kwargs={**arguments, "project_id": world.other_project.pk})
        assert outcome(route, neighbour, world.other_project, crossed, data) == 404, "reached from another project"
