import base64
import quopri
from decimal import Decimal

import pytest

from methodologies.reading.folder import read_files
from tests.methodologies.reading.markup_samples import marks, refused, rows, sheets
from tests.methodologies.reading.samples import CLEAN, RECORDS, asked, problems, table, values, workbook
from tests.support.calculating import CASES


def lines(text, cell="<td>{}</td>", row="<tr>{}</tr>"):
    return "".join(row.format("".join(map(cell.format, line.split(",")))) for line in text.splitlines())


def grid(text):
    return f"<table>{lines(text)}</table>"


HEAD, FIRST, SECOND = CLEAN.splitlines()
BODY, TABLE = f"{FIRST}\n{SECOND}", grid(CLEAN)
SAME = {
    "a bare table": TABLE,
    "bare rows": lines(CLEAN),
    "a whole page": f"\ufeff<!-- x --><!DOCTYPE html><html><head><title>5</title></head><body>{TABLE}</body></html>",
    "XHTML": f'<?xml version="1.0"?><html>{TABLE.replace("<td></td>", "<td/>")}</html>',
    "words before it": f"Deliveries<br>{TABLE}",
    "scripts and styles": f"<style>{'td {color: red} ' * 9000}</style><script>w('{TABLE}')</script><div>{TABLE}</div>",
    "a large form state": f'<form><input type="hidden" value="{"A" * 3_000_000}">{TABLE}</form>',
    "unclosed, in capitals": f"<TABLE>{lines(CLEAN, '<TD><FONT size=2>{}', '<TR>{}')}</TABLE>",
    "padded": f"<table>{lines(CLEAN, '<td> <p>&nbsp;{}&#160;</p> <br></td>')}</table>",
    "foot first": f"<table><tfoot>{lines(SECOND)}<tbody>{lines(FIRST)}<thead>{lines(HEAD, '<th>{}')}</table>",
    "title, records and footer": grid("Report\nFrom,01/02/2567\nTo,31/03/2567") + TABLE + grid("Printed by: A"),
    "a template for more rows": TABLE.replace("</table>", f"<template>{lines(FIRST)}</template></table>"),
    "header apart": f"<div>{grid(HEAD)}</div><div>{grid(BODY)}</div>",
    "a table a page": grid(f"{HEAD}\n{FIRST}") + "<p>Page two</p>" + grid(f"{HEAD}\n{SECOND}"),
    "a summary after it": TABLE + grid("category,loads\nstraw,1\nhusk-own,1"),
    "in a layout": f"<table><tr><td>{grid('Home,Help')}<tr><td>Menu<td><table><tr><td>{TABLE}</table></table>",
    "cells wrapped in tables": f"<table>{lines(CLEAN, '<td><table><tr><td>{}</td></tr></table></td>')}</table>",
    "boxes to type in": "<table>" + lines(HEAD) + lines(BODY, '<td><input value="{}"></td>') + "</table>",
    "hidden keys to sort by": TABLE.replace("<td>15420", '<td><span style="display: none">007</span>15420'),
    "hidden cells with no header": f"<table>{lines(HEAD)}{lines(BODY, row='<tr><td hidden>9</td>{}</tr>')}</table>",
}


@pytest.mark.parametrize("form", SAME)
def test_a_web_page_gives_the_clean_records(form):
    assert values(SAME[form]) == RECORDS


@pytest.mark.parametrize("title", ["<h2>{}</h2><table>", "<p>{}<table>", "<table><caption>{}</caption>"])
def test_a_title_outside_the_cells_gives_the_unit(title):
    page = title.format("หน่วย: <b>kWh</b>") + lines("date,energy\n2024-01-31,1500") + "</table>"
    assert [found["energy"] for found in values(page, "generation")] == [Decimal("1.5")]


