"""Workbooks as programs other than Excel write them."""

import struct
from datetime import date

import pytest

from tests.methodologies.reading.markup_samples import (
    links,
    marks,
    ods,
    refused,
    rows,
    sheets,
    unzipped,
    xlsx,
    xml_workbook,
    zipped,
)
from tests.methodologies.reading.samples import problems, workbook

BOOK = unzipped(workbook({"A": [["day", "share"], [date(2024, 1, 31), (0.106, "0.0%")]]}))
ROWS = [["day", "share"], ["2024-01-31", "10.6%"]]


@pytest.mark.parametrize("rename", [str.upper, str.title, lambda name: name.replace("/", "\\"), "/{}".format])
def test_parts_are_found_however_their_names_are_spelt(rename):
    assert rows(zipped({rename(name): data for name, data in BOOK.items()})) == ROWS


@pytest.mark.parametrize("folder", ["", "my book/"])
def test_the_workbook_is_found_where_the_package_says_it_is(folder):
    members = {name.replace("xl/", folder).replace("workbook", "main"): data for name, data in BOOK.items()}
    members["_rels/.rels"] = links(officeDocument=f"/{folder.replace(' ', '%20')}main.xml")
    assert rows(zipped(members)) == ROWS


def test_two_parts_that_differ_only_in_case_are_not_chosen_between():
    assert "damaged" in refused(zipped({**BOOK, "XL/worksheets/sheet1.xml": BOOK["xl/worksheets/sheet1.xml"]}))


@pytest.mark.parametrize(
    ("cell", "text"),
    [
        ('<c t="inlineStr"><v>80</v><is><t>80</t></is></c>', "80"),
        ('<c t="inlineStr"><is><r><t>8</t></r><r><t>0</t></r></is><v>7</v></c>', "80"),
        ('<c t="inlineStr"><v>80</v></c>', "80"),
        ("<c><v>80.25</v><is><t>80</t></is></c>", "80.25"),
        ('<c t="str"><v>80</v><is><t>80</t></is></c>', "80"),
        ('<c t="str"><f>B1&amp;C1</f></c>', "=B1&C1"),
        ('<c t="b"><f>B1=C1</f><v/></c>', "=B1=C1"),
        ('<c t="str"><f>IF(B1,B1,"")</f><v></v></c>', ""),
        ('<c t="d"><v>2024-01-31T10:59:59.9999999999984025</v></c>', "2024-01-31 11:00:00"),
        ('<c t="d"><v>10:59:59.9999999999984025</v></c>', "11:00:00"),
        ('<c t="d"><v>PT720H0M0.000S</v></c>', "720:00:00"),
    ],
)
def test_a_cell_gives_one_value(cell, text):
    assert rows(xlsx(f"<row>{cell}<c><v>1</v></c></row>")) == [[text, "1"]]


def cell(reference, value):
    return f'<c r="{reference}" t="str"><v>{value}</v></c>'


A1, B1, A2, B2 = cell("A1", "a"), cell("B1", "b"), cell("A2", "c"), cell("B2", "d")


@pytest.mark.parametrize(
    "written",
    [
        f'<row r="1">{A1}{B1}</row><row r="2">{A2}{B2}</row>'.lower(),
        f'<row r="1">{A1}</row><row r="1">{B1}</row><row r="2">{A2}</row><row r="2">{A2}{B2}</row>',
        f"<row>{A1}</row><row>{B1}</row><row>{B2}{A2}</row>",
        f'<row r="2">{A2}</row><row r="1">{A1}</row>{" " * 200_000}<row r="2">{B2}</row><row r="1">{B1}</row>',
        f"<row>{cell(0, 'a')}{cell(1, 'b')}</row><row>{cell(0, 'c')}{cell(1, 'd')}</row>",
    ],
    ids=["lower case", "repeated rows", "unnumbered rows", "out of order", "numbered columns"],
)
def test_cells_land_where_their_references_say(written):
    assert rows(xlsx(written)) == [["a", "b"], ["c", "d"]]


def test_two_values_for_one_cell_are_refused():
    said = refused(xlsx(f'<row r="1">{B1}</row><row r="1">{cell("B1", "x")}</row>'))
    assert "row 1, column B: The file holds two different values" in said


@pytest.mark.parametrize("merge", ['ref="a1:a2"', "ref='$A$1:$A$2'"])
def test_a_merge_is_found_however_it_is_spelt(merge):
    data = xlsx(f"<row>{A1}{B1}</row><row>{B2}</row>", f"<mergeCells><mergeCell {merge}/></mergeCells>")
    assert rows(data) == [["a", "b"], ["a", "d"]]


