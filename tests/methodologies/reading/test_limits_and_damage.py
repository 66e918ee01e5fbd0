import os
import random
from contextlib import suppress

import pytest

from methodologies.engine.errors import InputError
from methodologies.reading import limits
from methodologies.reading.folder import read_files
from methodologies.reading.sheets import open_file
from tests.methodologies.reading import test_spreadsheets, test_text_files, test_web_pages
from tests.methodologies.reading.markup_samples import links, ods, unzipped, xml_workbook, zipped
from tests.methodologies.reading.samples import CLEAN, HEADER, read, table, workbook
from tests.support.calculating import CASES

ROUNDS = int(os.environ.get("HUSK_FUZZ_ROUNDS", "150"))
SPLINTERS = [
    *(
        each.encode()
        for each in ("", "รวม", "๒", "²", "\n", "\r", '"', ",", ";", "-", ".", "=", "%", "[", "]", "(", "/")
    ),
    *(b"\x00", b"\xff", b"9" * 30, b"1e999", b"0", b"nan", b"Jan", b"2-1-50", b"24:00", b"<row>", b"{}", b"'", b" "),
]


def ods_row(*texts, repeats=1, across=1):
    cells = (
        f'<table:table-cell table:number-columns-repeated="{across}"><text:p>{text}</text:p></table:table-cell>'
        for text in texts
    )
    return f'<table:table-row table:number-rows-repeated="{repeats}">{"".join(cells)}</table:table-row>'


def claiming_size(size):
    data = bytearray(zipped({"xl/workbook.xml": "x"}))
    at = data.index(b"PK\x01\x02") + 24
    data[at : at + 4] = size.to_bytes(4, "little")
    return bytes(data)


REFUSED = {
    "larger than the limit of 100 MB": lambda: bytes(limits.LARGEST_FILE + 1),
    "unpacks to more than": lambda: claiming_size(limits.LARGEST_UNPACKED + 1),
    "more than 2,000,000 rows": lambda: b"1,2\n" * (limits.MOST_ROWS + 100),
    "40,000,000 cells": lambda: ods(ods_row("1", repeats=10**6, across=200)),
    "row 1: This row has more than 256 columns": lambda: b"a," * 300 + b"\n",
    "file: This row has more than 256 columns": lambda: b"a," * 2_000_000,
    "row 1048576: This row has more than 256": lambda: workbook(
        {"A": []}, lambda book: book.worksheets()[0].write("XFD1048576", 1)
    ),
    "at most 2,000 characters": lambda: b"a" * 3_000_000,
    "damaged, cut short": lambda: workbook({"A": [["a"]]})[:-100],
    "protected by a password": lambda: b"\xd0\xcf\x11\xe0" + bytes(600),
    "This file is damaged": lambda: zipped({"content.xml": '<!DOCTYPE d [<!ENTITY a "b">]><d>&a;</d>'}),
    "web page": lambda: b"<html><table></table></html>",
    "binary workbook (.xlsb)": lambda: zipped({"_rels/.rels": links(officeDocument="a.bin"), "a.bin": ""}),
    "not a text file or a spreadsheet": lambda: zipped({"_rels/.rels": links(officeDocument="a"), "a": "<document/>"}),
    "is encrypted": lambda: zipped({"content.xml": "?", "META-INF/manifest.xml": "<manifest:encryption-data/>"}),
    "workbook is encrypted": lambda: b"\x09\x08\x04\x00\x00\x06\x05\x00\x2f\x00\x02\x00\x00\x00",
    "file: This file is damaged": lambda: b'<!DOCTYPE d [<!ENTITY a "b">]><Workbook>&a;</Workbook>',
    "file is damaged": lambda: xml_workbook(f"<Row><Cell><Data>{'<B>' * 99}{'</B>' * 99}</Data></Cell></Row>").encode(),
    "2,000,000 rows": lambda: xml_workbook('<Row ss:Index="999999999"><Cell><Data>1</Data></Cell></Row>').encode(),
    "row 1: This row has more": lambda: xml_workbook('<Row><Cell ss:Index="999"><Data>1</Data></Cell></Row>').encode(),
    "is empty": lambda: b" \r\n",
    "row 2: The text is damaged": lambda: "ก,ข\nโรงสี".encode()[:-1],
    "encoding is not": lambda: "name,note\nNoël,naïve\n".encode("cp1252"),
}


@pytest.mark.parametrize("message", REFUSED)
def test_a_file_past_a_limit_or_beyond_reading_is_refused(message):
    with pytest.raises(InputError) as raised:
        open_file(REFUSED[message](), "file")
    assert message in str(raised.value)


def damaged(data, chance):
    for _ in range(chance.randint(1, 3)):
        at = chance.randrange(len(data) + 1)
        data = data[:at] + chance.choice(SPLINTERS) + data[at + chance.choice((0, 0, 1, 3, 40)) :]
    return data


def assert_valid_or_refused(data, into="deliveries"):
    with suppress(InputError):
        reading = read(data, into)
        assert not [problem for each in reading.rows for problem in table(into).problems(each)], data
        assert all(map(str, (*reading.problems, *(question.message for question in reading.questions))))


def test_damaged_text_gives_valid_rows_or_a_message():
    chance = random.Random(1)
    samples = [
        (each if isinstance(each, bytes) else each.encode(), "deliveries") for each in test_text_files.SAME.values()
    ]
    samples += [
        ((CASES / "tver-power" / f"{name}.csv").read_bytes()[:400], name) for name in ("fuel", "factors", "strata")
    ] * 4
    samples += [(b"2024 (kWh)\nactivity,Jan,Feb,Mar,Total\nplant,1,2,3,6\n", "electricity")] * 4
    for _ in range(3 * ROUNDS):
        data, into = chance.choice(samples)
        assert_valid_or_refused(damaged(data, chance), into)


def test_damaged_workbooks_give_valid_rows_or_a_message():
    chance = random.Random(2)
    books = [*test_spreadsheets.SAME.values(), ods("".join(ods_row(*line.split(",")) for line in CLEAN.splitlines()))]
    for _ in range(ROUNDS):
        members = unzipped(book := chance.choice(books))
        name = chance.choice([name for name in members if "theme" not in name and "docProps" not in name])
        assert_valid_or_refused(zipped({**members, name: damaged(members[name], chance)}))
        assert_valid_or_refused(damaged(book, chance))


def test_damaged_markup_gives_valid_rows_or_a_message():
    chance = random.Random(5)
    pages = [page for page in test_web_pages.SAME.values() if len(page) < 5000]
    cells = test_web_pages.lines(
        CLEAN, '<Cell ss:MergeDown="0"><Data ss:Type="Number">{}</Data></Cell>', "<Row>{}</Row>"
    )
    pages += [xml_workbook(cells), test_web_pages.archive({"page.htm": test_web_pages.TABLE})] * 4
    for _ in range(2 * ROUNDS):
        assert_valid_or_refused(damaged(chance.choice(pages).encode(), chance))


def test_a_damaged_set_up_is_read_or_named():
    chance = random.Random(3)
    text = (
        CASES / "tver-power" / "project.toml"
    ).read_bytes() + b'[reading.deliveries]\nheader_row = 1\nunits.mass = "kg"\n'
    for _ in range(ROUNDS):
        try:
            assert read_files({"project.toml": damaged(text, chance), "deliveries.csv": HEADER.encode()}).setup.name
        except InputError as error:
            assert {problem.file for problem in error.problems} <= {"project.toml", "deliveries.csv"}