def test_spans_give_the_rows_that_merged_cells_do():
    page = (
        "<table><tr><th rowspan=2>day<th colspan=2>mass<th rowspan=2>note<tr><th>in<th>out"
        "<tr><td rowspan=0>2024-01-31<td rowspan=2>-5<td>1<tr><td>2<td>x</table>"
    )

    def merge(book):
        for cells, text in {"A1:A2": "day", "B1:C1": "mass", "D1:D2": "note", "A3:A4": "2024-01-31"}.items():
            book.worksheets()[0].merge_range(cells, text)

    book = workbook({"A": [[], [None, "in", "out"], [None, -5, 1], [None, None, 2, "x"]]}, merge)
    expected = [["day", "mass", "", "note"], ["day", "in", "out", "note"], ["2024-01-31", "-5", "1"]]
    assert rows(page) == rows(book) == [*expected, ["2024-01-31", "", "2", "x"]]


@pytest.mark.parametrize(
    ("cell", "text"),
    [
        ("<td>A &amp; B &#3585;&lt;", "A & B ก<"),
        ("<td>energy\n  used<br>(m<sup>3</sup>)", "energy used\n(m3)"),
        ("<td>80<sup>1</sup>", "80^1"),
        ("<td><select><option>a<option selected>b<option>c</select>", "b"),
        ('<td x:num="1234.567">1,235', "1234.567"),
        ('<td x:num="0.106">11%', "10.6%"),
        ('<td x:num="45356">3/5/2024', "2024-03-05"),
        ('<td x:num="45356" class=day>###', "2024-03-05"),
        ('<td x:num="30" class=hours>720', "720:00:00"),
        ('<td x:num="1" style=\'mso-number-format:"Short Time"\'>0:00', "24:00:00"),
        ('<td x:str="\'007">007', "007"),
        ('<td x:err="#DIV/0!">###', "#DIV/0!"),
        ('<td x:num x:fmla="=A1*2">', "=A1*2"),
        ("<td>energy <span style='display:none'>(kWh)</span>", "energy (kWh)"),
    ],
)
def test_a_cell_gives_its_exact_value(cell, text):
    css = r'<!-- .day {mso-number-format:"dd\/mm\/yyyy\;\@";} .hours {mso-number-format:"\[h\]";} -->'
    page = f'<html xmlns:x="urn:schemas-microsoft-com:office:excel"><style>{css}</style><table><tr>{cell}</table>'
    assert rows(page) == [[text]]


def test_a_number_shown_in_another_unit_is_refused():
    style = r"""style='mso-number-format:"0\\ \0022t\0022"'"""
    assert "This says t" in problems(TABLE.replace("<td>15420", f'<td x:num="15420" {style}>15420 t'))


@pytest.mark.parametrize(
    ("stated", "encoding", "word"),
    [
        *((stated, "cp874", "แกลบ") for stated in ("windows-874", "TIS-620", "utf-8", "iso-8859-1", "nonsense", "hex")),
        ("tis-620", "utf-8", "แกลบ"),
        ("unicode", "utf-16", "แกลบ"),
        ("windows-1252", "cp1252", "Noël m³"),
    ],
)
def test_the_stated_encoding_counts_unless_the_bytes_belie_it(stated, encoding, word):
    page = f'<meta http-equiv="Content-Type" content="text/html; charset={stated}">{grid(word)}'
    assert rows(page.encode(encoding)) == [[word]]


def test_hidden_and_struck_rows_and_hidden_columns_are_marked():
    css = ".gone {display:none} tr.void > td {text-decoration: line-through} @media print {td {display:none}}"
    page = (
        f"<style>{css} #t td:nth-child(3) {{display:none}}</style><table id=t><col><col width=0><col span=2>"
        "<tr><td>a<td>b<td>c<td>d<tr class=gone><td>1<tr class='x void'><td>2<td> <td>3"
        "<tr><td><del>4</del><td><s>5</s> <strike>6</strike><tr><td>7<tbody hidden><tr><td>8</table>"
    )
    (sheet,) = sheets(page)
    assert marks(sheet) == {2: (True, set()), 3: (False, {0, 2}), 4: (False, {0, 1}), 6: (True, set())}
    assert sheet.hidden_columns == {1, 2}


