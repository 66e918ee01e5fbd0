"""The format `husk-copy-1`, byte for byte. Version 0.1.0 gives these same bytes: never change them."""

import hashlib
import json
import re
from datetime import UTC, date, datetime, timedelta, timezone
from decimal import Decimal
from types import SimpleNamespace

import orjson
import pytest
from django.db import connection

from husk.paths import CODE_ROOT
from methodologies.engine.tables import Row
from monitoring.models import Record
from monitoring.services.imports import import_file
from projects.models import RegisterEntry
from projects.revisions import appending, seal_format
from projects.revisions.appending import Appender, stored_line
from projects.revisions.seal_format import json_of_column, json_of_row, sealed_json
from projects.revisions.seals import check_seals
from tests.support.factories import owner_of
from tests.support.records import delivery, make_plant, make_record

TICKET = 'ตั๋ว "7"\\\n'
RECORD = Record(
    project_id=3,
    table="deliveries",
    author_id=5,
    created_at=datetime(2024, 2, 1, 10, 4, 5, 60000, timezone(timedelta(hours=7))),
    batch_id=8,
    units={"mass": "kg"},
    file="ก.พ..csv",
    values={"ticket": TICKET, "mass": "1.50", "date": "2024-02-01"},
    line=2,
    day=date(2024, 2, 1),
)
RECORD_LINE = "\t".join(
    [
        *("3", "deliveries", "5", "2024-02-01T03:04:05.060000+00:00", "8", "", r"\N", r"\N", "False"),
        *('{"mass":"kg"}', "ก.พ..csv", r'{"date":"2024-02-01","mass":"1.50","ticket":"ตั๋ว \\"7\\"\\\\\\n"}'),
        *("2", "2024-02-01\n"),
    ]
).encode()
RECORD_DIGEST = "833801ca91ade638b9d6d99bf60904e104d4e6899f279ead8e7992e1b61f0b79"
CELLS = [
    (Decimal("1.50"), '"1.50"'),
    (Decimal("1E+3"), '"1E+3"'),
    (Decimal(10**30), '"1000000000000000000000000000000"'),
    (date(2024, 2, 1), '"2024-02-01"'),
    (datetime(2024, 2, 1, 7, 5), '"2024-02-01T07:05:00"'),
    (datetime(2024, 2, 1, 7, 5, 0, 120000), '"2024-02-01T07:05:00.120000"'),
    (True, "true"),
    (None, "null"),
    ('"\\/\b\f\n\r\t\x01\x1f', r'"\"\\/\b\f\n\r\t\u0001\u001f"'),
    ("น้ำ\x7f\u2028\U0001f33e<&>", '"น้ำ\x7f\u2028\U0001f33e<&>"'),
    (-(2**63), "-9223372036854775808"),
    (100.0, "100.0"),
    (1e-5, "0.00001"),
    (1.25e-7, "1.25e-7"),
]


def escaping_thai(value, default=None, option=0):
    return json.dumps(value, default=default, sort_keys=True, separators=(",", ":")).encode()


def indenting_further(value, default=None, option=0, dumps=orjson.dumps):
    return dumps(value, default, option).replace(b"\n  ", b"\n    ")


@pytest.fixture(params=[orjson.dumps, escaping_thai, indenting_further], ids=lambda dumps: dumps.__name__)
def any_orjson(request, monkeypatch):
    """The library as it is, and as two updates might leave it."""
    monkeypatch.setattr(orjson, "dumps", request.param)
    seal_format._orjson_agrees.cache_clear()
    yield
    seal_format._orjson_agrees.cache_clear()


def test_the_locked_orjson_agrees_so_imports_take_the_quick_way():
    assert seal_format._orjson_agrees()


def test_each_kind_of_cell_has_fixed_bytes(any_orjson):
    for cell, written in CELLS:
        assert sealed_json(cell) == written
        assert json_of_row({"a": cell}) == f'{{"a":{written}}}'.encode()
    assert json_of_column([cell for cell, _ in CELLS]) == "\n".join(written for _, written in CELLS).encode()


def test_names_are_in_the_order_of_their_code_points(any_orjson):
    names = ["10", "9", "B", "a_", "aa", "b", "ก", "\ufffd", "\U0001f33e"]

    assert list(json.loads(json_of_row(dict.fromkeys(reversed(names), "")))) == names


