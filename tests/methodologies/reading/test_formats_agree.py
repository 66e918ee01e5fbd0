"""One workbook, written by XlsxWriter and saved by LibreOffice in each format, is the same to Husk and to openpyxl."""

import io
import random
import re
import struct
import subprocess
from datetime import datetime, time, timedelta
from html import escape

import openpyxl
import pytest
from openpyxl.utils.datetime import to_excel

from tests.methodologies.reading.markup_samples import marks, rows, sheets, xml_workbook
from tests.methodologies.reading.samples import workbook
from tests.support.programs import require_program

SAVED_AS = ["xlsx", "xls", "ods", "html"]
WORKBOOKS = ["as written", "xlsx", "xls", "ods"]
TIMES = {
    (30, "[h]"): "720:00:00",
    (30.0625, "[h]:mm"): "721:30:00",
    (0.0625, "[mm]:ss"): "1:30:00",
    (1.5, 46): "36:00:00",
    (1, "h:mm"): "24:00:00",
    (0.999999, "hh:mm:ss"): "24:00:00",
    (0.3125, "h:mm"): "07:30:00",
}


def random_cell(chance):
    day = datetime(2020, 1, 1) + timedelta(days=chance.randrange(3000))
    return chance.choice(
        [
            None,
            chance.randrange(-(10**9), 10**9),
            (round(chance.uniform(-1, 1) * 10 ** chance.randrange(7), 4), chance.choice(("#,##0.00", "0.00E+00"))),
            (chance.randrange(1000) / 1000, "0.0%"),
            (day, chance.choice(("dd/mm/yyyy", "d mmm yy"))),
            (day + timedelta(seconds=chance.randrange(1, 86400)), "yyyy-mm-dd hh:mm:ss"),
            (chance.randrange(1440) / 1440, "hh:mm"),
            (chance.randrange(60_000) / 1440, "[h]:mm:ss"),
            " ".join(chance.choices(("แกลบ", "A&B", "<x>", '"q"', "007", "น้ำหนัก", "Noël"), k=chance.randint(1, 3))),
        ]
    )


def random_book(seed):
    chance = random.Random(seed)
    return workbook({"A": [["row", *(random_cell(chance) for _ in range(8))] for _ in range(60)]})


def marked_book():
    def finish(book):
        sheet, struck, bold = book.worksheets()[0], book.add_format({"font_strikeout": 1}), book.add_format({"bold": 1})
        sheet.set_row(1, options={"hidden": True})
        sheet.set_row(2, options={"hidden": True, "level": 1})
        sheet.set_row(3, 0)
        sheet.write("B5", 80, struck)
        sheet.write_blank("F5", None, struck)
        sheet.write_rich_string("B6", struck, "W", book.add_format({"font_strikeout": 1, "bold": 1}), "1")
        sheet.write_rich_string("B7", struck, "80", bold, "90")
        sheet.merge_range("A8:A9", "void", struck)
        sheet.set_row(8, options={"hidden": True})
        sheet.set_column("C:C", options={"hidden": True})
        sheet.set_column("E:E", 0)

    return workbook({"A": [["a", "b", "c", "d", "e"]] * 10}, finish)


def with_formulas(*formulas):
    return workbook({"A": [[5, 5, *formulas]]})


BOOKS = {
    "random": random_book(1),
    "marked": marked_book(),
    "times": workbook({"A": [list(TIMES)]}),
    "times1904": workbook({"A": [list(TIMES)]}, date_1904=True),
    "zeros": with_formulas("=A1-B1", "=MIN(A1,0)"),
}


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    soffice, folder = require_program("soffice"), tmp_path_factory.mktemp("formats")
    for name, data in BOOKS.items():
        (folder / f"{name}.xlsx").write_bytes(data)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    for target in SAVED_AS:
        convert = [soffice, profile, "--headless", "--convert-to", target, "--outdir", "saved"]
        subprocess.run([*convert, *(f"{name}.xlsx" for name in BOOKS)], cwd=folder, check=True)
    return lambda name, kind: (folder / "saved" / f"{name}.{kind}").read_bytes() if kind in SAVED_AS else BOOKS[name]


