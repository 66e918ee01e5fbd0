"""Files that machines write: utilities' reports, loggers' tables, and their ways with time."""

import io
from datetime import date, datetime
from decimal import Decimal

import openpyxl
import pytest

from methodologies.engine.columns import Number
from methodologies.engine.tables import log
from tests.methodologies.reading.samples import problems, read, values, workbook

JANUARY = [{"date": date(2024, 1, 31), "energy": 5}]
FLOW = log("meter", "Meter", [Number("flow", "Flow", "m3")], timed=True)
HOURS = log("running", "Running", [Number("hours", "Hours", "h")])


@pytest.mark.parametrize(
    "headers",
    [
        "TOA5,Plant,CR1000,1\nTIMESTAMP,RECORD,Energy\nTS,RN,MWh\n,,Tot",
        "TIMESTAMP,RECORD,Energy\nTS,RN,MWh",
        "TIMESTAMP,RECORD,Energy_Tot\nTS,RN,MWh\n,,Tot",
        "Timestamp,No,Energy\n,,EM-101\n,,(MWh)",
        "Tag,,EM-101\nDate,No,Energy\n,,Export meter\nUnit,,MWh",
        "Date,No,Energy\n,,Turbine hall\n,,EM-101\nyyyy-mm-dd hh:mm:ss,-,MWh",
        "Date,No,Energy\nyyyy-MM-dd HH:mm,,MWh",
        "Date,No,Energy (MWh)\nyyyy-mm-dd,,",
        "Date,No,Energy (MWh)\n,,Tot",
        "วันที่,ลำดับ,พลังงานไฟฟ้า\nวว/ดด/ปปปป,,เมกะวัตต์ชั่วโมง",
    ],
)
def test_a_logger_may_have_several_header_rows(headers):
    assert values(f"{headers}\n2024-01-31 23:59:00,0,5\n", "generation") == JANUARY


@pytest.mark.parametrize(
    ("form", "cell"), [("mm/dd/yyyy", "02/03/2024"), ("dd/mm/yyyy", "03/02/2024"), ("yy-mm-dd", "24-02-03")]
)
@pytest.mark.parametrize("headers", ["date,energy\n{},MWh", "date,energy [MWh]\n{},"])
def test_a_format_under_the_header_settles_the_order_of_a_date(headers, form, cell):
    assert values(f"{headers.format(form)}\n{cell},5\n", "generation")[0]["date"] == date(2024, 2, 3)


def test_a_unit_under_the_header_cannot_contradict_it():
    assert not read("date,energy [MWh]\n,kWh\n2024-01-31,5\n", "generation").ok


def test_a_loggers_highest_value_is_not_read_as_its_amount():
    assert not read("TIMESTAMP,Energy\nTS,MWh\n,Max\n2024-01-31,5\n", "generation").ok


REPORT = (
    "Energy report (kWh),,,\nCT Ratio :,100:5 A.,Multiplier :,4000\n\n,RATE A,RATE B,Total\n"
    "31/01/2024 23.45,2000,,2000\n31/01/2024 24.00,,3000,3000\nTotal,2000,3000,5000\n"
)


@pytest.mark.parametrize(
    "footer",
    [
        "",
        "Max,2000,3000,3000\n",
        "หมายเหตุ,,,\n1. ค่าที่แสดงรวมตัวคูณแล้ว,,,\n",
        "RATE A,Peak: 09.00-22.00,,\n",
        "Printed by: user,,Page 1 of 1,Printed: 01/02/2024 08:00\n",
    ],
)
def test_a_utilitys_report_is_read_between_its_titles_and_its_footer(footer):
    assert values(REPORT + footer, "generation") == [{"date": date(2024, 1, 31), "energy": each} for each in (2, 3)]


def test_a_reports_unit_may_stand_among_the_words_of_its_title():
    report = REPORT.replace("Energy report (kWh)", "รายงานข้อมูลกิโลวัตต์ชั่วโมงราย 15 นาที")
    assert [record["energy"] for record in values(report, "generation")] == [2, 3]


def test_a_report_of_power_is_not_read_as_energy():
    assert "kW does not measure" in problems(REPORT.replace("(kWh)", "(kW)"), "generation")


@pytest.mark.parametrize(
    "cell", ["31/12/2566 24:00", "31/12/2023 24.00 น.", "2023-12-31T24:00:00", "2023-12-31 24:00:00+07:00"]
)
def test_midnight_written_as_24_ends_its_own_day(cell):
    assert values(f"date,energy [MWh]\n{cell},5\n", "generation")[0]["date"] == date(2023, 12, 31)
    assert values(f"date,flow [m3]\n{cell},5\n", FLOW)[0]["date"] == datetime(2023, 12, 31, 23, 59, 59)


@pytest.mark.parametrize("time", ["24:00", (1, "h:mm"), (1, "[h]:mm")])
def test_so_it_does_in_a_column_of_its_own(time):
    flows = workbook({"a": [["date", "time", "flow [m3]"], [date(2023, 12, 31), time, 5]]})
    assert values(flows, FLOW)[0]["date"].date() == date(2023, 12, 31)
    heat = workbook({"a": [["date", "time", "energy [GJ]"], [date(2023, 12, 31), time, 5]]})
    assert values(heat, "heat") == [{"date": date(2023, 12, 31), "time": "24:00", "energy": 5}]


def test_an_hourly_log_keeps_the_24_of_its_time_stamps():
    (record,) = values("date,energy [GJ]\n31/12/2023 24:00,5\n", "heat")
    assert (record["date"], record["time"]) == (date(2023, 12, 31), "24:00")


def test_a_bill_from_24_begins_on_the_next_day():
    (record,) = values("from,to,energy [MWh]\n31/12/2023 24:00,31/01/2024 24:00,5\n", "generation")
    assert (record["from"], record["date"]) == (date(2024, 1, 1), date(2024, 1, 31))


@pytest.mark.parametrize(("cell", "hours"), [((30, "[h]"), "720"), ((30.0625, "[h]:mm"), "721.5"), ("8:15", "8.25")])
def test_elapsed_time_is_read_as_the_hours_that_it_shows(cell, hours):
    data = workbook({"a": [["date", "hours [h]"], [date(2024, 1, 31), cell]]})
    assert values(data, HOURS)[0]["hours"] == Decimal(hours)


def test_elapsed_time_is_no_amount_of_anything_else():
    assert "is not a number" in problems("date,energy [MWh]\n2024-01-31,720:00:00\n", "generation")


def test_two_lines_of_digits_in_a_cell_are_no_number():
    assert "is not a number" in problems('date,energy [MWh]\n2024-01-31,"80\n900"\n', "generation")


def test_a_formula_with_no_result_is_no_ticket():
    book = openpyxl.Workbook()
    book.active.append(["date", "ticket", "category", "mass [t]"])
    book.active.append(["2024-01-31", '="W"&ROW()', "straw", 5])
    book.save(saved := io.BytesIO())
    assert "column ticket: This cell holds the formula" in problems(saved.getvalue())