def test_a_stored_record_has_a_fixed_line_and_digest(any_orjson):
    assert stored_line(RECORD) == RECORD_LINE
    assert hashlib.sha256(RECORD_LINE).hexdigest() == RECORD_DIGEST


def test_a_withdrawn_entry_has_a_fixed_line(any_orjson):
    entry = RegisterEntry(
        project_id=3,
        table="routes",
        author_id=5,
        created_at=datetime(2024, 2, 1, tzinfo=UTC),
        reason="a\tb\r\n\\N",
        original=11,
        replaces=12,
        withdrawn=True,
        units={},
        values={"route": "mills", "own": False},
    )

    assert stored_line(entry) == (
        b"3\troutes\t5\t2024-02-01T00:00:00+00:00\t\\N\ta\\tb\\r\\n\\\\N\t11\t12\tTrue\t"
        b'{}\t\t{"own":false,"route":"mills"}\t0\n'
    )


def test_rows_and_columns_are_both_written_as_that_line(any_orjson, monkeypatch):
    monkeypatch.setattr(appending, "next_id", lambda model: 0)
    monkeypatch.setattr(appending.timezone, "now", lambda: RECORD.created_at)
    write = SimpleNamespace(project=SimpleNamespace(pk=3), actor=SimpleNamespace(pk=5))
    appender, sent = Appender(write, Record, SimpleNamespace(name="deliveries", is_log=True), 8, ""), []
    appender._copy = SimpleNamespace(write=sent.append)
    values = {"ticket": TICKET, "mass": Decimal("1.50"), "date": RECORD.day}

    appender.add(Row(values, RECORD.units, RECORD.file, 2))
    columns = {name: [cell] for name, cell in values.items()} | {"moisture": [None]}
    appender.add_columns(columns, {"mass": "kg", "moisture": "%"}, RECORD.file, [2])

    assert sent == [RECORD_LINE * 2]
    assert appender.seal()["digest"] == hashlib.sha256(RECORD_LINE * 2).hexdigest()
    assert appender.seal()["format"] == "husk-copy-1"


def test_the_manual_prints_that_line_and_digest():
    manual = (CODE_ROOT / "docs" / "seals.md").read_text("utf-8")

    assert re.search(r"```text\n(.*?)```", manual, re.DOTALL)[1].replace("→", "\t").encode() == RECORD_LINE
    assert RECORD_DIGEST in manual


@pytest.fixture
def plant(db):
    """With a record that was sealed under the locked orjson."""
    project = make_plant()
    make_record(project, delivery(ticket=TICKET), "deliveries")
    return project


def test_an_audit_passes_on_what_was_sealed_before_and_after_an_update(plant, any_orjson):
    make_record(plant, delivery(ticket="ใบชั่ง 2"), "deliveries")
    file = "date,ticket,category,mass [kg]\n2024-03-01,ใบชั่ง 3,husk,1.50\n2024-03-02,,husk,7\n"
    import_file(owner_of(plant), plant, "deliveries", "มี.ค..csv", file.encode())

    assert Record.objects.count() == 4
    assert [*check_seals(plant, Record), *check_seals(plant, RegisterEntry)] == []


def tamper(statement, *parameters):
    with connection.cursor() as cursor:
        cursor.execute("SET LOCAL session_replication_role = replica")
        cursor.execute(statement, parameters)


@pytest.mark.parametrize("mass", ["20000", "1e40", "0.5", '["20000"]', '{"a": null}'])
def test_any_json_put_in_a_cells_place_is_a_fault_and_no_crash(plant, mass):
    tamper("""UPDATE monitoring_record SET "values" = jsonb_set("values", '{mass}', %s::jsonb)""", mass)

    (fault,) = check_seals(plant, Record)
    assert "was changed afterwards" in fault


def test_a_seal_in_an_unknown_format_is_not_passed(plant):
    tamper("""UPDATE projects_auditevent SET after = jsonb_set(after, '{seal,format}', %s::jsonb)""", '"husk-copy-2"')

    (fault,) = check_seals(plant, Record)
    assert "husk-copy-2, which this version cannot check" in fault
