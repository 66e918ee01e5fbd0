from urllib.parse import urlencode

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from calculations.planning import advice
from calculations.planning.services import add_lines
from calculations.services import recalculate
from monitoring.services.records import add_records
from monitoring.services.registers import add_entries
from tests.support.calculating import factor, row
from tests.support.figures import freeze
from tests.support.plans import TVER, generated

MORE_POWER = {"kind": "scale", "target": "generation.energy", "percent": "10"}
OTHER_GRID = {"kind": "factor", "target": "grid_ef::tCO2/MWh", "value": "0.6"}
STRAW = {"category": "straw", "material": "residue", "type": "rice straw", "source": "farmers", "fate": "B3"}


def compared(client, project, *changes, **query):
    query["change"] = [urlencode(each) for each in changes]
    return client.get(reverse("calculations:what_if", args=[project.pk]), query)


def credits_in(page):
    (found,) = (each for each in page.context["rows"] if each["term"].name == "credits")
    return [found["now"], *(value for value, _change in found["cells"])]


@pytest.fixture
def with_straw(project, owner):
    """The region has no surplus, so 80 t dry x 15 GJ/t x 0.1 t/GJ = 120 t of the 500 leak."""
    tables = {
        "factors": factor("leakage_fuel_ef", "0.1 tCO2/GJ"),
        "categories": STRAW | {"available": 110, "utilised": 100},
        "deliveries": {"date": "2024-02-01", "category": "straw", "mass": 100, "moisture": 20},
        "ncv": {"date": "2024-02-01", "category": "straw", "ncv": 15},
    }
    for name, cells in tables.items():
        table = TVER.table(name)
        (add_records if table.is_log else add_entries)(owner, project, name, [row(table, cells)])


def test_changes_stand_side_by_side_and_together_and_nothing_is_written(project, owner, client):
    recalculate(project.pk)

    with CaptureQueriesContext(connection) as queries:
        page = compared(client, project, MORE_POWER, OTHER_GRID)

    assert credits_in(page) == [500, 550, 600, 660]
    assert [each["sql"] for each in queries if each["sql"].startswith(("INSERT", "UPDATE", "DELETE"))] == []


def test_two_values_for_one_thing_are_alternatives(project, owner, client):
    assert credits_in(compared(client, project, MORE_POWER, MORE_POWER | {"percent": "-50"})) == [500, 550, 250]


def test_a_form_adds_its_change_to_the_address(project, owner, client):
    sent = compared(client, project, MORE_POWER, **OTHER_GRID)
    assert credits_in(client.get(sent.url)) == [500, 550, 600, 660]


def test_a_register_s_cell_can_be_supposed(project, with_straw, client):
    change = {"kind": "cell", "target": "categories.available:straw", "value": "125"}
    assert credits_in(compared(client, project, change)) == [380, 500]


@pytest.mark.parametrize(
    ("change", "field"),
    [
        (MORE_POWER | {"percent": "-101"}, "percent"),
        (MORE_POWER | {"percent": "NaN"}, "percent"),
        (MORE_POWER | {"target": "generation.date"}, "target"),
        (OTHER_GRID | {"value": "-1"}, "value"),
        (OTHER_GRID | {"value": "1e999999"}, "value"),
    ],
)
def test_a_bad_change_is_refused_in_its_form_and_dropped_from_a_link(project, owner, client, change, field):
    forms = compared(client, project, **change).context["forms"]
    assert [list(form.errors) for form in forms if form.is_bound] == [[field]]

    page = compared(client, project, change, {"kind": "unknown"})
    assert credits_in(page) == [500]
    assert "no longer fits the project" in page.text


def test_with_no_open_period_the_plan_is_compared(project, owner, client):
    freeze(project.periods.get())
    assert "nothing to compare yet" in compared(client, project, MORE_POWER).text

    add_lines(owner, project, [generated(7300)])
    assert credits_in(compared(client, project, OTHER_GRID)) == [25550, 30660]


def test_advice_names_its_gain_and_opens_the_comparison(project, with_straw, client):
    card = client.get(reverse("calculations:advice", args=[project.pk]))

    assert "A survey that shows a regional surplus of straw" in card.text
    assert "up to 120 tCO₂e more" in card.text
    ((_gain, address),) = card.context["gains"]
    assert credits_in(client.get(address)) == [380, 500]


def test_advice_is_found_again_after_a_change(project, owner, with_straw, client):
    address = reverse("calculations:advice", args=[project.pk])
    client.get(address)
    load = {"date": "2024-03-01", "category": "straw", "mass": 50, "moisture": 20}
    add_records(owner, project, "deliveries", [row(TVER.table("deliveries"), load)])
    assert "up to 180 tCO₂e more" in client.get(address).text


def test_a_search_that_crashes_says_so_and_does_not_claim_that_nothing_was_found(project, owner, client, monkeypatch):
    monkeypatch.setattr(advice, "gains", lambda *_: 1 / 0)
    assert "The search failed" in client.get(reverse("calculations:advice", args=[project.pk])).text
