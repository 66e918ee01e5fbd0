"""Each way of keeping a file gives the clean file's records, a question, or a message naming the cause."""

from datetime import date, datetime
from decimal import Decimal

import pytest

from methodologies.engine.columns import Number
from methodologies.engine.tables import log
from tests.methodologies.reading.samples import CLEAN, HEADER, RECORDS, asked, problems, read, values

THAI = (
    "วันที่,เลขที่ตั๋ว,สินค้า,เส้นทาง,น้ำหนักสุทธิ (กก.),ความชื้น (%)\r\n"
    "๒๙ กุมภาพันธ์ ๒๕๖๗,W1,straw,farms,๑๕๔๒๐,๑๐.๖\r\n5 มี.ค. 67,W2,husk-own,,980.5,\r\n"
)
FIRST, SECOND = CLEAN.splitlines(keepends=True)[1:]

SAME = {
    "clean": CLEAN,
    **{encoding: THAI.encode(encoding) for encoding in ("utf-8", "utf-8-sig", "cp874", "utf-16", "utf-16-be")},
    "split vowel": THAI.replace("ำ", "ํา"),
    **{f"separator {each!r}": CLEAN.replace(",", each) for each in ";\t|"},
    "declared separator": "sep=;\n" + CLEAN.replace(",", ";"),
    "old line ends": CLEAN.replace("\n", "\r"),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "thousands commas": CLEAN.replace("15420", '"15,420"'),
    "units in cells": CLEAN.replace(" [%]", "").replace("10.6", "10.6%").replace("15420", "15420 kg"),
    "upper case": CLEAN.upper(),
    "spaces": CLEAN.replace(",", " , ").replace("husk-own", "Husk Own"),
    "bare units": CLEAN.replace("mass [kg]", "Net weight kg").replace("moisture [%]", "%Moisture"),
    "two languages": CLEAN.replace("mass [kg]", "น้ำหนักสุทธิ Net weight (kg)"),
    "other order": "\n".join(",".join(line.split(",")[::-1]) for line in CLEAN.splitlines()),
    "changing era": CLEAN.replace("2024-02-29", "29/02/2567 13:15").replace("2024-03-05", "05/03/2024"),
    "serial numbers": CLEAN.replace("2024-02-29", "45351").replace("2024-03-05", "45356.5"),
    "time zone": CLEAN.replace("2024-02-29", "2024-02-28T17:00:00Z"),
    "titles and notes": f"Deliveries, all sellers\n1/2/2567\n\n{HEADER}\n{FIRST},,,,,\n{HEADER}{SECOND}Checked by: A\n",
    "totals": f"{HEADER}{FIRST},,รวม straw,,15420,\n{SECOND}Total,,,,16400.5,\n",
    "units row": "date,ticket,category,route,mass,moisture\n,,,,(kg),%\n" + FIRST + SECOND,
    "extra columns": "\n".join(f"{a},{line},{b}" for line, a, b in zip(
        CLEAN.splitlines(), ("no", "1", "2"), ("หักความชื้น", "=A1*2", "5"), strict=True)),
    "trailing separators": HEADER + (FIRST + SECOND).replace("\n", ",\n"),
    "dash for blank": CLEAN.replace("husk-own,,980.5,", "husk-own,-,980.5,-"),
    "gross and tare": "date,ticket,category,route,gross [kg],tare [t],moisture [%]\n"
    "2024-02-29,W1,straw,farms,25420,10,10.6\n2024-03-05,W2,husk-own,,2980.5,2,\n",
    "net as a formula": "date,ticket,category,route,gross [kg],tare [kg],net [kg],moisture [%]\n"
    "2024-02-29,W1,straw,farms,25420,10000,=E2-F2,10.6\n2024-03-05,W2,husk-own,,,,980.5,\n",
    "a column for each unit": "date,ticket,category,route,mass [t],mass [kg],moisture [%]\n"
    "2024-02-29,W1,straw,farms,15.4,15420,10.6\n2024-03-05,W2,husk-own,,0.9805,,\n",
    "a column of units": "date,ticket,category,route,mass,หน่วย,moisture [%]\n"
    "2024-02-29,W1,straw,farms,15.42,ตัน,10.6\n2024-03-05,W2,husk-own,,980.5,กก.,\n",
    "outgoing loads": f"ทิศทาง,{HEADER}ขาเข้า,{FIRST}ขาออก,2024-03-01,W9,ash,,500,\nขาเข้า,{SECOND}",
}  # fmt: skip


