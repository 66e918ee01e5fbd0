from datetime import date, datetime
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from methodologies.engine.errors import InputError
from methodologies.reading.cells import parse_cell, parse_flag, parse_row
from methodologies.reading.context import Context
from methodologies.reading.dates import parse_day, parse_moment
from methodologies.reading.numbers import parse_number
from methodologies.reading.questions import Clues
from methodologies.reading.unit_names import parse_unit
from tests.methodologies.reading.samples import context, table

quick = settings(max_examples=60, derandomize=True, deadline=None, database=None)

THAI_DIGITS = str.maketrans("0123456789", "๐๑๒๓๔๕๖๗๘๙")
SHORT = "ม.ค. ก.พ. มี.ค. เม.ย. พ.ค. มิ.ย. ก.ค. ส.ค. ก.ย. ต.ค. พ.ย. ธ.ค."
LONG = "มกราคม กุมภาพันธ์ มีนาคม เมษายน พฤษภาคม มิถุนายน กรกฎาคม สิงหาคม กันยายน ตุลาคม พฤศจิกายน ธันวาคม"
YEARS = Context(range(2015, 2041))


@quick
@given(st.integers(-(10**13), 10**13), st.integers(0, 6))
def test_a_number_comes_back_from_every_spelling(digits, places):
    number = Decimal(digits).scaleb(-places)
    plain, grouped = f"{number:f}", f"{number:,f}"
    for text in (plain, grouped, grouped.replace(",", "\xa0"), grouped.replace(",", "'"), f" {plain} ", f"{number:e}"):
        assert parse_number(text) == parse_number(text.translate(THAI_DIGITS).replace("-", "−")) == number
    for text in (plain, grouped, grouped.replace(",", " ")):
        assert parse_number(text.translate(str.maketrans(".,", ",.")), Clues({"decimal_mark": "comma"})) == number


def spellings(day):
    buddhist, short, long = day.year + 543, SHORT.split()[day.month - 1], LONG.split()[day.month - 1]
    yield from (f"{day:{form}}" for form in ("%Y-%m-%d", "%Y/%m/%d", "%d/%m/%Y", "%d.%m.%Y", "%d-%b-%y", "%B %d, %Y"))
    yield from (f"{day:%a %d %b %Y}", f"{day:%Y%m%d}", f"{buddhist}-{day:%m-%d}", f"{day:%d%m}{buddhist}")
    yield from (f"{day.day}/{day.month}/{buddhist}", f"{day:%d/%m}/{buddhist % 100}", f"{day:%d-%m}-{buddhist}")
    yield from (
        f"{day.day} {short} {buddhist}",
        f"{day.day}{short}{buddhist % 100}",
        f"{day.day}-{short}-{buddhist % 100}",
    )
    yield from (f"{day.day} {long} พ.ศ. {buddhist}", f"วันที่ {day.day} เดือน{long} ค.ศ. {day.year}")


@quick
@given(st.dates(date(2015, 1, 1), date(2040, 12, 31)) | st.just(date(2024, 2, 29)), st.times())
def test_a_date_comes_back_from_every_spelling(day, clock):
    moment = datetime.combine(day, clock).replace(second=0, microsecond=0)
    assert parse_day(str((day - date(1899, 12, 30)).days), YEARS) == day
    for text in spellings(day):
        assert parse_day(text, YEARS) == parse_day(text.translate(THAI_DIGITS), YEARS) == day, text
        for time in (f"{clock:%H:%M}", f"{clock:%H:%M}:00", f"เวลา {clock.hour}.{clock:%M} น."):
            assert parse_moment(f"{text} {time}", YEARS) == moment, (text, time)


@pytest.mark.parametrize(
    "text", ["03/04/24", "01/15/2024", "31/04/2567", "2024", "15/01", "2024-01-31 25:00", "1/1/1850"]
)
def test_a_lone_date_that_is_unclear_or_impossible_is_refused(text):
    with pytest.raises(InputError):
        parse_day(text, YEARS)


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        *[(text, "kg") for text in ("KG", "ก.ก.", "กก.", "กิโลกรัม")],
        *[(text, "t") for text in ("ตัน", "Tonnes", "metric ton")],
        *[(text, "mg/L") for text in ("mg/l", "MG/L", "มก./ล.")],
        *[
            ("Mg", "Mg"),
            ("mgN2O/m3", "mgN2O/m3"),
            ("KT", "kt"),
            ("mwh", "MWh"),
            ("หน่วย", "kWh"),
            ("Nm³", "Nm3"),
            ("ลบ.ม.", "m3"),
            ("°C", "degC"),
        ],
        *[("t CO₂e / MWh", "tCO2e/MWh"), ("กก.ต่อไร่", "kg/rai"), ("kg N/rai", "kgN/rai"), ("gCO2/t-km", "gCO2/tkm")],
    ],
)
def test_units_are_known_by_their_usual_names(text, unit):
    assert parse_unit(text) == unit


@pytest.mark.parametrize("text", ["ton", "MT", "mg", "MG", "mWh", "ML", "bags", "kg/", "kg/" * 50])
def test_a_unit_that_could_mean_another_amount_is_refused(text):
    with pytest.raises(InputError):
        parse_unit(text)


def test_flags_in_both_languages():
    assert [parse_flag(text) for text in ("Yes", "TRUE", "ใช่", "no", "ไม่ใช่", "0")] == [True] * 3 + [False] * 3
    with pytest.raises(InputError):
        parse_flag("-1")


def test_a_choice_is_known_by_its_label():
    column = table("strata").by_name["climate"]
    assert parse_cell(column, column.choices["tropical_wet"].upper()) == "tropical_wet"


def test_a_row_keeps_its_units_as_entered():
    texts = {"date": "29/2/2567", "category": "Straw", "mass": "15,420", "moisture": " "}
    row = parse_row(table("deliveries"), texts, {"mass": "กก.", "moisture": "%"}, context())
    assert (row.values, row.units) == ({"date": date(2024, 2, 29), "category": "straw", "mass": 15420}, {"mass": "kg"})


def test_a_row_gives_each_column_s_problem_once():
    with pytest.raises(InputError) as raised:
        parse_row(table("deliveries"), {"date": "soon", "mass": "5", "moisture": "120", "x": ""}, {"moisture": "%"})
    assert sorted(problem.column for problem in raised.value.problems) == ["category", "date", "mass", "moisture", "x"]