def as_kind_of(expected, text):
    match expected:
        case datetime():
            return datetime.fromisoformat(text)
        case time():
            return time.fromisoformat(text)
        case timedelta():
            hours, minutes, seconds = map(int, text.split(":"))
            return timedelta(hours=hours, minutes=minutes, seconds=seconds)
        case int() | float():
            return pytest.approx(float(text[:-1]) / 100 if text.endswith("%") else float(text), rel=1e-13)
    return text or None


def assert_same(data, written):
    theirs = openpyxl.load_workbook(io.BytesIO(written)).active.values
    for line, (row, expected) in enumerate(zip(rows(data), theirs, strict=True), 1):
        padded = row + [""] * (len(expected) - len(row))
        assert [as_kind_of(*pair) for pair in zip(expected, padded, strict=True)] == list(expected), line


def as_excel_xml(written):
    styles, lines = "", ""
    for row in openpyxl.load_workbook(io.BytesIO(written)).active:
        lines += "<Row>"
        for cell in (cell for cell in row if cell.value is not None):
            kind, value = "Number", cell.value
            if isinstance(value, str):
                kind, value = "String", escape(value)
            elif isinstance(value, datetime):
                kind, value = "DateTime", value.isoformat(timespec="milliseconds")
            elif cell.is_date:
                value = to_excel(value)
            styles += f'<Style ss:ID="{cell.coordinate}"><NumberFormat ss:Format="{cell.number_format}"/></Style>'
            lines += f'<Cell ss:Index="{cell.column}" ss:StyleID="{cell.coordinate}">'
            lines += f'<Data ss:Type="{kind}">{value}</Data></Cell>'
        lines += "</Row>"
    return xml_workbook(lines, styles)


@pytest.mark.parametrize("seed", range(5))
def test_husk_and_openpyxl_read_the_same(seed):
    written = random_book(seed)
    assert_same(written, written)
    assert_same(as_excel_xml(written), written)


@pytest.mark.parametrize("kind", SAVED_AS)
def test_every_format_gives_what_openpyxl_reads_in_the_original(saved, kind):
    assert_same(saved("random", kind), BOOKS["random"])


@pytest.mark.parametrize("name", ["times", "times1904"])
@pytest.mark.parametrize("kind", WORKBOOKS)
def test_hours_are_not_cut_at_a_day(saved, kind, name):
    assert rows(saved(name, kind)) == [list(TIMES.values())]


@pytest.mark.parametrize("kind", WORKBOOKS)
def test_hidden_and_struck_cells_are_marked(saved, kind):
    (sheet,) = sheets(saved("marked", kind))
    hidden = dict.fromkeys((2, 3, 4), (True, set()))
    assert marks(sheet) == {**hidden, 5: (False, {1}), 6: (False, {1}), 8: (False, {0}), 9: (True, {0})}
    # LibreOffice gives a column of no width the usual one.
    assert sheet.hidden_columns == ({2, 4} if kind == "as written" else {2})
    assert sheet.head[6][1] == "8\u03360\u033690"


@pytest.mark.parametrize("kind", WORKBOOKS[1:])
def test_formulas_that_truly_give_zero_are_read(saved, kind):
    assert rows(saved("zeros", kind)) == [["5", "5", "0", "0"]]


def test_an_xls_whose_zeros_cannot_be_right_gives_its_formulas(saved):
    def first_cell(number):
        return struct.pack("<I", number << 2 | 2) + struct.pack("<H", 15)

    data = saved("zeros", "xls")
    assert rows(data.replace(first_cell(5), first_cell(7), 1))[0][:3] == ["7", "5", "=A1-B1"]


@pytest.mark.parametrize("count", [0, 9999])
def test_a_wrong_count_of_strings_does_not_matter(saved, count):
    data = saved("random", "xls")
    at = re.search(rb"\xfc\x00....\x00\x00.\x00\x00\x00", data, re.DOTALL).end()
    assert_same(data[: at - 4] + struct.pack("<i", count) + data[at:], BOOKS["random"])


def test_a_wrong_count_of_sectors_does_not_matter(saved):
    data = saved("zeros", "xls")
    assert rows(data[:64] + struct.pack("<i", 17) + data[68:]) == [["5", "5", "0", "0"]]


def test_a_length_of_time_merged_down_two_rows_is_not_counted_twice():
    def merge(book):
        book.worksheets()[0].merge_range("B1:B2", 30, book.add_format({"num_format": "[h]"}))

    assert rows(workbook({"A": [["a"], ["b"]]}, merge)) == [["a", "720:00:00"], ["b"]]
