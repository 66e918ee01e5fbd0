"""The preview shows what a file holds beside its records, and asks where that could change them."""

from playwright.sync_api import expect

from monitoring.services.uploads import commit_upload
from tests.monitoring.importing import TICKETS, send, stored, submit
from tests.support.accessibility import accessibility_faults
from tests.support.factories import owner_of
from tests.support.records import make_plant

STATUSES = "date,energy [MWh],สถานะ\n2024-{0}-28,5,ปกติ\n2024-{0}-20,900,พักไว้\n"


def test_unread_columns_are_listed_as_text_even_while_the_file_has_faults(plant, signed_in):
    upload = send(plant, "date,energy,<b>driver</b>\n2024-01-31,5,<i>Somchai</i>\n", "generation")
    page = signed_in.get(upload.get_absolute_url()).text
    listed = page[page.index("Columns that are not read") : page.index('id="mapping"')]
    assert "&lt;b&gt;driver&lt;/b&gt;" in listed and "&lt;i&gt;Somchai&lt;/i&gt;" in listed


def test_a_status_is_asked_once_and_remembered_for_the_next_file(plant, owner, signed_in):
    upload = send(plant, STATUSES.format("01"), "generation")
    assert not upload.is_ready
    submit(signed_in, upload, {"answer.rows:สถานะ=พักไว้": "skip"})
    commit_upload(owner, upload)
    following = send(plant, STATUSES.format("02"), "generation")
    assert (following.is_ready, following.preview["added"], following.preview["skipped_count"]) == (True, 1, 1)


def test_a_wrong_total_is_asked_again_in_the_next_file(plant, owner, signed_in):
    text = "date,energy [MWh]\n2024-{}-28,5\nTotal,9\n"
    upload = send(plant, text.format("01"), "generation")
    submit(signed_in, upload, {"answer.file_total": "rows"})
    commit_upload(owner, upload)
    assert list(send(plant, text.format("02"), "generation").preview["questions"]) == ["file_total"]


def test_an_answer_shows_among_the_columns_and_can_be_taken_back(plant, signed_in):
    upload = send(plant, "date,meter,energy [MWh]\n2024-01-31,A,5\n2024-01-31,B,5.1\n", "generation")
    submit(signed_in, upload, {"answer.instrument_column": "meter"})
    assert [text for text, _rows in upload.preview["texts"]["meter"]] == upload.preview["unknown"]["instrument"]
    submit(signed_in, upload, {"answer.instrument_column": "none"})
    assert (upload.is_ready, "instrument" in upload.mapping["columns"]) == (True, False)


def test_choosing_the_total_does_not_add_its_rates_on_top(plant, owner, signed_in):
    upload = send(plant, "date,Peak (MWh),Off-peak (MWh),Total (MWh)\n2024-01-31,1,2,3\n", "generation")
    submit(signed_in, upload, {"column.energy": "Total (MWh)"})
    commit_upload(owner, upload)
    assert stored(plant, "energy", "generation") == [3]


def test_each_unknown_name_has_its_own_count_and_hides_no_other_fault(plant, signed_in):
    rows = [f"2024-02-01,T{number},husk,seller {number % 60},5\n" for number in range(120)]
    upload = send(plant, TICKETS + "".join(rows) + "2024-02-01,X,husk,mills,heavy\n")
    fault, *unknown = signed_in.get(upload.get_absolute_url()).context["causes"]
    assert (fault["lines"], {cause["count"] for cause in unknown}, len(unknown)) == ([122], {2}, 6)


def test_a_bill_with_rates_and_a_doubtful_row_is_imported_in_thai_on_a_phone(site, open_page):
    plant = make_plant()
    text = "วันที่,Peak (kWh),Off Peak (kWh),ค่าไฟ (บาท),หมายเหตุ\n31/01/2567,100,200,1290,\n29/02/2567,7,8,64,ยกเลิก ลงผิด\n"
    page = open_page(owner_of(plant), locale="th", width=390)
    page.goto(send(plant, text, "generation").get_absolute_url())
    expect(page.locator("table.unread")).to_contain_text("1290 · 64")
    assert accessibility_faults(page) == []
    page.get_by_label("ไม่นำเข้าแถว").first.check()
    page.keyboard.press("Enter")
    page.locator('[name="commit"]').click()
    expect(page.locator('a[href*="?batch="]')).to_be_visible()
    assert stored(plant, "energy", "generation") == [300]
