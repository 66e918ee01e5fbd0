"""What a user does in the browser, for the journeys to string together."""

from playwright.sync_api import expect
from pypdf import PdfReader


def fill(page, **answers):
    """Type, choose or tick each field of that name. A double underscore stands for a dot."""
    for name, answer in answers.items():
        field = page.locator(f'#main [name="{name.replace("__", ".")}"]')
        kind = field.first.evaluate("each => each.type")
        if kind == "radio":
            field.and_(page.locator(f'[value="{answer}"]')).check()
        elif kind == "select-one":
            field.select_option(answer)
        else:
            field.fill(answer)


def press(page, label):
    with page.expect_navigation():
        page.locator("#main").get_by_role("button", name=label, exact=True).first.click()


def follow(page, label, *, exact=True):
    with page.expect_navigation():
        page.locator("#main").get_by_role("link", name=label, exact=exact).first.click()


def open_menu(page, label):
    with page.expect_navigation():
        page.locator("nav").get_by_role("link", name=label, exact=True).first.click()


def import_file(page, table, file):
    """A file that needs no mapping."""
    open_menu(page, "Imports")
    fill(page, table=table)
    page.get_by_label("File", exact=True).set_input_files(file)
    press(page, "Upload and preview")
    page.locator('[name="commit"]').click()
    expect(page.get_by_role("link", name="Show its rows")).to_be_visible()


def download_report(page, period):
    """The text of the period's draft report in English, as the worker renders it."""
    page.goto(period.get_absolute_url())
    with page.expect_download(timeout=180_000) as download:
        page.get_by_role("button", name="Report in English (PDF)").click()
    return " ".join(each.extract_text() for each in PdfReader(download.value.path()).pages)