@pytest.mark.parametrize("form", SAME)
def test_a_form_gives_the_clean_records(form):
    assert values(SAME[form]) == RECORDS


REFUSED = [
    (" [kg]", "", "row 1, column mass: The unit is missing"),
    ("[kg]", "[kWh]", "row 1, column mass [kWh]: kWh does not measure this"),
    ("[kg]", "[bags]", "'bags' is not a unit"),
    ("mass [kg]", "price", "column mass: The column"),
    ("15420", "-5", "row 2, column mass [kg]: This"),
    ("15420", "", "row 2, column mass [kg]: A value is needed"),
    ("15420", "NaN", "'NaN' is not a number"),
    ("15420", "1e400", "too large"),
    ("15420", '"1,54,20"', "is not a number"),
    ("15420", "15 t", "not in the column's unit"),
    ("15420", "=B2*3", "holds the formula"),
    ("10.6", "#DIV/0!", "spreadsheet error #DIV/0!"),
    ("10.6", "101", "row 2, column moisture [%]: This cannot be more than"),
    ("980.5", "1,050", "row 3: This row has 7 cells, but the header has 6"),
    ("980.5,\n", "98", "row 3: The last row stops part of the way"),
    ("W2", '"W2', "row 3: A quotation mark"),
    ("W2", "W" * 2001, "row 3, column ticket: A cell can hold at most"),
    ("farms", "moon", "row 2, column route: 'moon' is not in the table routes"),
    ("2024-02-29", "29/02/2566", "row 2, column date: '29/02/2566' is not a date"),
    ("2024-02-29", "", "row 2, column date: A value is needed"),
    ("2024-02-29", "15420", "column date"),
    (HEADER + FIRST, FIRST + HEADER, "row 1: This looks like a record"),
]


@pytest.mark.parametrize(("old", "new", "message"), REFUSED, ids=lambda text: text[:20])
def test_a_fault_is_named_with_its_place(old, new, message):
    assert message in problems(CLEAN.replace(old, new))


def test_all_problems_are_found_and_grouped_by_cause():
    reading = read(HEADER + "2024-01-15,A,sand,,x,\n" * 1500 + FIRST)
    assert [(cause.column, cause.count, cause.lines[:2]) for cause in reading.causes()] == [
        ("category", 1500, [2, 3]),
        ("mass [kg]", 1500, [2, 3]),
    ]
    assert (reading.unknown, reading.count, reading.ok) == ({"category": {"sand": 1500}}, 1, False)


def energies(*rows, unit="MWh", separator=","):
    return "\n".join(separator.join(row) for row in [("date", f"energy [{unit}]"), *rows]) + "\n"


