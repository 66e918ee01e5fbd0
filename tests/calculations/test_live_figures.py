"""With the real web server and workers."""

import re
from concurrent.futures import ThreadPoolExecutor
from datetime import date

from django.db import connection
from django.urls import reverse
from playwright.sync_api import expect

from calculations.selectors import current_run
from projects.models import Project
from tests.support.accessibility import accessibility_faults
from tests.support.factories import owner_of
from tests.support.figures import make_generator
from tests.support.records import generation, make_record


def test_saves_from_many_at_once_leave_the_newest_result(site):
    project = make_generator()

    def save_five(day):
        own = Project.objects.get(pk=project.pk)
        for _each in range(5):
            make_record(own, generation(date(2024, 3, day), "10"))
        connection.close()

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(save_five, range(1, 5)))
    site.wait_until_idle()
    assert current_run(project).slices[0].credits == 600
    revisions = list(project.runs.order_by("id").values_list("revision", flat=True))
    assert revisions == sorted(set(revisions))


def test_the_home_refreshes_by_itself_and_a_bar_opens_its_trace(site, open_page):
    project = make_generator()
    page = open_page(owner_of(project))
    page.goto(project.get_absolute_url())
    expect(page.locator("#credits-so-far .stat-value")).to_have_text("500")

    make_record(project, generation(date(2024, 2, 29), "200"))
    expect(page.locator("#credits-so-far .stat-value")).to_have_text("600")
    expect(page.locator(".waterfall canvas")).to_have_attribute("width", re.compile(r"\d+"))
    assert accessibility_faults(page) == []
    page.locator(".waterfall canvas").click(position={"x": 20, "y": 10})
    expect(page.get_by_role("heading", level=1)).to_have_text("Baseline emissions")
    expect(page.locator("#node-value")).to_have_text("600")


def test_an_explanation_being_typed_survives_a_refresh_of_the_checks(site, open_page):
    project = make_generator()
    site.wait_until_idle()
    page = open_page(owner_of(project), width=390)
    page.goto(reverse("calculations:checks", args=[project.pk]))
    warning = page.get_by_role("listitem").filter(has_text="no instrument")
    warning.get_by_role("link", name="Explain").click()
    warning.get_by_label("Explanation").fill("The utility reads this meter.")

    make_record(project, generation(date(2023, 1, 31)))
    expect(page.get_by_text("outside every monitoring period")).to_be_visible()
    assert accessibility_faults(page) == []
    warning.get_by_role("button", name="Save the explanation").click()
    expect(warning.locator("blockquote")).to_contain_text("The utility reads this meter.")
