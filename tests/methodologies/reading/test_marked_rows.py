"""Rows that a file marks as cancelled, hides or adds up."""

from datetime import date

import pytest

from methodologies.catalogue import find_methodology
from tests.methodologies.reading.samples import asked, read, values, workbook


def marked(header, *texts):
    """The second of three rows has the last text, and the others the first."""
    usual, odd = texts[0], texts[-1]
    return f"date,energy [MWh],{header}\n2024-01-31,5,{usual}\n2024-02-29,900,{odd}\n2024-03-31,4,{usual}\n"


def energies(data, answers=None):
    return [record["energy"] for record in values(data, "generation", answers)]


@pytest.mark.parametrize(
    ("header", "usual", "odd"),
    [
        ("status", "ok", "Cancelled"),
        ("สถานะเอกสาร", "ปกติ", "ยกเลิกบิล"),
        ("Record state", "", "VOID"),
        ("Cancelled?", "N", "Y"),
        ("is_deleted", "0", "1"),
        ("ยกเลิก", "", "✓"),
        ("Void", "FALSE", "TRUE"),
        ("หมายเหตุ", "ฝนตก", "*** ยกเลิก ***"),
        ("", "", "cancelled"),
    ],
)
def test_a_row_that_is_plainly_cancelled_is_left_out_and_reported(header, usual, odd):
    reading = read(marked(header, usual, odd), "generation")
    assert (reading.ok, [record["energy"] for record in reading.values]) == (True, [5, 4])
    assert [(skipped.line, odd in str(skipped.reason)) for skipped in reading.skipped] == [(3, True)]


@pytest.mark.parametrize(
    ("header", "usual", "odd"),
    [
        ("status", "ok", "C"),
        ("status", "", "7"),
        ("สถานะ", "ปกติ", "รอยกเลิก"),
        ("Valid", "yes", "no"),
        ("Cancelled on", "", "2024-03-01"),
        ("remarks", "", "replaces cancelled entry 12"),
        ("remarks", "rain", "duplicate - do not count"),
        ("หมายเหตุ", "", "ยกเลิก ลงผิดเดือน"),
        ("direction", "export", "import"),
        ("kind", "Net", "Gross (MWh)"),
        ("source", "main", "check meter"),
        ("item", "ขายไฟ กฟภ.", "ซื้อไฟ กฟภ."),
        ("ยกเลิก", "", "/"),
        ("remarks", "", "cancled"),
        ("Planned outage", "Done", "Cancelled"),
        ("Cancelled outages", "0", "1"),
    ],
)
def test_any_other_mark_is_asked(header, usual, odd):
    text = marked(header, usual, odd)
    (key,) = asked(text, "generation")
    assert (energies(text, {key: "skip"}), energies(text, {key: "keep"})) == ([5, 4], [5, 900, 4])


@pytest.mark.parametrize(
    ("header", "texts"),
    [
        ("status", ("OK", "Approved")),
        ("status", ("ปกติ", "")),
        ("status", ("A7",)),
        ("Boiler status", ("running", "standby")),
        ("Payment status", ("settled", "overdue")),
        ("Cancelled", ("no", "-")),
        ("status", ("Paid",)),
        ("Payment method", ("Cash", "Check")),
        ("Operator", ("Max", "Target Agro")),
        ("State", ("Surin", "Buriram")),
        ("remarks", ("avoid peak hours", "not cancelled")),
        ("remarks", ("meter test", "import meter replaced")),
        ("สินค้า", ("แกลบ", "ไม้สับ")),
    ],
)
def test_what_marks_nothing_raises_no_question(header, texts):
    assert energies(marked(header, *texts)) == [5, 900, 4]


def test_a_status_that_every_row_has_is_asked_if_it_sounds_unfinished():
    assert asked(marked("status", "pending"), "generation") == ["rows:status=pending"]