AMBIGUOUS = [
    (energies(("2024-01-31", "1,234"), ("2024-02-29", "2,5"), separator=";"), "decimal_mark", "comma", "1.234"),
    (energies(("2024-01-31", "1.234"), ("2024-02-29", "2,5"), separator="\t"), "decimal_mark", "comma", "1234"),
    (energies(("2024-01-31", "1,234"), separator=";"), "decimal_mark", "point", "1234"),
    (energies(("03/04/24", "1")), "date_order", "day_first", date(2024, 4, 3)),
    (energies(("03/04/2024", "1"), ("03/15/2024", "1")), "date_order", "month_first", date(2024, 3, 4)),
    (energies(*((f"7/{day}/2024", "1") for day in (1, 2, 3))), "date_order", "month_first", date(2024, 7, 1)),
    (energies(*((f"{month}/1/2024", "1") for month in (2, 3, 4))), "date_order", "month_first", date(2024, 2, 1)),
    (energies(*((f"{day}/2024", "1") for day in ("2/1", "3/2", "4/1"))), "date_order", "month_first", date(2024, 2, 1)),
    (energies(("15/01/45", "1")), "era", "buddhist", date(2002, 1, 15)),
    (energies(("ม.ค.", "1")), "year", "2567", date(2024, 1, 31)),
    (energies(("2024-01-31", "7")).replace("date", "date,energy [MWh]").replace(",7", ",6,7"),
     "energy_column", "energy [MWh] #2", "7"),
]  # fmt: skip


@pytest.mark.parametrize(("text", "key", "answer", "first"), AMBIGUOUS)
def test_what_is_ambiguous_is_asked_and_the_answer_settles_it(text, key, answer, first):
    reading = read(text, "generation")
    assert ([question.key for question in reading.questions], reading.problems, reading.ok) == ([key], [], False)
    assert (Decimal(first) if isinstance(first, str) else first) in values(text, "generation", {key: answer})[
        0
    ].values()


def test_one_clear_date_settles_the_order_for_the_file():
    assert values(energies(("03/04/24", "1"), ("15/04/24", "1")), "generation")[0]["date"] == date(2024, 4, 3)


def test_a_doubt_is_found_however_far_down_the_file_it_lies():
    text = energies(("2024-01-31", "1.234"), *[("2024-01-31", "7")] * 5000, ("2024-01-31", "2,5"), separator="\t")
    assert [(question.key, question.line) for question in read(text, "generation").questions] == [("decimal_mark", 2)]


@pytest.mark.parametrize(
    ("text", "key", "answer"),
    [
        (CLEAN.replace("[kg]", "[ton]").replace("15420", "15.42").replace("980.5", "0.9805"), "ton", "metric"),
        (CLEAN.replace("[kg]", "[MG]").replace("15420", "15.42").replace("980.5", "0.9805"), "mg", "megagram"),
        (CLEAN.replace("moisture", "moisure"), "moisture_column", "moisure [%]"),
        (CLEAN.replace("route", "route name"), "route_column", "route name"),
        (CLEAN.replace("980.5,", "980.5"), "short_rows", "blank"),
        (CLEAN + "2024-03-05,รวม,husk-own,,980.5,\n", "total_rows", "skip"),
        (SAME["gross and tare"] + "2024-03-06,W3,straw,,2000,9,\n", "outgoing_loads", "skip"),
    ],
)
def test_what_could_be_misread_in_silence_is_asked(text, key, answer):
    assert asked(text) == [key]
    assert values(text, answers={key: answer}) == RECORDS


def test_a_seller_whose_name_begins_with_the_word_for_total_is_a_seller():
    text = "date,ผู้ขาย,mass [t]\n15/01/2567,รวมเจริญ,20\n,รวม รวมเจริญ,20\n"
    reading = read(text, values={"route": {"รวมเจริญ": "mills"}}, constants={"category": "straw"})
    assert reading.values == [{"date": date(2024, 1, 15), "category": "straw", "route": "mills", "mass": 20}]
    assert [skipped.line for skipped in reading.skipped] == [3]


def test_a_load_from_such_a_seller_that_lacks_its_date_is_not_taken_for_a_total():
    assert "A value is needed" in problems(f"note,{HEADER}รวมเจริญ,,W1,straw,farms,15420,\n")


def test_columns_in_two_units_must_agree():
    assert "disagree" in problems(SAME["a column for each unit"].replace("15.4,", "16.4,"))


