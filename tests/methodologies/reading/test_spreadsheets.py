import os
import random
import subprocess
from datetime import date
from decimal import Decimal

import pytest

from methodologies.reading.sheets import open_file
from methodologies.reading.suggest import suggest_mapping
from tests.methodologies.reading.samples import HEADER, RECORDS, asked, problems, read, table, values, workbook
from tests.support.programs import require_program

HEADERS = HEADER.strip().split(",")
FIRST = [date(2024, 2, 29), "W1", "straw", "farms", 15420, 10.6]
SECOND = [date(2024, 3, 5), "W2", "husk-own", None, 980.5, None]


def hide(name):
    return lambda book: book.get_worksheet_by_name(name).hide()


def merged_header(book):
    book.worksheets()[0].merge_range("E1:F1", "น้ำหนัก")
    book.worksheets()[0].merge_range("A1:A2", "วันที่")


SAME = {
    "plain": workbook({"Sheet1": [HEADERS, FIRST, SECOND]}),
    "away from the corner": workbook({"A": [["Title"], [], *([None, None, *row] for row in (HEADERS, FIRST, SECOND))]}),
    "percent format": workbook({"A": [HEADERS, [*FIRST[:5], (0.106, "0.0%")], SECOND]}),
    "float noise": workbook({"A": [HEADERS, [*FIRST[:5], 10.600000000000001], SECOND]}),
    "years 2567 and 1967": workbook({"A": [HEADERS, ["29/2/2567", *FIRST[1:]], [date(1967, 3, 5), *SECOND[1:]]]}),
    "stored Buddhist year": workbook({"A": [HEADERS, FIRST, [date(2567, 3, 5), *SECOND[1:]]]}),
    "Thai date format": workbook(
        {"A": [HEADERS, [(45351, "[$-107041E]d mmmm yyyy"), *FIRST[1:]], [45356, *SECOND[1:]]]}
    ),
    "1904 dates": workbook({"A": [HEADERS, FIRST, SECOND]}, date_1904=True),
    "a sheet a month": workbook({"Notes": [["Read me"]], "Feb": [HEADERS, FIRST], "Mar": [["March"], HEADERS, SECOND]}),
    "other tables": workbook({"freight": [HEADERS, FIRST], "deliveries": [HEADERS, FIRST, SECOND]}),
    "merged header": workbook(
        {
            "A": [
                [None, "ticket", "category", "route", None, None, "moisture [%]"],
                [None, None, None, None, "เข้า (กก.)", "ออก (กก.)"],
                [*FIRST[:4], 25420, 10000, 10.6],
                [*SECOND[:4], 2980.5, 2000],
            ]
        },
        merged_header,
    ),
}


@pytest.mark.parametrize("form", SAME)
def test_a_workbook_gives_the_clean_records(form):
    assert values(SAME[form]) == RECORDS


def test_a_hidden_sheet_is_neither_read_nor_dropped_without_asking():
    data = workbook({"Now": [HEADERS, FIRST], "Old": [HEADERS, SECOND]}, hide("Old"))
    assert asked(data) == ["hidden_sheets"]
    assert values(data, answers={"hidden_sheets": "skip"}) == RECORDS[:1]
    assert values(data, answers={"hidden_sheets": "read"}) == RECORDS


def test_a_copy_of_a_sheet_is_not_counted_twice():
    data = workbook({"Data": [HEADERS, FIRST, SECOND], "Copy": [HEADERS, FIRST, SECOND]})
    assert asked(data) == ["overlapping_sheets"]
    assert values(data, sheets=["Data"]) == RECORDS


def test_a_sheet_in_another_unit_is_not_read_in_the_first_one():
    data = workbook({"Feb": [HEADERS, FIRST], "Mar": [[each.replace("kg", "t") for each in HEADERS], SECOND]})
    assert "file [Mar]: This sheet's headers differ" in problems(data)


@pytest.mark.parametrize(("result", "message"), [(0, "holds the formula '=1+1'"), ("#REF!", "spreadsheet error #REF!")])
def test_a_formula_without_a_result_is_not_a_blank_or_a_zero(result, message):
    data = workbook(
        {"A": [HEADERS, FIRST]}, lambda book: book.worksheets()[0].write_formula("F2", "=1+1", None, result)
    )
    assert message in problems(data)


def test_a_stored_number_keeps_its_point_among_decimal_commas():
    data = workbook({"A": [["date", "energy [MWh]"], *([date(2024, 1, 31), each] for each in (1.234, "1.234", "2,5"))]})
    found = values(data, "generation", {"decimal_mark": "comma"})
    assert [each["energy"] for each in found] == [Decimal("1.234"), 1234, Decimal("2.5")]


# For a mass under the header "mass [kg]", with what the refusal says.
FORMATS = {
    "#,##0.00": "",
    "0.00E+00": "",
    '#,##0 "กก."': "",
    '_-* #,##0.00_-;-* #,##0.00_-;_-* "-"??_-;_-@_-': "",
    '#,##0" บาท"': "",
    '#,##0.0 "ตัน"': "This says t, but the values are read in kg",
    "0\\ \\t": "This says t, but the values are read in kg",
    'General" t";[Red]-General" t"': "This says t, but the values are read in kg",
    "#,##0.0,": "in thousands or millions",
    '0.00," t"': "in thousands or millions",
}