@pytest.mark.parametrize("cell", ["<s>80</s>90", "<del>80</del> 900", grid("80,900")])
def test_two_amounts_in_one_cell_are_not_run_together(cell):
    assert "is not a number" in problems(TABLE.replace("15420", cell))


LOG = "date,energy [MWh]\n2024-01-31,1\n2024-02-29,2"


def test_a_table_with_another_header_is_not_read_under_the_first():
    page = grid(LOG) + grid("date,rainfall\n2024-03-31,70\n2024-04-30,80") + grid("date,energy [MWh]\n2024-05-31,3")
    assert "[Table 2]: This sheet's headers differ" in problems(page, "generation")
    assert [found["energy"] for found in values(page, "generation", sheets=["Table 1"])] == [1, 2, 3]


def test_words_between_two_stretches_of_a_table_do_not_cut_off_the_second():
    page = grid(LOG) + grid("Checked by,Approved by") + grid("2024-03-31,3\n2024-04-30,4")
    assert [row[1] for row in rows(page) if row[0].startswith("2024")] == ["1", "2", "3", "4"]


def test_a_second_table_for_the_same_days_is_asked_about():
    assert "overlapping_sheets" in asked(grid(LOG) + "<h3>Check meter</h3>" + grid(LOG), "generation")


def test_a_table_of_details_under_a_record_is_not_counted_as_records():
    details = f"<tr><td colspan=2>{grid('2024-02-01,0.5')}</td></tr>"
    assert rows(f"<table>{lines(LOG)}{details}</table>")[3:] == [["2024-02-01 | 0.5"]]


@pytest.mark.parametrize("text", ["<date>,<mass>\n1,2\n", 'a,b\n1,"<table><tr><td>x"\n'])
def test_a_text_file_with_markup_in_a_cell_is_still_a_text_file(text):
    assert sheets(text)[0].delimiter == ","


def archive(parts, transfer="quoted-printable"):
    encode = base64.encodebytes if transfer == "base64" else quopri.encodestring
    packed = 'MIME-Version: 1.0\nContent-Type: multipart/related;\n boundary="next"\n\nThis is a web archive.\n'
    for name, text in parts.items():
        kind = "css" if name.endswith("css") else "html"
        packed += (
            f"\n--next\nContent-Location: file:///C:/book_files/{name}\nContent-Transfer-Encoding: {transfer}\n"
            f'Content-Type: text/{kind}; charset="windows-874"\n\n{encode(text.encode("cp874")).decode()}'
        )
    return (packed + "\n--next--\n").replace("\n", "\r\n")


def listing(*names):
    entry = '<x:ExcelWorksheet><x:Name>{}</x:Name><x:WorksheetSource HRef="book_files/sheet{}.htm"/></x:ExcelWorksheet>'
    listed = "".join(entry.format(name, number) for number, name in enumerate(names, 1))
    return (
        f'<html><!--[if gte mso 9]><xml>{listed}</xml><![endif]--><frameset><frame src="sheet1.htm"></frameset></html>'
    )


@pytest.mark.parametrize("transfer", ["quoted-printable", "base64"])
def test_a_web_archive_gives_each_of_its_sheets(transfer):
    parts = {
        "book.htm": listing("ก.พ.", "มี.ค.", "Old"),
        "sheet1.htm": grid(f"{HEAD}\n{FIRST}").replace("<td>10.6", '<td class=share x:num="0.106">0.1'),
        "sheet2.htm": grid(f"{HEAD}\n{SECOND}"),
        "sheet3.htm": f"<!--[if gte mso 9]><xml><x:Visible>SheetHidden</x:Visible></xml><![endif]-->{TABLE}",
        "tabstrip.htm": grid("ก.พ.,มี.ค."),
        "stylesheet.css": ".share {mso-number-format:Percent;}",
    }
    data = archive(parts, transfer)
    assert [(sheet.name, sheet.hidden) for sheet in sheets(data)] == [("ก.พ.", False), ("มี.ค.", False), ("Old", True)]
    assert values(data, answers={"hidden_sheets": "skip"}) == RECORDS


