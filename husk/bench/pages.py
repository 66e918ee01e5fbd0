"""Pages, asked for through all of Django's middleware by a member who is signed in."""

import time
from collections.abc import Iterator
from statistics import median
from typing import NamedTuple

from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from config.errors import CommandError
from husk.bench.site import Site, run_of
from husk.bench.table import Line, at_most, duration
from projects.models import Project


class Cost(NamedTuple):
    """`afterwards` is the time of a part that the page loads once it is shown."""

    seconds: float
    queries: int
    afterwards: float = 0


def page_costs(site: Site, project: Project, repeats: int) -> dict[str, Cost]:
    client = Client(headers={"host": "localhost"})
    client.force_login(site.user)
    trace = run_of(project).result.trace.values()
    leaf = next(node for node in trace if node.kind == "aggregate" and node.details["table"] == "deliveries")
    paths = {
        "Project home": reverse("calculations:overview", args=[project.pk]),
        "Record list": reverse("monitoring:table", args=[project.pk, "deliveries"]),
        "Trace": reverse("calculations:node", args=[project.pk, leaf.id]),
        "Audit log": reverse("projects:audit", args=[project.pk]),
    }
    costs = {name: _cost(client, path, repeats) for name, path in paths.items()}
    totals = _time_a_request(client, reverse("monitoring:totals", args=[project.pk, "deliveries"]))
    return costs | {"Record list": costs["Record list"]._replace(afterwards=totals)}


def page_lines(small: dict[str, Cost], large: dict[str, Cost]) -> Iterator[Line]:
    for name, cost in large.items():
        timed = at_most(f"{name}, ten times the rows", 2, "the time", cost.seconds, small[name].seconds)
        figure = f"{timed.figure}; {cost.queries} queries against {small[name].queries}"
        if cost.afterwards:
            figure += f". Its totals follow in {duration(cost.afterwards)} against {duration(small[name].afterwards)}"
        yield Line(
            timed.work,
            f"{timed.target}, and the same number of queries",
            figure,
            timed.met and cost.queries == small[name].queries,
        )


def _cost(client: Client, path: str, repeats: int) -> Cost:
    _time_a_request(client, path)  # templates are compiled once for each process
    with CaptureQueriesContext(connection) as captured:
        _time_a_request(client, path)
    queries = len(captured)
    return Cost(median(_time_a_request(client, path) for _repeat in range(repeats)), queries)


def _time_a_request(client: Client, path: str) -> float:
    started = time.perf_counter()
    if (status := client.get(path).status_code) != 200:
        raise CommandError(f"{path} answered with status {status}.")
    return time.perf_counter() - started
