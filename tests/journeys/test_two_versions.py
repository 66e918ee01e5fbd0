"""A second version of TGO's tool beside the first, with a table more and another default."""

from dataclasses import replace
from datetime import date

import pytest
from django.urls import reverse

from calculations import tasks
from calculations.library import listed_factors
from calculations.selectors import current_run
from calculations.services import recalculate
from calculations.services.following import projects_behind
from methodologies.authoring import DeclarationError, Document, Number, log
from methodologies.catalogue import all_methodologies, including
from methodologies.engine.errors import InputError
from methodologies.engine.result import ENGINE_VERSION
from methodologies.reading.export import zip_folder
from methodologies.reading.folder import read_zip
from methodologies.tver_02_02 import METHODOLOGY as FIRST
from monitoring.services.periods import create_period
from projects.models import Project
from tests.support.calculating import dataset
from tests.support.factories import make_user
from tests.support.figures import grid_factor, make_draft, make_generator, publish
from tests.support.records import generation, make_record

pytestmark = pytest.mark.django_db


@pytest.fixture
def second(tmp_path):
    defaults = tmp_path / "defaults.csv"
    defaults.write_text("factor,key,year,value,unit,status,source\ngrid_ef,,,0.4,tCO2/MWh,printed,Example text\n")
    return replace(
        FIRST,
        version="02",
        document=Document("TVER-TOOL-02-02 v02"),
        own_tables=(*FIRST.own_tables, log("ash", "Ash", [Number("mass", "Mass", "t")])),
        defaults=(*FIRST.defaults, defaults),
    )


def credits(*projects):
    return [recalculate(project.pk).slices[0].credits for project in projects]


def test_each_is_set_up_calculated_and_published_for_by_itself(second, client):
    owner = make_user(is_administrator=True)
    client.force_login(owner)
    old = make_generator(own_factor=None)
    with including(second):
        choices, set_up = (
            client.get(reverse("projects:create")).text,
            reverse("projects:set_up", args=[FIRST.name, "02"]),
        )
        assert choices.index(set_up) < choices.index(reverse("projects:set_up", args=[FIRST.name, "01"]))
        form = client.get(set_up).context["form"]
        answers = {field.name: field.value() for field in form if field.value() not in (None, False)}
        answers["sources_from_records"] = "on"
        client.post(
            set_up, answers | {"name": "New", "scale": "small", "crediting_start": "2024-01-01", "crediting_years": "7"}
        )
        new = Project.objects.get(version="02")
        create_period(owner, new, date(2024, 1, 1), date(2024, 6, 30))
        make_record(new, generation(energy="1000"))
        assert client.get(reverse("monitoring:add", args=[new.pk, "ash"])).status_code == 200
        assert credits(old, new) == [None, 400]

        publish(grid_factor("0.5"))
        assert credits(old, new) == [500, 500]

        untouched, only_second = current_run(old), grid_factor("0.6", methodology=FIRST.name, version="02")
        assert [trial.project for trial in make_draft(only_second).trials.all()] == [new]
        publish(only_second)
        assert credits(old, new) == [500, 600]
        assert current_run(old) == untouched
        rows = client.get(reverse("calculations:factor", args=["grid_ef"])).context["rows"]
        limited = [address for row, _published, address in rows if row.methodologies == [second]]
        assert [address.endswith("methodology=tver-02-02%4002") for address in limited] == [True, True]

        publish(grid_factor("0.7", methodology=FIRST.name))
        assert credits(old, new) == [700, 700]
        assert {FIRST, second} == set(listed_factors()["compost_n2o"].methodologies)


@pytest.mark.parametrize("limits", [{"version": "01"}, {"methodology": FIRST.name, "version": "09"}], ids=str)
def test_a_value_for_a_version_of_nothing_is_refused(limits):
    with pytest.raises(InputError, match="methodology"):
        make_draft(grid_factor("0.5", **limits))


def test_each_has_its_schemas_and_the_released_names_stay_with_the_first(second, client):
    with including(second):
        schemas = client.get("/api/v1/schema/?format=json").json()["components"]["schemas"]

    assert [name for name in schemas if name.startswith(FIRST.name) and name.endswith(".ash")] == ["tver-02-02.v02.ash"]
    assert schemas["tver-02-02.deliveries"] == schemas["tver-02-02.v01.deliveries"]
    assert "mass" in schemas["tver-02-02.deliveries"]["properties"]


def test_mending_one_recalculates_only_its_projects(second):
    with including(second):
        old, new = make_generator(), make_generator(version="02")
        untouched = recalculate(old.pk)
        assert recalculate(new.pk).engine_version == ENGINE_VERSION

    with including(replace(second, revision=1)):
        assert [project_id for project_id, _version in projects_behind()] == [new.pk]
        assert current_run(new) is None
        tasks.catch_up()
        assert current_run(new).engine_version == f"{ENGINE_VERSION}.1"
        assert current_run(old) == untouched
        assert list(projects_behind()) == []


def test_a_folder_opens_under_the_version_that_it_names(second):
    unpadded = replace(second, version="1")
    with including(second), including(unpadded):
        for version in (FIRST, second, unpadded):
            assert read_zip(zip_folder(dataset(version))).setup.methodology is version


def test_the_catalogue_lists_the_newest_first_and_refuses_a_version_twice(second):
    with including(replace(second, version="9")), including(replace(second, version="10")):
        assert [listed.version for listed in all_methodologies()[:3]] == ["10", "9", "01"]
    with pytest.raises(DeclarationError, match="tver-02-02 01"), including(replace(second, version="01")):
        pass