def with_formulas(*formulas, settings=""):
    """Beside 5, 5 and 0. Each formula holds 0 unless it comes with a result."""
    stored = (formula if isinstance(formula, tuple) else (formula, "0.0") for formula in formulas)
    cells = "".join(f"<c><f>{formula}</f><v>{result}</v></c>" for formula, result in stored)
    return rows(xlsx(f"<row><c><v>5</v></c><c><v>5</v></c><c><v>0</v></c>{cells}</row>", settings=settings))[0][3:]


EXCEL, LIBREOFFICE = '<calcPr calcId="191029"/>', '<fileVersion appName="Calc"/>'


@pytest.mark.parametrize("settings", ["", EXCEL, LIBREOFFICE])
@pytest.mark.parametrize("formula", ["20336.91*1", "A1+B1", "SUM($A$1:C1)", "IF(A1=B1,ROUND(A1/2,1),0)", "A!A1"])
def test_a_zero_that_cannot_be_right_shows_that_nothing_was_calculated(formula, settings):
    assert with_formulas("C1", formula, settings=settings) == ["=C1", f"={formula}"]


@pytest.mark.parametrize("formula", ["A1-B1", "A1*C1", "SUM(A2:A90)", "MIN(A1:C1)", "SUBTOTAL(9,C1:C5)"])
def test_a_true_zero_is_read(formula):
    assert with_formulas(formula) == ["0"]


def test_a_zero_that_cannot_be_checked_needs_another_sign_of_calculation():
    formula = "MOD(A1,B1)"
    assert with_formulas(formula) == with_formulas(formula, settings='<calcPr calcId="124519"/>') == [f"={formula}"]
    assert with_formulas(formula, settings=EXCEL) == with_formulas(formula, settings=LIBREOFFICE) == ["0"]
    assert with_formulas(formula, ("A1", 5)) == ["0", "5"]


def test_true_zeros_at_the_top_do_not_vouch_for_a_long_sheet():
    lines = (f"<row><c><v>{int(line > 3000)}</v></c><c><f>A{line}*2</f><v>0</v></c></row>" for line in range(1, 3002))
    assert rows(xlsx("".join(lines)))[-1] == ["1", "=A3001*2"]


def ods_cell(attributes, inside):
    return rows(ods(f"<table:table-row><table:table-cell {attributes}>{inside}</table:table-cell></table:table-row>"))


@pytest.mark.parametrize("shown", ["#DIV/0!", "#N/A", "#NAME?", "Err:502"])
@pytest.mark.parametrize("kind", ["float", "percentage", "currency"])
def test_an_error_stored_as_zero_stays_an_error(kind, shown):
    assert ods_cell(f'office:value-type="{kind}" office:value="0"', f"<text:p>{shown}</text:p>") == [[shown]]


INNER_TABLE = "<table:table><table:table-row><table:table-cell><text:p>7</text:p></table:table-cell></table:table-row>"


@pytest.mark.parametrize("attributes", ["", 'office:value-type="float" office:value="80"'])
@pytest.mark.parametrize(
    "shape",
    [
        "<draw:frame><draw:text-box><text:p>12</text:p></draw:text-box></draw:frame>",
        "<draw:g><draw:custom-shape><text:p>checked</text:p></draw:custom-shape></draw:g>",
        f"<draw:frame>{INNER_TABLE}</table:table></draw:frame>",
    ],
)
def test_a_shape_is_no_part_of_the_cell_that_anchors_it(attributes, shape):
    assert ods_cell(attributes, f"{shape}<text:p>8{shape}0</text:p>{shape}") == [["80"]]


@pytest.mark.parametrize(
    ("stored", "text"),
    [("P30D", "720:00:00"), ("P1DT1H30M", "25:30:00"), ("PT23H59M59.9S", "24:00:00"), ("PT8H5M", "08:05:00")],
)
def test_an_opendocument_duration_counts_its_days(stored, text):
    assert ods_cell(f'office:value-type="time" office:time-value="{stored}"', "<text:p>x</text:p>") == [[text]]


def data(kind, value, attributes=""):
    return f'<Cell {attributes}><Data ss:Type="{kind}">{value}</Data></Cell>'


def test_excel_xml_places_cells_by_index_and_merge():
    first = data("String", "a", 'ss:MergeAcross="1" ss:MergeDown="1"') + data("Number", 5, 'ss:MergeDown="1"')
    second = data("Boolean", 1, 'ss:Index="4"') + "<Cell><Comment><Data>7</Data></Comment></Cell>"
    last = data("Error", "#N/A") + '<Cell ss:Formula="=R[-1]C+R1C3"/>' + data("Number", "1,234")
    written = f'<Row>{first}</Row><Row>{second}</Row><Row ss:Span="1"/><Row/><Row ss:Index="7">{last}</Row>'
    assert rows(xml_workbook(written)) == [
        ["a", "", "5"],
        ["a", "", "", "TRUE"],
        *[[]] * 4,
        ["#N/A", "=B6+C1", "1,234"],
    ]


