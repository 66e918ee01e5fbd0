import re

from django.urls import reverse
from playwright.sync_api import expect

from tests.support.accessibility import accessibility_faults
from tests.support.factories import owner_of
from tests.support.figures import make_generator


def test_in_thai_on_a_phone_from_no_plan_to_an_estimate_and_a_comparison(site, open_page):
    project = make_generator()
    page = open_page(owner_of(project), locale="th", width=390)
    page.goto(reverse("calculations:plan", args=[project.pk]))
    page.locator(".additions a[href*='generation']").click()
    page.locator("[name=energy]").fill("7,300")
    page.locator("[name='energy.unit']").select_option("MWh")
    page.get_by_role("button", name="บันทึก").click()
    expect(page.locator("#planned-total")).to_have_text("25,550")
    assert accessibility_faults(page) == []

    page.get_by_role("link", name="ค่าคาดการณ์", exact=True).click()
    page.get_by_role("button", name="ใช้แผนนี้เป็นค่าคาดการณ์").click()
    expect(page.get_by_text("ตรงกับแผนนี้")).to_be_visible()
    expect(page.locator("#by-year canvas")).to_have_attribute("width", re.compile(r"\d+"))
    assert accessibility_faults(page) == []

    page.get_by_role("link", name="ลองปรับค่า").click()
    page.locator("#scale [name=percent]").fill("10")
    page.locator("#scale button").click()
    expect(page.locator("#comparison .stat-value")).to_have_text("+50")
    expect(page.locator("#advice")).to_contain_text("ไม่พบค่าแนะนำ")
    assert accessibility_faults(page) == []
