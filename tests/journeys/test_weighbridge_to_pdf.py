"""The main job. The expected figures are those that came with the example export and with the case."""

from decimal import Decimal

from playwright.sync_api import expect

from tests.journeys.steps import download_report, fill, follow, open_menu, press
from tests.support.calculating import expected_of
from tests.support.factories import PASSWORD, make_user
from tests.support.figures import CASES, load_case

EXPORT = CASES.parent / "inputs" / "weighbridge-2567-02.csv"
SELLERS = {
    "โรงสีตัวอย่าง ก": ("husk-mills", "mills"),
    "โรงสีตัวอย่าง ข": ("husk-mills", "mills"),
    "กลุ่มเกษตรกรตัวอย่าง": ("straw", "farms"),
    "ลานไม้ตัวอย่าง": ("chips", "retailer"),
}
RISE = Decimal("16.819020")


def import_the_export(page):
    open_menu(page, "Imports")
    fill(page, table="deliveries")
    page.get_by_label("File", exact=True).set_input_files(EXPORT)
    press(page, "Upload and preview")
    fill(page, column__category="ผู้ขาย", column__route="ผู้ขาย")
    press(page, "Check again")
    for seller, meanings in SELLERS.items():
        line = page.locator(".mapping tr", has=page.get_by_role("rowheader", name=seller, exact=True))
        for field, meaning in zip(line.get_by_role("combobox").all(), meanings, strict=True):
            field.select_option(f"={meaning}")
    press(page, "Check again")
    expect(page.get_by_text("Skipped rows (5)")).to_be_visible()
    press(page, "Import 60 rows")


def test_a_weighbridge_file_reaches_the_totals_the_trace_and_the_pdf(site, open_page):
    owner = make_user(password=PASSWORD)
    project = load_case("tver-power", owner)
    before = Decimal(expected_of("tver-power")[1]["values"]["PE_BRT"])
    page = open_page()
    page.goto("/")
    fill(page, login=owner.email, password=PASSWORD)
    press(page, "Sign In")
    follow(page, project.name)
    open_menu(page, "Results")
    transport = page.locator("#PE_BRT td").nth(1)
    expect(transport).to_have_text(f"{before:,.2f}")

    # In another tab, so that this one has to refresh by itself.
    other = page.context.new_page()
    other.goto(page.url)
    import_the_export(other)
    page.bring_to_front()
    expect(transport).to_have_text(f"{before + RISE:,.2f}")

    transport.get_by_role("link").click()
    expect(page.locator(".citation")).to_contain_text("Equation 11")
    page.locator("table.inputs tr", has_text="retailer").filter(has_text="records").get_by_role("link").first.click()
    follow(page, "Open the records")
    fill(page, search="RC67020047")
    press(page, "Filter")
    page.locator(".row-list tbody").get_by_role("link").first.click()
    for fact in ("RC67020047", "27,470", EXPORT.name):
        expect(page.locator("#main")).to_contain_text(fact)

    assert f"{before + RISE:,.2f}" in download_report(page, project.periods.earliest("start"))
