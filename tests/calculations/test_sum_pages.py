import re
from decimal import Decimal
from html import unescape

import pytest
from playwright.sync_api import expect

from calculations.links import node_url
from calculations.services import recalculate
from calculations.services.folders import create_project_from
from methodologies.engine.trace import Node
from tests.support.accessibility import accessibility_faults
from tests.support.calculating import expected_of
from tests.support.crowds import freight_of_added_routes, with_routes
from tests.support.factories import make_user, owner_of
from tests.support.figures import freeze


def words(html):
    return " ".join(unescape(re.sub("<[^>]*>", "", html)).split())


def plant_with_sixty_more_routes():
    project = create_project_from(make_user(), with_routes(60))
    return project, recalculate(project.pk).slices[0].nodes


@pytest.fixture
def plant(db, client):
    project, nodes = plant_with_sixty_more_routes()
    client.force_login(owner_of(project))
    return project, nodes


def test_a_sum_is_one_formula_and_pages_of_linked_members(plant, client):
    project, nodes = plant
    first, last = (client.get(node_url(project.pk, nodes["PE_BRT"]), {"page": page}).text for page in (1, 3))
    total = Decimal(expected_of("tver-power")[0]["values"]["PE_BRT"]) + freight_of_added_routes(60)

    assert "FormulaΣf Df × FRf × EFCO2,f" in words(first)
    assert "mills 242 records 86 km × 5,016.56 t × 129 gCO₂/tkm × 10−6 55.65372 tCO₂e" in words(first)
    assert (first.count('<th scope="row">'), last.count('<th scope="row">')) == (25, 13)
    assert f"Total of all 63 {total:.4f} tCO₂e" in words(last)
    links = re.findall('href="([^"]*)"', last[last.index(">supplier-0059<") : last.index("<tfoot")])
    assert [client.get(link).context["node"].value for link in links] == [69, Decimal("22.17"), 245]

    leakage = words(client.get(node_url(project.pk, nodes["LE_BR_Div"])).text)
    assert "EFCO2,LE × Σn EBR,n or EDiv,n" in leakage
    assert "chips EBR,n = 7,444.291 GJ" in leakage


def test_the_members_of_a_submitted_sum_lead_into_its_frozen_run(plant, client):
    project, nodes = plant
    run_id = freeze(project.periods.earliest("start")).run_id
    html = client.get(node_url(project.pk, nodes["PE_BRT"], run_id)).text
    links = re.findall('href="([^"]*)"', html[html.index("<tbody>") : html.index("</nav>", html.index("<tfoot"))])

    assert len(links) == 25 * 4 + 1, "a route's name and its three inputs, and the next page"
    assert all(f"run={run_id}" in link for link in links)


def test_a_sum_stored_without_its_mark_is_written_out(plant, client, monkeypatch):
    project, nodes = plant
    monkeypatch.setattr(Node, "sums", [])
    text = words(client.get(node_url(project.pk, nodes["PE_BRT"])).text)

    assert "Df[farms] × FRf[farms] × EFCO2,f[1] + Df[mills]" in text
    assert "Terms of the sum" not in text


def test_in_thai_on_a_phone_and_by_keyboard(site, open_page):
    project, nodes = plant_with_sixty_more_routes()
    page = open_page(owner_of(project), locale="th", width=390)
    page.goto(node_url(project.pk, nodes["PE_BRT"]))
    expect(page.locator(".members tfoot")).to_contain_text("รวมทั้ง 63 รายการ")
    assert accessibility_faults(page) == []

    page.locator(".members a[rel=next]").press("Enter")
    expect(page.locator(".members tbody th").first).to_contain_text("supplier-0022")
    page.locator(".members tbody td a").first.press("Enter")
    expect(page.locator("#node-value")).to_have_text("32")
