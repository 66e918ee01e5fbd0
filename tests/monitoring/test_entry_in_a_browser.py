from datetime import date

import pytest
from playwright.sync_api import expect

from monitoring.models import Batch, Record
from monitoring.selectors.records import log_rows
from monitoring.services import uploads
from tests.support.accessibility import accessibility_faults
from tests.support.factories import owner_of
from tests.support.records import make_plant

TITLES = "รายงานการรับซื้อ\n\nเลขที่ตั๋ว,วันที่,ผู้ขาย,น้ำหนักสุทธิ (กก.)\n"


@pytest.fixture
def plant(site):
    return make_plant()


@pytest.fixture
def page(plant, open_page):
    return open_page(owner_of(plant))


def upload(page, plant, text, name="scale.csv"):
    page.goto(f"/projects/{plant.pk}/imports/?table=deliveries")
    page.get_by_label("File", exact=True).set_input_files(
        {"name": name, "mimeType": "text/csv", "buffer": text.encode("cp874")}
    )
    page.get_by_role("button", name="Upload and preview").click()


def stored(plant, table, column):
    return [(row.day, row.values[column], row.units[column]) for row in log_rows(plant, plant.definition.table(table))]


def test_a_double_click_sends_a_record_once(plant, page):
    page.goto(f"/projects/{plant.pk}/data/generation/add/")
    page.locator('[name="energy"]').fill("100")
    page.evaluate("sent = 0; addEventListener('submit', (event) => { sent += 1; event.preventDefault(); })")
    page.get_by_role("button", name="Save", exact=True).dblclick()
    assert page.evaluate("sent") == 1


def test_readings_are_typed_and_pasted_into_the_grid(plant, page):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.goto(f"/projects/{plant.pk}/data/generation/grid/")
    cells = page.locator('[name="cell.energy"]')
    page.locator('[name="energy.unit"]').select_option("kWh")
    page.locator('[name="cell.date"]').first.focus()
    page.keyboard.press("End")
    page.keyboard.press("ArrowRight")
    page.keyboard.type("100\n-5\n")
    page.evaluate("text => navigator.clipboard.writeText(text)", "1,300.5\r\n๔๐๐\r\n")
    page.keyboard.press("Control+v")
    page.keyboard.press("Control+Enter")

    expect(page.get_by_text("cannot be less than")).to_be_visible()
    expect(cells.nth(1)).to_be_focused()
    expect(cells.nth(3)).to_have_value("๔๐๐")
    assert not Record.objects.exists()
    assert accessibility_faults(page) == []
    cells.nth(1).fill("200")
    page.keyboard.press("Control+Enter")
    expect(page.get_by_text("Rows saved: 4.")).to_be_visible()
    ends = [date(2024, 1, 31), date(2024, 2, 29), date(2024, 3, 31), date(2024, 4, 30)]
    assert stored(plant, "generation", "energy") == list(zip(ends, [100, 200, 1300.5, 400], ["kWh"] * 4, strict=True))

    page.locator('[name="cell.date"]').last.focus()
    page.evaluate("text => navigator.clipboard.writeText(text)", "15/06/2567\t6\n30/06/2567\t7\n")
    page.keyboard.press("Control+v")
    cells.first.fill("101")
    page.get_by_label("Reason for the change").fill("Misread")
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.get_by_text("Rows saved: 3.")).to_be_visible()
    assert [amount for _day, amount, _unit in stored(plant, "generation", "energy")] == [101, 200, 1300.5, 400, 6, 7]


def test_next_months_file_takes_one_click(plant, page):
    upload(page, plant, TITLES + 'A1,29/02/2567,โรงสี ก,"15,760"\nA2,29/02/2567,ขยะ,5\nรวม,,,"15,765"\n')
    for target in ("category", "route"):
        page.locator(f'[name="column.{target}"]').select_option("ผู้ขาย")
    page.get_by_role("button", name="Check again").first.click()
    seller = page.locator(".mapping tr", has=page.get_by_role("rowheader", name="โรงสี ก")).get_by_role("combobox")
    assert accessibility_faults(page) == []
    seller.nth(0).select_option("=husk")
    seller.nth(1).select_option("=mills")
    page.locator(".mapping tr", has=page.get_by_role("rowheader", name="ขยะ")).get_by_role(
        "combobox"
    ).first.select_option("skip")
    page.get_by_role("button", name="Check again").first.click()
    page.get_by_role("button", name="Import 1 row").click()
    expect(page.get_by_role("link", name="Show its rows")).to_be_visible()

    # Long enough to go to the worker.
    count = uploads.LARGEST_AT_ONCE // 25
    upload(page, plant, TITLES + "".join(f"B{n:05},15/03/2567,โรงสี ก,1000\n" for n in range(count)), "march.csv")
    expect(page.get_by_text("the same way as last time")).to_be_visible()
    page.get_by_role("button", name=f"Import {count:,} rows").click()
    expect(page.get_by_role("link", name="Show its rows")).to_be_visible()
    assert stored(plant, "deliveries", "mass")[:2] == [
        (date(2024, 2, 29), 15760, "kg"),
        (date(2024, 3, 15), 1000, "kg"),
    ]
    assert Record.objects.filter(values__route="mills").count() == count + 1


def test_a_failed_import_leaves_nothing_behind(plant, page):
    events = plant.events.count()
    upload(page, plant, "date,category,mass [kg]\n2024-02-01,husk,5\n2024-02-30,husk,5\n2024-02-02,husk,-5\n")
    expect(page.get_by_text("2 problems")).to_be_visible()
    expect(page.get_by_text("Row 4", exact=True)).to_be_visible()
    expect(page.locator('[name="commit"]')).to_have_count(0)
    page.get_by_role("button", name="Discard the file").click()
    expect(page.get_by_text("Nothing of it was stored")).to_be_visible()
    assert not any(each.exists() for each in (Record.objects, Batch.objects, plant.evidence, plant.uploads))
    assert plant.events.count() == events