@pytest.mark.parametrize(
    "text",
    [
        "การใช้ไฟฟ้า ปี 2567 (หน่วย: kWh)\nรายการ,ม.ค.,ก.พ.,มี.ค.,รวม\nplant,1000,2000,-,3000\nรวม,1000,2000,-,3000\n",
        "activity,unit,Jan-24,Feb-24,Mar-24,Total\nplant,kWh,1000,2000,,3000\n",
        "year,activity,unit,January,February,March\n2567,plant,MWh,1,2,\n",
        "ปี,เดือน,กิจกรรม,หน่วย\n2567,มกราคม,plant,1000\n2567,2,plant,2000\n",
        "month,activity,energy (kwh)\n2024-01,plant,1000\nก.พ. 67,plant,2000\n",
    ],
)
def test_monthly_totals_are_dated_on_the_last_day(text):
    found = [
        (row.day, row.values["energy"] * {"kWh": 1, "MWh": 1000}[row.units["energy"]])
        for row in read(text, "electricity").rows
    ]
    assert found == [(date(2024, 1, 31), 1000), (date(2024, 2, 29), 2000)]
    assert read(text, "electricity").ok


def test_a_fiscal_year_needs_the_year_of_its_first_month():
    text = "ปีงบประมาณ 2567 (MWh)\nรายการ,พ.ย.,ธ.ค.,ม.ค.\nplant,,2,3\n"
    assert asked(text, "electricity") == ["year"]
    assert [each["date"] for each in values(text, "electricity", {"year": "2023"})] == [
        date(2023, 12, 31),
        date(2024, 1, 31),
    ]


def test_a_misspelt_month_is_not_dropped():
    assert "'Febuary' stands among" in problems(
        "2024 (MWh)\nactivity,Jan,Febuary,Mar,Apr\nplant,1,2,3,4\n", "electricity"
    )


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("area [rai]", "2-1-50"),
        ("พื้นที่ (ไร่-งาน-วา)", "๒-๑-๕๐"),
        ("area [rai]", "2 ไร่ 1 งาน 50 ตร.ว."),
        ("ไร่,งาน,ตร.ว.", "2,1,50"),
    ],
)
def test_areas_in_rai_ngan_and_wa(header, cells):
    reading = read(f"date,stratum,nitrogen [kg/rai],{header}\n2024-01-31,north,5,{cells}\n", "fertiliser")
    assert [(row.values["area"], row.units["area"]) for row in reading.rows] == [(Decimal("2.375"), "rai")]


def test_a_unit_in_the_header_can_stand_for_the_column_of_units():
    assert values("date,activity,fuel,ปริมาณ (ลิตร)\n2024-01-31,Plant,Diesel,5\n", "fuel")[0] == {
        "date": date(2024, 1, 31), "activity": "plant", "fuel": "diesel", "quantity": 5, "unit": "L",
    }  # fmt: skip
    assert "header says L" in problems("date,activity,fuel,quantity [L],unit\n2024-01-31,plant,lpg,5,kg\n", "fuel")


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("date", "2024-02-29 00:30"),
        ("date", "2567-02-29T00:30:00"),
        ("timestamp", "2024-02-28T17:30:00+00:00"),
        ("date", "Feb 29 2024 12:30 AM"),
        ("วันที่,เวลา", "29/02/2567,0.30 น."),
        ("date,time", "29/02/2567,00:30"),
    ],
)
def test_times_are_bangkok_times(header, cell):
    meter = log("meter", "Meter", [Number("flow", "Flow", "m3")], timed=True)
    assert values(f"{header},flow [m³]\n{cell},5\n", meter) == [{"date": datetime(2024, 2, 29, 0, 30), "flow": 5}]


@pytest.mark.parametrize("heading", ["date,energy [kWh]", "date,energy kWh", "หน่วย: kWh"])
def test_a_heading_that_changes_the_unit_part_way_is_refused(heading):
    above, below = f"date,energy [MWh]\n2024-01-31,5\n{heading}\n", "2024-02-29,5000\n"
    assert "row 3: This says kWh, but the values are read in MWh" in problems(above + below, "generation")
    assert len(values(above, "generation")) == 1
    assert len(values(above.replace("kWh", "MWh") + below, "generation")) == 2