def test_each_unknown_status_is_asked_once_however_far_down():
    rows = ["ok"] * 3000 + ["Hold", "ok", "hold", "Z", "HOLD"]
    text = "date,energy [MWh],status\n" + "".join(f"2024-01-31,5,{status}\n" for status in rows)
    found = [(question.key, question.line) for question in read(text, "generation").questions]
    assert found == [("rows:status=hold", 3002), ("rows:status=z", 3005)]


def test_very_many_marks_end_in_one_question_for_the_rest():
    text = "date,energy [MWh],note\n2024-01-31,5,\n" + "".join(f"2024-02-29,9,void: see {n}\n" for n in range(300))
    keys = asked(text, "generation")
    assert (len(keys), keys[-1]) == (21, "rows:note=*")
    assert energies(text, dict.fromkeys(keys, "skip")) == [5]


def test_a_register_has_cancelled_rows_too():
    text = "route,purpose,status\nnear,residue,active\nfar,residue,cancelled\n"
    assert [entry["route"] for entry in values(text, "routes")] == ["near"]


def test_a_mark_in_the_ticket_is_asked():
    text = "date,ticket,category,mass [t]\n2024-01-05,W1,straw,15\n2024-01-05,W2 (ยกเลิก),straw,20\n"
    assert asked(text) == ["rows:ticket=w2 (ยกเลิก)"]


def test_an_outgoing_load_that_the_remembered_mapping_does_not_list_is_asked():
    text = "date,category,mass [t],ทิศทาง\n2024-01-05,straw,15,ขาเข้า\n2024-01-05,straw,20,ขาออก\n"
    assert [question.key for question in read(text, skip={}).questions] == ["rows:ทิศทาง=ขาออก"]


def test_rows_under_a_heading_of_cancelled_ones_are_asked():
    text = "date,energy [MWh]\n2024-01-31,5\nรายการที่ยกเลิก\n2024-01-30,900\nFebruary 2nd half\n2024-02-29,4\n"
    heading, perhaps_its_subheading = asked(text, "generation")
    assert energies(text, {heading: "skip", perhaps_its_subheading: "keep"}) == [5, 4]


def test_a_note_of_a_cancelled_row_is_asked_and_drops_no_other():
    text = "date,energy [MWh]\n2024-01-31,5\nยกเลิกใบนี้\n2024-02-29,4\n"
    (question,) = read(text, "generation").questions
    assert (question.line, list(question.choices), energies(text, {question.key: "keep"})) == (3, ["keep"], [5, 4])


@pytest.mark.parametrize(("title", "is_asked"), [("รายงานตั๋วที่ยกเลิก", True), ("Report without cancelled tickets", False)])
def test_a_title_may_say_that_every_row_is_cancelled(title, is_asked):
    assert bool(asked(f"{title}\ndate,energy [MWh]\n2024-01-31,5\n", "generation")) is is_asked


def test_rows_beside_those_of_the_export_are_asked():
    assert asked(marked("item", "Export to PEA", "Generation"), "generation") == ["rows:item=generation"]


def test_compost_that_was_sold_is_no_outgoing_load():
    compost = find_methodology("cdm-am0025", "11").table("compost")
    assert len(values("date,mass [t],type\n2024-01-31,40,sold\n2024-02-29,50,farm\n", compost)) == 2


def test_a_sheet_of_cancelled_rows_is_asked():
    header = ["date", "energy [MWh]"]
    data = workbook({"Jan": [header, [date(2024, 1, 31), 5]], "Cancelled": [header, [date(2024, 2, 9), 900]]})
    assert energies(data, dict.fromkeys(asked(data, "generation"), "skip")) == [5]


def sheet(change):
    rows = [["date", "energy [MWh]", "price"], *[[date(2024, 1, 31), 5, 4]] * 70, [date(2024, 2, 29), 900, 4]]
    return workbook({"a": rows}, lambda book: change(book.worksheets()[0], book))


def struck(*columns):
    def change(page, book):
        style = book.add_format({"font_strikeout": True})
        for column in columns:
            page.write(71, column, ["2024-02-29", 900, 4][column], style)

    return sheet(change)


def test_a_row_that_is_struck_through_is_left_out():
    assert sum(energies(struck(0, 1))) == 350


