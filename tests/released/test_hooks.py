"""Husk's own logic is called directly, but what a program adds to a released list is still called too."""

from dataclasses import replace
from pkgutil import resolve_name

import pytest
from django.urls import include, path, reverse

from calculations.services.folders import create_project_from
from methodologies.reading.folder import read_folder
from monitoring.services.registers import REGISTERS
from monitoring.services.settings import change_project
from projects.errors import Conflict
from tests.support.factories import make_user
from tests.support.figures import CASES


@pytest.fixture
def add_to():
    added = []

    def add(released_list, function):
        added.append(resolve_name(released_list))
        added[-1].append(function)

    yield add
    for functions in added:
        functions.pop()


@pytest.fixture
def owner(db):
    return make_user()


@pytest.fixture
def project(owner):
    return create_project_from(owner, read_folder(CASES / "tver-power"))


def test_a_folder_taker_is_given_the_new_project(add_to, owner):
    taken = []
    add_to("monitoring.services.folders:folder_takers", lambda *given: taken.append(given))
    dataset = read_folder(CASES / "tver-power")

    project = create_project_from(owner, dataset)

    assert taken == [(owner, project, dataset)]


def test_a_dataset_loader_can_wrap_the_one_before_it(add_to, project):
    earlier = resolve_name("monitoring.selectors.datasets:dataset_loaders")[-1]
    add_to("monitoring.selectors.datasets:dataset_loaders", lambda project: replace(earlier(project), plan=["added"]))

    dataset = resolve_name("monitoring.selectors.datasets:current_dataset")(project)

    assert (dataset.setup.name, dataset.plan) == (project.name, ["added"])


def test_a_settings_guard_can_refuse_a_change(add_to, owner, project):
    def refuse(proposed):
        raise Conflict(f"Not {proposed.name}")

    add_to("projects.services.projects:settings_guards", refuse)

    with pytest.raises(Conflict, match="Not Mill"):
        change_project(owner, project, name="Mill")


def test_a_reference_finder_keeps_an_entry_that_no_record_names(add_to, owner, project):
    entries = REGISTERS.model.objects.filter(project=project, table="routes")
    row = entries.first().as_row()
    (spare,) = REGISTERS.add(owner, project, "routes", [row._replace(values={**row.values, "route": "spare"})])
    add_to("projects.services.registers:log_reference_finders", lambda project, table, column, keys: "spare")

    with pytest.raises(Conflict, match="'spare' is still named"):
        REGISTERS.withdraw(owner, spare, "Unused")


def test_including_an_apps_urls_gives_the_routes_whose_views_have_moved():
    urlconf = (path("", include("projects.urls")), path("", include("monitoring.urls")))

    assert reverse("projects:settings", urlconf, [1]) == "/projects/1/settings/"
    assert reverse("monitoring:export_project", urlconf, [1]) == "/projects/1/export/"