@pytest.mark.parametrize(
    ("code", "kind", "value", "text"),
    [
        ("Percent", "Number", 0.106, "10.6%"),
        ("Standard", "Number", 5, "5"),
        ("@", "String", "a\x02&#31;", "a\ufffd\ufffd"),
        ("Short Date", "Number", 45322, "2024-01-31"),
        ("General", "DateTime", "2024-01-31T00:00:00.000", "2024-01-31"),
        ("Short Time", "DateTime", "1899-12-31T08:30:00.000", "08:30:00"),
        ("h:mm", "DateTime", "1900-01-01T00:00:00.000", "24:00:00"),
        ("[h]:mm", "DateTime", "1900-01-30T00:00:00.000", "720:00:00"),
        ("[h]:mm", "DateTime", "1900-03-01T00:00:00.000", "1464:00:00"),
    ],
)
def test_excel_xml_takes_a_format_from_the_column_and_the_parent_style(code, kind, value, text):
    styles = f'<Style ss:ID="a"><NumberFormat ss:Format="{code}"/></Style><Style ss:ID="b" ss:Parent="a"/>'
    assert rows(xml_workbook(f'<Column ss:StyleID="b"/><Row>{data(kind, value)}</Row>', styles)) == [[text]]


@pytest.mark.parametrize(
    ("declared", "encoding"), [("windows-874", "cp874"), ("UTF-16", "utf-16"), ("TIS-620", "utf-8")]
)
def test_excel_xml_is_read_in_thai_encodings(declared, encoding):
    text = xml_workbook(f"<Row>{data('String', 'แกลบ')}</Row>").replace('"1.0"', f'"1.0" encoding="{declared}"')
    assert rows(f"\n{text}".encode(encoding)) == [["แกลบ"]]


def test_excel_xml_that_was_never_calculated_says_so():
    header = data("String", "date") + data("String", "energy [MWh]")
    record = data("String", "2024-01-31") + data("Number", 0, 'ss:Formula="=RC[1]*2"') + data("Number", 40)
    assert "holds the formula '=C2*2'" in problems(
        xml_workbook(f"<Row>{header}</Row><Row>{record}</Row>"), "generation"
    )


def test_excel_xml_marks_what_is_hidden_or_struck():
    one, struck = data("Number", 1), data("Number", 1, 'ss:StyleID="void"')
    written = (
        '<Column ss:Index="2" ss:Hidden="1" ss:Span="1"/><Column ss:Width="40"/><Column ss:Width="0"/>'
        f'<Row ss:Hidden="1">{one}</Row><Row ss:Height="0">{one}</Row><Row>{one}{struck}</Row><Row>{one}</Row>'
        f"<Row>{data('String', '<S>W<B>1</B></S>')}{data('String', '<S>80</S><Font>90</Font>')}</Row>"
    )
    options = "<WorksheetOptions><Visible>SheetHidden</Visible></WorksheetOptions>"
    old = f'<Worksheet ss:Name="Old"><Table><Row>{one}</Row></Table>{options}</Worksheet>'
    first, second = sheets(xml_workbook(written, '<Style ss:ID="void"><Font ss:StrikeThrough="1"/></Style>', old))
    assert marks(first) == {1: (True, set()), 2: (True, set()), 3: (False, {1}), 5: (False, {0})}
    assert first.head[4] == ["W1", "8\u03360\u033690"]
    assert (first.hidden_columns, first.hidden, second.hidden) == ({1, 2, 4}, False, True)


def test_an_opendocument_sheet_that_was_never_calculated_gives_its_formulas():
    number = '<table:table-cell office:value-type="float" office:value="{}" {}/>'.format
    cells = number(5, "") + number(0, 'table:formula="of:=SUM([.A1:.A2];1)"')
    assert rows(ods(f"<table:table-row>{cells}</table:table-row>")) == [["5", "=SUM(A1:A2;1)"]]


def record(kind, body):
    return struct.pack("<HH", kind, len(body)) + body


def test_a_bare_excel_2_sheet_with_thai_text_is_read():
    word = "แกลบ".encode("cp874")
    label = record(0x04, struct.pack("<HH3sB", 0, 0, bytes(3), len(word)) + word)
    number = record(0x03, struct.pack("<HH3sd", 0, 1, bytes(3), 80.5))
    assert rows(record(0x09, b"\x02\x00\x10\x00") + label + number + record(0x0A, b"")) == [["แกลบ", "80.5"]]