def test_a_row_that_is_partly_struck_through_is_asked_unless_that_part_is_not_read():
    assert asked(struck(1), "generation") == ["struck_rows"]
    assert [sum(energies(struck(1), {"struck_rows": answer})) for answer in ("skip", "keep")] == [350, 1250]
    assert sum(energies(struck(2))) == 1250


def test_a_word_to_the_right_of_the_table_cancels_its_row():
    assert sum(energies(sheet(lambda page, _book: page.write(71, 5, "ยกเลิก")))) == 350


def test_hidden_rows_are_counted_and_their_number_is_told():
    def hide(page, _book):
        for line in (3, 71, 80):
            page.set_row(line, None, None, {"hidden": True})

    reading = read(sheet(hide), "generation")
    assert (reading.ok, reading.count) == (True, 71)
    assert [str(note.message) for note in reading.notes] == ["Hidden rows that were counted: 2."]


LOADS = {
    "a": "2024-01-05,straw,10.4,ok",
    "b": "2024-01-06,chips,20.4,ok",
    "c": "2024-02-05,straw,30.4,ok",
    "x": "2024-02-06,straw,100,cancelled",
}


def weighed(*lines):
    rows = (LOADS.get(line) or "{},,{},".format(*line.split("=")) for line in lines)
    return "date,category,mass [t],status\n" + "\n".join(rows) + "\n"


@pytest.mark.parametrize(
    "lines",
    [
        ("a", "b", "c", "Total=61.2"),
        ("a", "b", "c", "Total=61"),
        ("Total=61.2", "a", "b", "c"),
        ("a", "b", "Total Jan=30.8", "c", "Total Feb=30.4", "Grand total=61.2"),
        ("a", "b", "c", "Total Jan=30.8", "Total Feb=30.4"),
        ("a", "b", "c", "รวม straw=40.8", "รวมทั้งสิ้น=61.2"),
        ("a", "b", "c", "x", "Total=61.2"),
        ("a", "b", "c", "x", "Total=161.2"),
        ("a", "b", "c", "Average=20.4", "Max=30.4", "Total trips=3", "รวมเงิน=91800", "รวมสะสม=900"),
    ],
)
def test_totals_that_agree_with_their_rows_pass(lines):
    assert len(values(weighed(*lines))) == 3


@pytest.mark.parametrize(
    ("lines", "line", "said"),
    [
        (("a", "b", "Total=61.2"), 4, "61.2 under 'mass [t]', but its rows add up to 30.8"),
        (("a", "b", "b", "c", "Total=61.2"), 6, "61.2 under 'mass [t]', but its rows add up to 81.6"),
        (("a", "b", "Total=30.8", "c", "Grand total=30.4"), 6, "30.4 under 'mass [t]', but its rows add up to 61.2"),
        (("a", "b", "c", "Total=30.8"), 5, "30.8 under 'mass [t]', but its rows add up to 61.2"),
        (("a", "b", "Total Jan=33.8", "c", "Total=61.2"), 4, "33.8 under 'mass [t]', but its rows add up to 30.8"),
    ],
)
def test_a_total_that_its_rows_do_not_give_is_asked(lines, line, said):
    (question,) = read(weighed(*lines)).questions
    assert (question.key, question.line, said in str(question.message)) == ("file_total", line, True)
    assert read(weighed(*lines), answers={"file_total": "rows"}).ok


def test_a_total_may_cover_several_sheets_or_stand_under_a_month():
    header = ["date", "energy [MWh]"]
    sheets = {"Jan": [header, [date(2024, 1, 31), 5]], "Feb": [header, [date(2024, 2, 29), 4], ["Total", 9]]}
    assert energies(workbook(sheets)) == [5, 4]
    across = "2024 (MWh)\nuse,Jan,Feb,Mar\ngrid,5,4,3\nown,1,1,1\nTotal,6,5,{}\n"
    assert [asked(across.format(march), "generation") for march in (4, 9)] == [[], ["file_total"]]
