"""The proponent, the verifier and the administrator, each in a browser, with the real server and workers."""

import re

from django.urls import reverse
from playwright.sync_api import expect

from husk.cli.audit import report
from tests.support.accessibility import accessibility_faults
from tests.support.factories import make_user, owner_of
from tests.support.reviews import explain_all, verifier_of
from tests.verification.plant import add_next_period, first_record, make_period


def follow(page, name):
    with page.expect_navigation():
        page.locator("main").get_by_role("link", name=name).first.click()


def press(page, name, **fields):
    for field, value in fields.items():
        page.fill(f"main [name={field}]", value)
    with page.expect_navigation():
        page.locator("main").get_by_role("button", name=name).click()


def test_three_users_take_a_period_from_submission_to_issued_credits(site, open_page, tmp_path):
    period = make_period()
    project, later = period.project, add_next_period(period.project)
    record = first_record(project)
    proponent, verifier = open_page(owner_of(project)), open_page(verifier_of(project), width=390)
    administrator = open_page(make_user(is_administrator=True))
    explain_all(period)
    faults = []

    def check(page):
        faults.extend(accessibility_faults(page))

    proponent.goto(reverse("calculations:checks", args=[project.pk]))
    follow(proponent, "Submit for verification")
    check(proponent)
    press(proponent, "Submit for verification", note="The first half of 2024.")
    expect(proponent.locator(".stat.primary")).to_contain_text("445")

    verifier.goto("/")
    check(verifier)
    follow(verifier, project.name)
    for tab in ("What was submitted", "Inputs by effect", "Overrides and rulings", "Samples of records"):
        follow(verifier, tab)
        check(verifier)
    press(verifier, "Draw a sample", seed="husk", size="2")
    sampled, other = verifier.locator(f"#record-{record.pk}"), verifier.locator(f".sampled:not(#record-{record.pk})")
    other.get_by_role("button", name="Tick").click()
    expect(other).to_contain_text("Agrees")
    sampled.get_by_label("Note").fill("The statement says 900 MWh.")
    sampled.get_by_role("button", name="Flag").click()
    expect(verifier.locator("[id^=tally]")).to_contain_text(re.compile(r"2 of 2 checked\s+1 flagged"))
    check(verifier)
    follow(verifier, "Raise a finding")
    verifier.select_option("[name=kind]", label="Material misstatement")
    press(verifier, "Raise the finding", title="January is overstated")
    follow(verifier, "Version 1")
    follow(verifier, "Return for correction")
    press(verifier, "Return for correction", reason="Please correct January.")

    proponent.goto(reverse("verification:review", args=[project.pk]))
    check(proponent)
    follow(proponent, "F1: January is overstated")
    expect(proponent.locator(".discussion")).to_contain_text("The statement says 900 MWh.")
    proponent.set_input_files("[name=file]", {"name": "statement.txt", "mimeType": "text/plain", "buffer": b"900 MWh"})
    press(proponent, "Send the comment", text="You are right.")
    check(proponent)
    follow(proponent, "Electricity generated")
    follow(proponent, "Correct")
    press(proponent, "Save", energy="900", change_reason="Read from the statement")
    explain_all(period)
    proponent.goto(period.get_absolute_url())
    follow(proponent, "Submit for verification")
    press(proponent, "Submit for verification")

    verifier.goto("/")
    follow(verifier, "F1: January is overstated")
    expect(verifier.get_by_role("link", name="statement.txt")).to_be_visible()
    press(verifier, "Close the finding", text="It now agrees.")
    follow(verifier, "Version 1")
    follow(verifier, "Version 2")
    follow(verifier, "Compare versions")
    expect(verifier.locator(".comparison tbody tr")).to_contain_text(
        re.compile(r"Read from the statement\s+\u221250\.00")
    )
    check(verifier)
    follow(verifier, "Give the opinion")
    check(verifier)
    verifier.get_by_label("Positive opinion").check()
    verifier.once("dialog", lambda question: question.accept())
    press(verifier, "Sign the opinion", text="Fairly stated.")
    expect(verifier.locator("#opinion")).to_contain_text("395 tCO₂e")
    check(verifier)
    with verifier.expect_download() as download:
        verifier.get_by_role("link", name="Checkpoint of the opinion").click()
    download.value.save_as(kept := tmp_path / "kept.json")

    administrator.goto(reverse("calculations:factor", args=["grid_ef"]))
    follow(administrator, "Confirm or supersede")
    administrator.set_input_files(
        "[name=document]", {"name": "notice.pdf", "mimeType": "application/pdf", "buffer": b"%PDF-1.7"}
    )
    press(administrator, "Preview the effect", value="0.6", source="Example announcement, corrected")
    expect(administrator.locator("#live tbody tr")).to_contain_text(re.compile(r"1 Jul 2024.*\+200\s*$", re.DOTALL))
    expect(administrator.get_by_role("button", name="Publish")).to_be_enabled()
    press(administrator, "Publish")

    proponent.goto(later.get_absolute_url())
    expect(proponent.locator(".stat.primary .stat-value")).to_have_text("1,200")
    proponent.goto(period.get_absolute_url())
    expect(proponent.locator(".stat.primary .stat-value")).to_have_text("395")
    follow(proponent, "Record the submission to TGO")
    press(proponent, "Record the submission to TGO", reference="R-1")
    follow(proponent, "Record the credits issued")
    press(proponent, "Record the credits issued", reference="C-1")
    expect(proponent.locator(f"#review-{period.pk}")).to_contain_text(re.compile(r"Credits issued\s*395 tCO₂e.*C-1"))

    assert faults == []
    assert report([kept]) == 0
