"""Whatever plausible column or marked row joins a clean file, the result is the clean one or a question."""

import csv
import io
from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple

from hypothesis import given, settings
from hypothesis import strategies as st

from tests.methodologies.reading.samples import read, workbook

SEEDED = settings(derandomize=True, database=None, deadline=None, max_examples=250)


class Log(NamedTuple):
    """`headers` are right for the amount. `others` are of columns that a plant may keep beside it."""

    table: str
    amount: str
    fixed: dict
    headers: list
    others: list


NAMES = ["พลังงานไฟฟ้า", "Energy", "ปริมาณไฟฟ้า", "Electricity"]
OF_ANY_LOG = ["Price (THB)", "Target", "No.", "Operator", "รวมเงิน", "Hours", "Cumulative", "หมายเหตุ"]


def electric(*words):
    forms = ("{name} {word} (kWh)", "{word} {name} [kWh]", "{word} (kWh)", "{name} (kWh) {word}")
    return [form.format(name=name, word=word) for form in forms for name in NAMES for word in words]


def weighed(*words):
    forms = ("น้ำหนัก {word} (kg)", "{word} weight (kg)", "น้ำหนัก{word} Weight (kg)")
    return [form.format(word=word) for form in forms for word in words]


LOGS = [
    Log(
        "generation",
        "energy",
        {},
        ["energy [kWh]", "พลังงานไฟฟ้า (kWh)", *electric("Net", "Export", "สุทธิ", "ขาย")],
        electric(
            "Gross", "Auxiliary", "Target", "Budget", "Check meter", "Own use", "ใช้เอง", "Cumulative", "Last year"
        ),
    ),
    Log(
        "electricity",
        "energy",
        {"activity": "plant"},
        ["energy [kWh]", "พลังงานไฟฟ้า (kWh)", *electric("Import", "ซื้อ")],
        electric("Export", "ขาย", "Budget", "Solar", "Line 2", "Forecast"),
    ),
    Log(
        "deliveries",
        "mass",
        {"category": "straw"},
        ["mass [kg]", "น้ำหนักสุทธิ (kg)", "Net weight (kg)"],
        weighed("Gross", "Tare", "Dry", "Paid", "Supplier", "แห้ง", "ต้นทาง", "หลังหัก"),
    ),
]
MARKS = [
    *((header, usual, odd) for header in ("status", "สถานะ", "Ticket status") for usual in ("ok", "ปกติ", "")
      for odd in ("Cancelled", "ยกเลิกบิล", "VOID", "C", "ลบ", "Rejected", "รอตรวจสอบ", "0")),
    *((header, usual, odd) for header in ("Cancelled", "void?", "ยกเลิก", "IsDeleted") for usual in ("", "N", "0", "no")
      for odd in ("Y", "x", "TRUE", "1", "ใช่", "01/02/2567")),
    *((header, usual, odd) for header in ("remarks", "หมายเหตุ", "Driver", "") for usual in ("", "rain", "ฝนตก")
      for odd in ("CANCELED", "(void)", "ยกเลิก ชั่งผิดคัน", "บิลนี้ถูกยกเลิก", "duplicate of 12", "cancelled by owner")),
]  # fmt: skip
FIGURES = st.lists(st.integers(1_000, 99_999), min_size=2, max_size=8)


def clean_rows(log, header, figures):
    days = (date(2024, 1, 13) + timedelta(9 * step) for step in range(len(figures)))
    rows = [[day.isoformat(), *log.fixed.values(), figure] for day, figure in zip(days, figures, strict=True)]
    return [["date", *log.fixed, header], *rows]


def saved(rows, as_workbook):
    if as_workbook:
        return workbook({"a": rows})
    csv.writer(text := io.StringIO()).writerows(rows)
    return text.getvalue()


def assert_clean_or_asked(log, rows, figures, as_workbook):
    reading = read(saved(rows, as_workbook), log.table)
    if not reading.questions:
        assert reading.ok, reading.problems
        assert [record.get(log.amount) for record in reading.values] == [Decimal(each) / 1000 for each in figures]


@SEEDED
@given(st.sampled_from(LOGS), FIGURES, st.booleans(), st.data())
def test_a_further_column_gives_the_clean_result_or_a_question(log, figures, as_workbook, data):
    rows = clean_rows(log, data.draw(st.sampled_from(log.headers)), figures)
    header = data.draw(st.sampled_from(log.others) | st.sampled_from(OF_ANY_LOG))
    position, percent = data.draw(st.integers(0, len(rows[0]))), data.draw(st.sampled_from([8, 90, 111, 160]))
    for row, cell in zip(rows, [header, *(figure * percent // 100 for figure in figures)], strict=True):
        row.insert(position, cell)
    assert_clean_or_asked(log, rows, figures, as_workbook)


@SEEDED
@given(st.sampled_from(LOGS), FIGURES, st.sampled_from(MARKS), st.booleans(), st.data())
def test_a_marked_row_gives_the_clean_result_or_a_question(log, figures, mark, as_workbook, data):
    header, usual, odd = mark
    head, *records = clean_rows(log, log.headers[0], figures)
    rows = [[*head, header], *([*record, usual] for record in records)]
    rows.insert(data.draw(st.integers(1, len(rows))), [*records[0][:-1], 77_777, odd])
    assert_clean_or_asked(log, rows, figures, as_workbook)
