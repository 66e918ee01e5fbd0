"""A project of each from the set-up questions to its PDF, with the files and the expected figures of a case."""

import tomllib
from decimal import Decimal

import pytest
from playwright.sync_api import expect

from projects.models import Project
from tests.journeys.steps import download_report, fill, follow, import_file, open_menu, press
from tests.support.calculating import expected_of
from tests.support.factories import make_user
from tests.support.figures import CASES


@pytest.mark.parametrize(
    ("case", "text", "status"), [("am0025", "AM0025", "Superseded"), ("am0047-waste-oil", "AM0047", "Draft")]
)
def test_a_project_goes_from_creation_to_its_pdf(site, open_page, case, text, status):
    setup = tomllib.loads((CASES / case / "project.toml").read_text())
    page = open_page(make_user())
    page.goto("/projects/new/")
    expect(page.get_by_role("link", name=text)).to_contain_text(status)
    follow(page, text, exact=False)
    fill(page, **{name: str(setup[name]) for name in ("name", "scale", "crediting_start", "crediting_years")})
    page.get_by_label("I am not sure yet").check()
    page.locator("#options summary").click()
    fill(page, **setup["options"])
    press(page, "Create the project")
    follow(page, "Add a period")
    fill(page, **{name: str(day) for name, day in setup["periods"][0].items()})
    press(page, "Save")

    for file in sorted((CASES / case).glob("*.csv")):
        import_file(page, file.stem, file)

    reductions = [f"{Decimal(each['values']['ER']):,.2f}" for each in expected_of(case)[:2]]
    open_menu(page, "Results")
    for cell, figure in enumerate(reductions):
        expect(page.locator("#ER td").nth(cell)).to_have_text(figure.replace("-", "−"))
    report = download_report(page, Project.objects.get().periods.get())
    assert all(figure in report for figure in reductions)
    assert status.lower() in report.lower()
