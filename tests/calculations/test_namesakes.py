"""Factors of one name in different documents, as an administrator meets them."""

from dataclasses import replace

import pytest
from django.core.files.base import ContentFile
from django.urls import reverse

from calculations.inspection import library_matches_log
from calculations.library import listed_factors
from calculations.models import FactorDraft, PublishedFactor
from calculations.services import recalculate
from calculations.services.factors import run_trial
from methodologies.catalogue import including
from methodologies.engine.citations import Document
from methodologies.engine.factors import Factor
from methodologies.engine.methodology import Methodology
from methodologies.tools import electricity
from tests.support.accessibility import accessibility_faults
from tests.support.factories import make_user, owner_of
from tests.support.figures import load_case

pytestmark = pytest.mark.django_db

TGO, CDM = "compost_n2o", "cdm-am0025-compost_n2o"


@pytest.fixture
def administrator(client):
    client.force_login(make_user(is_administrator=True))


def propose(client, name, **fields):
    given = {"value": "0.0003", "unit": "tN2O/t", "status": "confirmed", "source": "Example notice", **fields}
    document = ContentFile(b"%PDF-1.7 announcement", "announcement.pdf")
    return client.post(reverse("calculations:factor_add", args=[name]), {**given, "document": document})


@pytest.mark.parametrize(
    ("form", "scope", "page", "moved"),
    [(TGO, "", TGO, "tver-02-02"), (CDM, "", CDM, "cdm-am0025"), (TGO, "cdm-am0025", CDM, "cdm-am0025")],
)
def test_each_is_previewed_published_and_listed_by_itself(administrator, client, form, scope, page, moved):
    projects = {project.methodology: project for project in map(load_case, ("am0025", "tver-processing"))}
    address, other = (reverse("calculations:factor", args=[name]) for name in (page, CDM if page == TGO else TGO))

    preview = propose(client, form, methodology=scope).url
    [trial] = FactorDraft.objects.get().trials.all()
    run_trial(trial.pk)

    assert {project for project, _effect in client.get(preview).context["effects"]} == {projects[moved]}
    assert client.post(preview, {"action": "publish"}).url == address
    published = PublishedFactor.objects.get()
    assert client.get(reverse("calculations:factor_published", args=[published.pk])).url.startswith(f"{address}#")
    assert "Example notice" in client.get(address).text
    assert "Example notice" not in client.get(other).text
    assert ("belongs to the other factor" in client.get(other).text) is (page == TGO)
    assert list(library_matches_log()) == []

    trace = recalculate(projects[moved].pk).result
    nodes = trace.trace.under(trace.slices[0].nodes.values())
    used = next(node for node in nodes if node.kind == "factor" and node.details["used"]["reference"])
    client.force_login(owner_of(projects[moved]))
    assert f'href="{address}"' in client.get(reverse("calculations:node", args=[projects[moved].pk, used.id])).text


def test_each_has_its_own_limits_and_kinds(administrator, client):
    assert "cannot be more than" in propose(client, TGO, value="2").text
    assert propose(client, CDM, value="2").status_code == 302
    assert "This factor has kinds" in propose(client, "digester_leak", value="0.1", unit="").text
    assert propose(client, "cdm-am0025-digester_leak", value="0.1", unit="").status_code == 302


def test_a_tools_factor_that_is_listed_by_hand_stays_shared_and_an_undeclared_namesake_does_not(administrator, client):
    factors = (*electricity.FACTORS, Factor("capacity", "Capacity of the pump", "m3"))
    pumps = Methodology(name="pumps", version="1", document=Document("Pumps v1"), calculate=print, factors=factors)

    with including(pumps):
        assert pumps in listed_factors()["grid_ef"].methodologies
        assert listed_factors()["pumps-capacity"].methodologies == [pumps]
        assert propose(client, "capacity", value="5", unit="MW").status_code == 302

    value = FactorDraft.objects.get().as_value()
    assert not pumps.takes(value)
    assert pumps.takes(replace(value, belongs_to="pumps"))


@pytest.mark.django_db(transaction=True)
def test_it_is_published_on_a_phone_in_thai_with_the_keyboard(open_page):
    page = open_page(make_user(is_administrator=True), locale="th", width=390)
    page.goto(reverse("calculations:factors", query={"q": TGO}))
    faults = accessibility_faults(page)
    page.locator(f"a[href*='{CDM}']").press("Enter")
    page.get_by_text("ค่าแฟกเตอร์อื่นที่ใช้ชื่อเดียวกัน").wait_for()
    faults += accessibility_faults(page)
    page.locator("a.primary").press("Enter")
    page.fill("[name=value]", "0.05")
    page.select_option("[name=methodology]", label="CDM-AM0025 v11")
    page.set_input_files("[name=document]", {"name": "a.pdf", "mimeType": "application/pdf", "buffer": b"%PDF-1.7"})
    page.fill("[name=source]", "ประกาศตัวอย่าง")
    faults += accessibility_faults(page)
    page.press("[name=source]", "Enter")
    page.locator("[value=publish]").wait_for()
    faults += accessibility_faults(page)
    page.press("[value=publish]", "Enter")
    page.wait_for_url(f"**/{CDM}/")

    assert faults == []
    assert PublishedFactor.objects.values_list("factor", "unit", "belongs_to", "methodology", "version").get() == (
        ("compost_n2o", "kgN2O/t", "cdm-am0025", "cdm-am0025", "11")
    )
