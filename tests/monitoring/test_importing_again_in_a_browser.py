import pytest
from playwright.sync_api import expect

from monitoring.services.records import withdraw_record
from monitoring.services.registers import add_entries
from tests.monitoring.importing import TICKETS, load, loads, record_with, send, stored
from tests.support.accessibility import accessibility_faults
from tests.support.factories import owner_of
from tests.support.records import make_plant, make_record, route


@pytest.fixture
def plant(site):
    return make_plant()


def test_sellers_are_explained_by_keyboard_on_a_phone_without_scripts(plant, open_page, browser, site):
    add_entries(owner_of(plant), plant, "routes", [route(f"rice-mill-{number}") for number in range(320)])
    upload = send(plant, TICKETS + "2024-02-01,T1,husk,Rice Mill 7 Co.,1000\n2024-02-02,T2,husk,Somchai,2000\n")
    page = open_page(owner_of(plant), width=390)
    page.goto(upload.get_absolute_url())
    assert accessibility_faults(page) == []

    plain = browser.new_context(storage_state=page.context.storage_state(), java_script_enabled=False).new_page()
    plain.goto(page.url)
    plain.get_by_role("combobox", name="Route: Rice Mill 7 Co.").focus()
    plain.keyboard.press("Tab")
    plain.keyboard.press("Space")
    plain.keyboard.press("Tab")
    plain.keyboard.type("mills\n")
    plain.get_by_role("button", name="Import 2 rows").press("Enter")
    expect(plain.get_by_role("link", name="Show its rows")).to_be_visible()
    assert stored(plant, "route") == ["rice-mill-7", "mills"]


def test_withdrawn_and_repeated_rows_are_settled_in_thai_on_a_phone(plant, open_page):
    load(plant, loads("02-01,T1,1000", "02-02,T2,2000"))
    withdraw_record(owner_of(plant), record_with(plant, ticket="T1"), "ชั่งทดสอบ")
    upload = send(plant, loads("02-01,T1,1000", "03-02,T2,2100", "03-03,T3,3000", "03-04,T3,3100"))
    page = open_page(owner_of(plant), locale="th", width=390)
    page.goto(upload.get_absolute_url())
    assert accessibility_faults(page) == []
    page.locator('[name="on_conflict"][value="replace"]').check()
    page.get_by_label("นำกลับมา").check()
    page.get_by_label("นำกลับมา").press("Enter")
    page.locator('[name="commit"]').click()
    expect(page.locator('a[href*="?batch="]')).to_be_visible()
    assert stored(plant) == [1000, 2100, 3000]


def test_the_grid_asks_before_it_counts_a_month_twice(plant, open_page):
    make_record(plant)
    page = open_page(owner_of(plant))
    page.goto(f"/projects/{plant.pk}/data/generation/grid/")
    page.locator('[name="cell.date"]').nth(1).fill("2024-01-01")
    page.locator('[name="cell.energy"]').nth(1).fill("101")
    page.keyboard.press("Control+Enter")
    expect(page.get_by_text("The record of 31 Jan 2024 looks like the same month's total")).to_be_visible()
    assert accessibility_faults(page) == []
    page.get_by_label("The marked lines are further records").check()
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.get_by_text("Rows saved: 1.")).to_be_visible()
    assert stored(plant, "energy", "generation") == [101, 100]
