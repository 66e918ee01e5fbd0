"""A weighbridge export with made-up rows, in cp874, with titles, formulas and subtotals."""

import json
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

import pytest

from methodologies.engine.calculation import calculate
from methodologies.engine.errors import InputError
from methodologies.reading.body import distinct_values
from methodologies.reading.mapping import FileMapping
from methodologies.reading.reader import Reading
from methodologies.reading.sheets import open_file
from methodologies.reading.suggest import suggest_mapping
from tests.methodologies.reading.samples import context, project, table
from tests.support.calculating import near, with_rows

DATA = (Path(__file__).parents[2] / "inputs" / "weighbridge-2567-02.csv").read_bytes()
SELLERS = {
    "โรงสีตัวอย่าง ก": ("husk-mills", "mills"),
    "โรงสีตัวอย่าง ข": ("husk-mills", "mills"),
    "กลุ่มเกษตรกรตัวอย่าง": ("straw", "farms"),
    "ลานไม้ตัวอย่าง": ("chips", "retailer"),
}


@pytest.fixture
def sheets():
    return open_file(DATA, "weighbridge.csv")


@pytest.fixture
def mapping(sheets):
    mapping = suggest_mapping(sheets, table("deliveries"), context())
    for index, target in enumerate(("category", "route")):
        mapping.columns[target] = "ผู้ขาย"
        mapping.values[target] = {seller: meanings[index] for seller, meanings in SELLERS.items()}
    return mapping


def test_the_sellers_are_listed_without_their_subtotals(sheets, mapping):
    assert distinct_values(sheets, mapping, "ผู้ขาย") == dict.fromkeys(SELLERS, 15)


def test_unmapped_sellers_stop_the_import_so_that_no_load_loses_its_route(sheets):
    reading = Reading(sheets, table("deliveries"), suggest_mapping(sheets, table("deliveries"), context()), context())
    assert (list(reading), reading.unknown["route"]) == ([], dict.fromkeys(SELLERS, 15))


def test_sixty_loads_are_read_and_raise_the_transport_emissions(sheets, mapping):
    reading = Reading(sheets, table("deliveries"), mapping, context())
    rows = list(reading)
    assert (reading.ok, len(rows), reading.skipped_count) == (True, 60, 5)
    assert {(row.day.year, row.day.month) for row in rows} == {(2024, 2)}
    assert sum(table("deliveries").converted(row)["mass"] for row in rows) == Decimal("1012.81")

    more = with_rows(project(), deliveries=[*project().rows(table("deliveries")), *rows])
    before, after = (calculate(each).slices[1].values["PE_BRT"] for each in (project(), more))
    assert near(after - before, "16.819020")


def test_next_month_s_file_is_recognised_though_its_header_moved(mapping):
    stored = FileMapping.from_json(json.loads(json.dumps(mapping.to_json())))
    sheets = open_file(b"Another title\r\n" + DATA, "march.csv")
    assert suggest_mapping(sheets, table("deliveries"), context(), [stored]) == replace(mapping, header_row=5)


def test_a_file_in_another_unit_is_not_recognised(mapping):
    sheets = open_file(DATA.decode("cp874").replace("ก.ก.", "ตัน").encode(), "march.csv")
    suggested = suggest_mapping(sheets, table("deliveries"), context(), [mapping])
    assert (suggested.signature != mapping.signature, suggested.units["mass"]) == (True, "t")


@pytest.mark.parametrize(
    "data", [[], {"colums": {}}, {"columns": {"mass": 5}}, {"header_row": "1"}, {"skip": {"a": "b"}}]
)
def test_a_misshapen_mapping_is_refused(data):
    with pytest.raises(InputError):
        FileMapping.from_json(data)
