from concurrent.futures import ThreadPoolExecutor
from datetime import date
from decimal import Decimal

import pytest
from django.core.exceptions import PermissionDenied
from django.db import connections

from projects.access import Permission
from projects.audit.chain import check_chain
from projects.audit.signing import links_of
from projects.models import Project, Role
from projects.signals import project_changed
from projects.writes import change, site_change
from tests.support.factories import make_member, make_project, make_user, owner_of


@pytest.fixture
def announced():
    heard = []

    def listen(project_id, revision, **_):
        heard.append((project_id, revision))

    project_changed.connect(listen)
    yield heard
    project_changed.disconnect(listen)


def test_a_change_raises_the_revision_once_and_is_announced_after_commit(owner, project, announced, committed):
    with committed():
        with change(owner, project, Permission.ENTER_DATA) as write:
            write.log("record.added")
            write.log("record.added")
        assert announced == []

    assert announced == [(project.pk, 1)]
    assert Project.objects.get().revision == 1


def test_a_change_that_cannot_move_the_results_is_only_logged(owner, project, announced, committed):
    with committed(), change(owner, project, Permission.MANAGE) as write:
        write.log("note.added", affects_results=False)

    assert (announced, Project.objects.get().revision, project.events.count()) == ([], 0, 1)


def test_a_failed_change_leaves_no_event_and_no_revision(owner, project, announced, committed):
    with committed(), pytest.raises(ZeroDivisionError), change(owner, project, Permission.MANAGE) as write:
        write.log("record.added")
        raise ZeroDivisionError

    assert (announced, Project.objects.get().revision, project.events.count()) == ([], 0, 0)


def test_a_failing_listener_does_not_fail_the_save(owner, project, committed):
    def broker_is_down(**_):
        raise ConnectionError

    project_changed.connect(broker_is_down)
    with committed(), change(owner, project, Permission.MANAGE) as write:
        write.log("record.added")
    project_changed.disconnect(broker_is_down)

    assert project.events.count() == 1


def test_only_a_role_with_the_permission_may_change(project):
    people = [make_member(project, Role.VIEWER), make_member(project, Role.VERIFIER), make_user(is_administrator=True)]
    for person in [*people, make_member(project, Role.OWNER, is_active=False)]:
        with pytest.raises(PermissionDenied), change(person, project, Permission.ENTER_DATA):
            pass


def test_site_changes_need_an_administrator_and_have_a_chain_of_their_own(owner, project):
    with pytest.raises(PermissionDenied), site_change(owner):
        pass
    with change(owner, project, Permission.MANAGE) as write:
        write.log("record.added")
    with site_change(make_user(is_administrator=True)) as write:
        write.log("factor.published")

    assert [(link["chain"], link["sequence"]) for link in links_of(None)] == [("site", 1)]


def test_awkward_values_hash_the_same_after_a_round_trip_through_the_database(owner, project):
    values = {"z": Decimal("1.50"), "ก": date(2024, 2, 29), "big": 1e22, "huge": 10**30, 7: ("a\0b", "\ud800", None)}
    with change(owner, project, Permission.MANAGE) as write:
        write.log("record.added", after=values, reason="น้ำหนัก\0")

    assert list(check_chain(links_of(project))) == []
    assert project.events.get().after["z"] == "1.50"


def test_concurrent_writers_make_one_unbroken_chain(transactional_db):
    project = make_project()
    owner = owner_of(project)

    def save(_):
        with change(owner, Project.objects.get(), Permission.ENTER_DATA) as write:
            write.log("note.added", affects_results=False)
        connections.close_all()

    with ThreadPoolExecutor(6) as pool:
        list(pool.map(save, range(18)))

    assert project.events.count() == 18
    assert list(check_chain(links_of(project))) == []