def test_an_archive_made_by_hand_loses_no_sheet():
    parts = {"book.htm": listing("<![CDATA[A&B]]>"), "sheet1.htm": TABLE, "more.htm": f"<html>{TABLE}</html>"}
    data = archive(parts).removesuffix("--next--\r\n")
    assert [sheet.name for sheet in sheets(data)] == ["A&B", "Table 2"]


def test_a_second_head_stays_over_its_own_rows():
    page = "".join(f"<thead>{lines(head)}</thead>{lines(body)}" for head, body in (("MWh", "1"), ("kWh", "2")))
    assert rows(f"<table>{page}</table>") == [["MWh"], ["1"], ["kWh"], ["2"]]


def test_a_page_archived_by_a_browser_is_read():
    assert values("From: <Saved by Blink>\r\nSubject: x\r\n" + archive({"report.aspx": TABLE})) == RECORDS


@pytest.mark.parametrize(
    ("page", "message"),
    [
        (lambda: listing("A"), "only points to other files"),
        (lambda: archive({"book.htm": listing("A", "B"), "sheet1.htm": TABLE}), "only points to other files"),
        (lambda: archive({"page.htm": TABLE})[:-12], "cut short"),
        (lambda: archive({"page.htm": "<p>Please sign in"}), "has no table"),
        (lambda: TABLE[: TABLE.index("80.5")], "stops in the middle of a table"),
        (lambda: f"{TABLE}<!-- {TABLE}", "stops in the middle of a table"),
        (lambda: "<table><tr><td colspan=2000000000>a</table>", "row 1: A cell here spans more"),
        (lambda: f"<table><tr><td>a<tr><td rowspan={'9' * 5000}>a</table>", "row 2: A cell here spans more"),
        (lambda: "<table><tr><td colspan=300>a<td>b</table>", "row 1: This row has more than 256 columns"),
        (lambda: f"<table><tr>{'<td>' * 300}a</table>", "row 1: This row has more than 256 columns"),
        (lambda: "<table><tr><td>" * 40, "nested too deeply"),
        (lambda: "<div>" * 1000 + TABLE, "nested too deeply"),
        (lambda: TABLE + "<a " * 500_000, "damaged"),
    ],
)
def test_a_page_that_cannot_be_read_whole_is_refused(page, message):
    assert message in refused(page())


def test_a_cell_of_a_page_has_the_usual_limit():
    assert "at most 2,000 characters" in problems(TABLE.replace("W1", "<b>word </b>" * 5000))


def test_a_page_defines_no_entities():
    assert rows(f'<!DOCTYPE html [<!ENTITY a "80">]>{grid("&a;")}')[-1] == ["&a;"]


@pytest.mark.parametrize(
    "files",
    [
        {"deliveries.html": TABLE},
        {"deliveries.mht": archive({"page.htm": TABLE})},
        {"deliveries.csv": CLEAN, "index.html": TABLE, "meta.xml": "<a/>", "deliveries.htm": "<p>The source"},
    ],
)
def test_a_folder_reads_a_page_only_for_a_table_with_no_other_file(files):
    case = CASES / "tver-power"
    others = {path.name: path.read_bytes() for path in case.glob("*.*") if path.stem != "deliveries"}
    dataset = read_files(others | {name: text.encode() for name, text in files.items()})
    assert [table("deliveries").converted(row) for row in dataset.rows(table("deliveries"))] == RECORDS
