"""Small files, read into the tables of the T-VER methodology."""

import io
from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import cache

import xlsxwriter

from methodologies.engine.errors import InputError
from methodologies.reading.context import Context
from methodologies.reading.folder import read_folder
from methodologies.reading.reader import Reading
from methodologies.reading.sheets import open_file
from methodologies.reading.suggest import suggest_mapping
from tests.support.calculating import CASES

HEADER = "date,ticket,category,route,mass [kg],moisture [%]\n"
CLEAN = HEADER + "2024-02-29,W1,straw,farms,15420,10.6\n2024-03-05,W2,husk-own,,980.5,\n"
RECORDS = [
    {
        "date": date(2024, 2, 29),
        "ticket": "W1",
        "category": "straw",
        "route": "farms",
        "mass": Decimal("15.42"),
        "moisture": Decimal("10.6"),
    },
    {"date": date(2024, 3, 5), "ticket": "W2", "category": "husk-own", "mass": Decimal("0.9805")},
]


@cache
def project():
    return read_folder(CASES / "tver-power")


def table(name):
    return project().setup.methodology.table(name)


@cache
def context():
    return Context.of(project().setup, project().registers)


def read(data, into="deliveries", answers=None, **settings):
    """A finished Reading of text or bytes, with its `rows` and their `values` in declared units."""
    declared = table(into) if isinstance(into, str) else into
    sheets = open_file(data.encode() if isinstance(data, str) else data, "file")
    mapping = replace(suggest_mapping(sheets, declared, context()), **settings)
    mapping.answers |= answers or {}
    reading = Reading(sheets, declared, mapping, context())
    reading.rows = list(reading)
    reading.values = [declared.converted(row) for row in reading.rows]
    return reading


def values(data, into="deliveries", answers=None, **settings):
    reading = read(data, into, answers, **settings)
    assert reading.ok, [*map(str, reading.problems), *reading.questions]
    return reading.values


def problems(data, into="deliveries", answers=None, **settings):
    try:
        return "\n".join(map(str, read(data, into, answers, **settings).problems))
    except InputError as error:
        return str(error)


def asked(data, into="deliveries"):
    return [question.key for question in read(data, into).questions]


def workbook(sheets, finish=lambda book: None, **options):
    """An .xlsx from rows by sheet name. A cell may be (value, number format)."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True, "default_date_format": "dd/mm/yyyy", **options}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for line, row in enumerate(rows):
                for index, cell in enumerate(row):
                    value, code = cell if isinstance(cell, tuple) else (cell, None)
                    sheet.write(line, index, value, code and book.add_format({"num_format": code}))
        finish(book)
    return file.getvalue()