@pytest.mark.parametrize("title", ["Units: kWh x 1000", "Thousands (kWh)", "ล้านหน่วย (kWh)"])
def test_a_title_that_multiplies_its_unit_gives_none(title):
    assert "The unit is missing" in problems(f"{title}\ndate,energy\n2024-01-31,5\n", "generation")
    assert values("กุมภาพันธ์ (kWh)\ndate,energy\n2024-02-29,5000\n", "generation")[0]["energy"] == 5


def test_a_column_of_units_cannot_contradict_the_header_beside_other_numbers():
    text = "date,category,mass [kg],unit,moisture [%]\n2024-01-05,straw,15,t,10\n"
    assert "This row is in t, but the header says kg" in problems(text)
    assert values(text.replace("[kg]", "[t]"))[0]["mass"] == 15


@pytest.mark.parametrize("status", ["Canceled", "cancel", "VOIDED", "ยกเลิกแล้ว"])
def test_a_cancelled_ticket_is_left_out(status):
    text = f"date,category,mass [t],status\n2024-01-05,straw,15,ok\n2024-01-05,straw,20,{status}\n"
    assert [each["mass"] for each in values(text)] == [15]


@pytest.mark.parametrize(("net", "refused"), [("14.2", False), ("15", False), ("15.1", True), ("150", True)])
def test_a_net_mass_cannot_exceed_gross_less_tare(net, refused):
    text = f"date,category,gross [kg],tare [kg],net [t]\n2024-01-05,straw,24960,10000,{net}\n"
    assert ("row 2, column net [t] (mass): This is more than the gross" in problems(text)) is refused


@pytest.mark.parametrize(
    ("dates", "doubtful"),
    [
        (["24-01-31", "24-02-29", "24-03-31"], True),
        (["24/01/22", "24/01/23", "24/01/24"], True),
        (["24/01/24", "24/02/24", "24/01/25"], False),
        (["15/01/24", "15/01/25", "15/01/26"], False),
    ],
)
def test_short_dates_that_may_begin_with_the_year_are_not_guessed(dates, doubtful):
    text = "date,energy [MWh]\n" + "".join(f"{day},5\n" for day in dates)
    assert asked(text, "generation") == ["date_order"] * doubtful
    if doubtful:
        found = values(text, "generation", {"date_order": "year_first"})
        assert [f"{each['date']:%y/%m/%d}" for each in found] == [day.replace("-", "/") for day in dates]


@pytest.mark.parametrize(
    ("header", "masses", "place"),
    [
        ("note", ["1,591", "2,040"], (2, "1,591")),
        ("หมายเหตุ", ["980,", "15,420.5"], (3, "15,420.5")),
        ("driver", ["980"] * 600 + ["1,591"], (602, "1,591")),
        ("driver", ["15,5"] + ["16"] * 600, (2, "15,5")),
    ],
)
def test_a_number_that_spills_into_the_next_column_is_not_read_as_its_first_part(header, masses, place):
    text = f"date,category,mass [kg],{header}\n" + "".join(f"2024-01-31,straw,{mass}\n" for mass in masses)
    [question] = read(text).questions
    assert (question.key, question.line) == ("split_numbers", place[0])
    assert f"quotation marks around numbers such as '{place[1]}'" in problems(text, answers={"split_numbers": "refuse"})
    assert len(values(text, answers={"split_numbers": "separate"})) == len(masses)


@pytest.mark.parametrize(("header", "cells"), [("price", "25,350"), ("note", "25,2"), ("note", "25,350 bags")])
def test_digits_after_a_number_in_rows_of_full_width_are_a_cell_of_their_own(header, cells):
    assert values(f"date,category,mass [t],{header}\n2024-01-31,straw,{cells}\n")[0]["mass"] == 25