@pytest.fixture(scope="module")
def saved_by_libreoffice(tmp_path_factory):
    soffice = require_program("soffice")

    def finish(book):
        book.worksheets()[0].merge_range("D2:D3", "farms")
        book.worksheets()[0].write_formula("F4", "=1/0", None, "#DIV/0!")
        hide("Old")(book)

    rows = [HEADERS, [*FIRST[:5], (0.106, "0.0%")], SECOND, SECOND]
    data = workbook({"Now": rows, "Old": [HEADERS, FIRST]}, finish)
    folder = tmp_path_factory.mktemp("saved")
    (folder / "book.xlsx").write_bytes(data)
    formatted = [[*FIRST[:4], (15420, code)] for code in FORMATS]
    (folder / "formats.xlsx").write_bytes(workbook({"A": [HEADERS, *formatted]}))
    for kind in ("xls", "ods"):
        profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
        convert = [soffice, profile, "--headless", "--convert-to", kind, "book.xlsx", "formats.xlsx"]
        subprocess.run(convert, cwd=folder, check=True)
    return folder


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_a_number_format_that_shows_another_amount_is_refused(saved_by_libreoffice, kind):
    reading = read((saved_by_libreoffice / f"formats.{kind}").read_bytes())
    said = {problem.line: str(problem) for problem in reading.problems}
    for line, (code, cause) in enumerate(FORMATS.items(), 2):
        assert cause in said.get(line, "") if cause else line not in said, code
    assert {each["mass"] for each in reading.values} == {Decimal("15.42")}


def test_an_amount_with_its_unit_merged_down_two_rows_is_not_counted_twice():
    rows = [HEADERS, FIRST, SECOND[:4]]
    data = workbook({"A": rows}, lambda book: book.worksheets()[0].merge_range("E2:E3", "980 kg"))
    assert "row 3" in problems(data)


@pytest.mark.parametrize("kind", ["xls", "ods"])
def test_other_formats_keep_percentages_errors_merged_cells_and_hidden_sheets(saved_by_libreoffice, kind):
    data = (saved_by_libreoffice / f"book.{kind}").read_bytes()
    assert asked(data) == ["hidden_sheets"]
    reading = read(data, answers={"hidden_sheets": "skip"})
    assert reading.values == [RECORDS[0], {**RECORDS[1], "route": "farms"}]
    assert [(problem.line, "#DIV/0!" in str(problem)) for problem in reading.problems] == [(4, True)]


def test_a_damaged_xls_gives_rows_or_a_message(saved_by_libreoffice):
    chance, data = random.Random(4), (saved_by_libreoffice / "book.xls").read_bytes()
    refused = 0
    for _ in range(int(os.environ.get("HUSK_FUZZ_ROUNDS", "150"))):
        damaged = bytearray(data)
        for _ in range(5):
            damaged[chance.randrange(len(data))] = chance.choice((0, 1, 2, 127, 255))
        refused += "damaged" in problems(bytes(damaged), answers={"hidden_sheets": "skip"})
    assert refused


def titled(unit, day):
    return [[f"หน่วย: {unit}"], ["date", "energy"], [day, 5]]


def across(unit):
    return [["remark", *(f"{month} ({unit})" for month in ("Jan", "Feb", "Mar"))], ["x", 1, 2, 3]]


@pytest.mark.parametrize(
    "sheets",
    [
        lambda unit: {"a": titled("MWh", "2024-01-31"), "b": titled(unit, "2024-02-29")},
        lambda unit: {"2567": across("MWh"), "2568": across(unit)},
    ],
)
def test_a_further_sheet_in_another_unit_is_refused(sheets):
    assert "This says kWh, but the values are read in MWh" in problems(workbook(sheets("kWh")), "generation")
    assert values(workbook(sheets("mwh")), "generation")


@pytest.mark.parametrize(
    ("header", "cell", "refused"), [("route", "farms", True), ("status", "void", True), ("driver", "A", False)]
)
def test_a_column_that_only_a_further_sheet_has_is_not_dropped(header, cell, refused):
    headers = ["date", "category", "mass [t]"]
    sheets = {"a": [headers, ["2024-01-31", "straw", 5]], "b": [[*headers, header], ["2024-02-29", "straw", 6, cell]]}
    assert ("[b]: This sheet's headers differ" in problems(workbook(sheets))) is refused


def test_a_remembered_mapping_does_not_outlast_the_unit_in_the_title():
    first, second = (open_file(workbook({"a": titled(unit, "2024-01-31")}), "file") for unit in ("MWh", "kWh"))
    remembered = [suggest_mapping(first, table("generation"))]
    assert suggest_mapping(second, table("generation"), remembered=remembered).units == {"energy": "kWh"}


def test_a_sheet_with_only_the_needed_columns_is_not_passed_over():
    full = [["date", "ticket", "category", "route", "mass [t]"], ["2024-01-31", "W1", "straw", "farms", 5]]
    bare = [["date", "category", "mass [t]"], ["2024-02-29", "straw", 6]]
    assert "[b]: This sheet's headers differ" in problems(workbook({"a": full, "b": bare}))
