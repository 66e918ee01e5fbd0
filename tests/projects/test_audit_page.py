import csv
import io

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from projects.access import Permission
from projects.audit.chain import check_chain, read_chain
from projects.audit.checkpoints import check_checkpoint
from projects.models import Role
from projects.writes import change
from tests.support.factories import make_member


def log(actor, project, action="record.added", times=1, **details):
    with change(actor, project, Permission.ENTER_DATA) as write:
        for _ in range(times):
            write.log(action, affects_results=False, **details)


@pytest.fixture
def get(owners_client, project):
    return lambda **query: owners_client.get(reverse("projects:audit", args=[project.pk]), query)


def test_an_event_shows_who_why_and_only_what_changed(get, owner, project):
    log(owner, project, before={"mass": "12.4", "route": "R7"}, after={"mass": "14.2", "route": "R7"}, reason="<b>Typo")

    page = get().text

    assert "<del>12.4</del> → <ins>14.2</ins>" in page
    assert "&lt;b&gt;Typo" in page
    assert "R7" not in page


def test_filters_narrow_the_log(get, owner, project):
    clerk = make_member(project, Role.DATA_ENTRY)
    log(owner, project, subject="record:1", after={"category": "แกลบ"})
    log(clerk, project, "record.corrected", subject="record:11", reason="Scale drift")

    def found(**query):
        return [event.sequence for event in get(**query).context["page"]]

    assert found() == found(since="2563-01-01") == [2, 1]
    assert found(action="record.corrected") == found(actor_email=clerk.email) == found(text="drift") == [2]
    assert found(subject="record:1") == found(text="แกลบ") == [1]
    assert found(until="2020-01-01") == found(since="yesterday") == found(text="\0") == []


def test_the_csv_follows_the_filter_and_holds_no_formula(get, owner, project):
    log(owner, project, reason="=1+1", subject="\t@SUM(A1)", after={"ชื่อ": "แกลบ"})
    log(owner, project, "record.withdrawn")

    content = get(download="csv", action="record.added").getvalue()
    (row,) = csv.DictReader(io.StringIO(content.decode("utf-8-sig")))

    assert content.startswith(b"\xef\xbb\xbf")
    assert (row["reason"], row["subject"], row["after"]) == ("'=1+1", "'\t@SUM(A1)", '{"ชื่อ":"แกลบ"}')


def test_the_downloaded_chain_agrees_with_an_earlier_checkpoint(get, owner, project):
    log(owner, project, times=2)
    checkpoint = get(download="checkpoint").json()
    log(owner, project)

    links = list(read_chain(get(download="chain").getvalue().splitlines()))

    assert (checkpoint["sequence"], len(links)) == (2, 3)
    assert [*check_chain(links), *check_checkpoint(checkpoint, links)] == []


def test_the_number_of_queries_does_not_grow_with_the_log(get, owner, project):
    counts = []
    for actor, times in ((owner, 4), (make_member(project, Role.DATA_ENTRY), 60)):
        log(actor, project, times=times, subject="record:1")
        with CaptureQueriesContext(connection) as queries:
            get()
        counts.append(len(queries))

    assert counts[0] == counts[1]
