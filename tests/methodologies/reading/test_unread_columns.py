"""A column that is not read is listed. If it could change an amount, it is used or asked about."""

from datetime import date
from decimal import Decimal

import pytest

from methodologies.reading.mapping import FileMapping
from methodologies.reading.reader import Reading
from methodologies.reading.sheets import open_file
from methodologies.reading.suggest import suggest_mapping
from tests.methodologies.reading.samples import context, problems, read, table, values, workbook

FIXED = {
    "electricity": {"activity": "plant"},
    "deliveries": {"category": "straw", "route": "farms"},
    "ncv": {"category": "straw"},
    "fuel": {"activity": "plant", "fuel": "diesel"},
}
AMOUNTS = {"deliveries": "mass", "ncv": "ncv", "fuel": "quantity", "heat": "steam"}


def one_row(headers, cells, above=""):
    return f"{above}date,{headers}\n2024-01-31,{cells}\n"


def amounts(text, into, answers=None):
    found = values(text, into, answers, constants=FIXED.get(into, {}))
    return [record.get(AMOUNTS.get(into, "energy")) for record in found]


def questions(text, into):
    return {question.key: question for question in read(text, into, constants=FIXED.get(into, {})).questions}


@pytest.mark.parametrize(
    ("into", "headers", "cells", "amount"),
    [
        ("generation", "พลังงานไฟฟ้า Gross (MWh),พลังงานไฟฟ้า Net (MWh)", "110,100", "100"),
        ("generation", "พลังงานไฟฟ้ารวม Energy (MWh),พลังงานไฟฟ้าสุทธิ Energy (MWh)", "110,100", "100"),
        ("generation", "Gross พลังงานไฟฟ้า (kWh),Nett พลังงานไฟฟ้า (MWh)", "110000,100", "100"),
        ("generation", "Gross generation (MWh),Auxiliary (MWh),Net generation (MWh)", "110,10,100", "100"),
        ("generation", "GrossEnergy_MWh,NetEnergy_MWh", "110,100", "100"),
        ("generation", "energy [MWh] (gross),energy [MWh] (net)", "110,100", "100"),
        ("generation", "พลังงานไฟฟ้า Import (MWh),พลังงานไฟฟ้า Export (MWh)", "7,100", "100"),
        ("electricity", "พลังงานไฟฟ้า Export (MWh),พลังงานไฟฟ้า Import (MWh)", "100,7", "7"),
        ("electricity", "Export (MWh),Import (MWh)", "100,7", "7"),
        ("electricity", "Peak (kWh),Off-peak (kWh),Holiday (kWh)", "1000,2000,500", "3.5"),
        ("electricity", "On Peak (kW),Off Peak (kW),On Peak (kWh),Off Peak (kWh)", "9,8,1000,2000", "3"),
        ("electricity", "พลังงานไฟฟ้า พีค (หน่วย),พลังงานไฟฟ้า ออฟพีค (หน่วย),พลังงานไฟฟ้า วันหยุด (หน่วย)", "1000,2000,-", "3"),
        ("electricity", "หน่วย P,หน่วย OP,หน่วย H", "1000,2000,500", "3.5"),
        ("electricity", "Peak (kWh),Off-peak (MWh),Total (kWh)", "1000,2,3000", "3"),
        ("electricity", "Peak (kWh),Off-peak (kWh),รวม", "1000,2000,=B2+C2", "3"),
        ("electricity", "energy [kWh],Peak (kWh),Off-peak (kWh)", "3000,1000,2000", "3"),
        ("electricity", "Peak (kWh),Peak (THB),Off-peak (kWh),Off-peak (THB),Total (THB)", "1000,9,2000,8,17", "3"),
        ("deliveries", "น้ำหนัก Gross (t),น้ำหนัก Tare (t)", "30,10", "20"),
        ("deliveries", "น้ำหนัก Gross (t),น้ำหนัก Tare (t),น้ำหนัก Net (t)", "30,10,20", "20"),
        ("deliveries", "น้ำหนัก Dry basis (t),น้ำหนัก As received (t)", "17,20", "20"),
        ("ncv", "NCV as received (MJ/kg),NCV dry basis (MJ/kg),GCV dry basis (MJ/kg)", "13,15,16", "15"),
    ],
)  # fmt: skip
def test_the_right_column_is_read_where_the_headers_tell(into, headers, cells, amount):
    assert amounts(one_row(headers, cells), into) == [Decimal(amount)]


def test_export_and_import_are_each_added_over_their_rates():
    headers = "Import Peak (kWh),Import Off-peak (kWh),Export Peak (kWh),Export Off-peak (kWh)"
    (record,) = values(one_row(headers, "1000,2000,40000,50000"), "generation")
    assert (record["energy"], record["imported"]) == (90, 3)


@pytest.mark.parametrize("names", [("Previous", "Present"), ("เลขอ่านครั้งก่อน", "เลขอ่านครั้งหลัง")])
def test_the_readings_of_each_rate_are_added(names):
    headers = "{0} Peak (kWh),{1} Peak (kWh),{0} Off-peak (kWh),{1} Off-peak (kWh),multiplier".format(*names)
    (record,) = values(one_row(headers, "1000,1500,3000,3700,200"), "generation")
    assert (record["present"] - record["previous"]) * record["multiplier"] == 240


@pytest.mark.parametrize(
    "headers",
    [
        "date,พลังงานไฟฟ้า (kWh),,\n,Peak,Off Peak,รวม",
        "date,Energy,,\n,Peak (kWh),Off-peak (kWh),Total (kWh)",
        "date,Import (kWh),,\n,Peak,Off-peak,Total",
        ",Peak,Off-peak,Total\ndate,kWh,kWh,kWh",
        "date,Energy,,\n,Rate A,Rate B,Total\n,kWh,kWh,kWh",
        "date,Energy,,\n,kWh,,\n,Peak,Off-peak,Total",
    ],
)
def test_rates_are_added_under_several_header_rows(headers):
    assert amounts(f"{headers}\n2024-01-31,1000,2000,3000\n", "electricity") == [3]


def test_net_is_told_from_gross_in_a_second_header_row():
    assert amounts("date,Energy (MWh),\n,Gross,Net\n2024-01-31,110,100\n", "generation") == [100]


@pytest.mark.parametrize(
    ("into", "headers", "cells", "key", "by_answer"),
    [
        ("generation", "พลังงานไฟฟ้า Gross (MWh)", "110", "energy_column", {"พลังงานไฟฟ้า Gross (MWh)": 110}),
        ("generation", "พลังงานไฟฟ้า Target (MWh)", "110", "energy_column", {"พลังงานไฟฟ้า Target (MWh)": 110}),
        ("generation", "energy [MWh],net [MWh]", "110,100", "energy_column", {"energy [MWh]": 110, "net [MWh]": 100}),
        ("generation", "energy [MWh],To PEA (kWh)", "110,100000", "energy_column", {"To PEA (kWh)": 100}),
        ("electricity", "energy [MWh],Mill (MWh),Office (kWh)", "5,2,1000", "energy_column", {"sum": 8}),
        ("heat", "steam [t],B2 steam [t],pressure [barg],feedwater [degC]", "5,2,10,90", "steam_column", {"sum": 7}),
        ("generation", "energy [MWh],Aux (MWh)", "110,10", "column:Aux (MWh)", {"ignore": 110, "subtract": 100}),
        ("generation", "พลังงานไฟฟ้า Gross (MWh),Aux (kWh)", "110,10000", "column:Aux (kWh)", {"subtract": 100}),
        ("generation", "Gross (MWh),Own use (MWh)", "110,10", "energy_column", {}),
        ("generation", "Energy TG1 (MWh),Energy TG2 (MWh)", "60,40", "energy_column", {"sum": 100}),
        ("generation", "energy [MWh],ขายตามสัญญา (MWh)", "110,100", "energy_column", {"ขายตามสัญญา (MWh)": 100}),
        ("generation", "energy [MWh],หักใช้เอง (MWh)", "110,10", "column:หักใช้เอง (MWh)", {"subtract": 100}),
        ("generation", "energy [kWh],CT ratio", "50,200/5", "column:CT ratio", {"multiply": 2}),
        ("generation", "Peak (MWh),Off-peak (MWh),Holiday", "1,2,4", "energy_column", {"sum": 7, "Peak (MWh)": 3}),
        ("generation", "Peak (MWh),Off-peak (MWh),Off-peak (MWh)", "1,2,4", "energy_column", {"sum": 7}),
        ("deliveries", "Weight (t),Payload (t)", "30,20", "mass_column", {"Payload (t)": 20}),
        ("generation", "energy [MWh],Purchased (MWh)", "110,4", "imported_column", {"none": 110}),
        ("electricity", "energy [kWh],CT ratio", "50,200", "column:CT ratio", {"multiply": 10, "ignore": "0.05"}),
        ("electricity", "จำนวนหน่วย,ตัวคูณ", "50,200", "column:ตัวคูณ", {"multiply": 10}),
        ("electricity", "Peak (kWh),Off-peak (kWh),Meter factor", "20,30,200", "column:Meter factor", {"multiply": 10}),
        ("electricity", "Peak (MWh),Off-peak (MWh),Total", "10,20,40", "rate_totals", {"rates": 30, "total": 40}),
        ("electricity", "energy [MWh],P (MWh),OP (MWh)", "40,10,20", "rate_totals", {"rates": 30, "total": 40}),
        ("deliveries", "gross [t],tare [t],net [t]", "30,10,18", "net_weight", {"weighed": 20, "stated": 18}),
        ("deliveries", "หักความชื้น (t),น้ำหนักสุทธิ (t)", "2,18", "column:หักความชื้น (t)", {"add": 20, "ignore": 18}),
        ("deliveries", "หักความชื้น (%),น้ำหนักสุทธิ (t)", "10,18", "column:หักความชื้น (%)", {"ignore": 18}),
        ("deliveries", "น้ำหนักก่อนหัก (t),น้ำหนักสุทธิ (t)", "20,18", "mass_column", {"น้ำหนักก่อนหัก (t)": 20}),
        ("deliveries", "น้ำหนัก Dry basis (t)", "17", "mass_column", {"น้ำหนัก Dry basis (t)": 17}),
        ("deliveries", "mass [t],tare [t]", "30,10", "column:tare [t]", {"subtract": 20}),
        ("ncv", "ncv [MJ/kg],ncv dry [MJ/kg]", "13,15", "ncv_column", {"ncv dry [MJ/kg]": 15}),
        ("ncv", "ncv [MJ/kg],basis", "13,as received", "rows:basis=as received", {"keep": 13}),
        ("deliveries", "mass [t],basis", "17,dry", "rows:basis=dry", {"keep": 17}),
    ],
)  # fmt: skip
def test_what_could_change_the_amount_is_asked(into, headers, cells, key, by_answer):
    text = one_row(headers, cells)
    asked = questions(text, into)
    assert list(asked) == [key]
    for answer, amount in by_answer.items():
        assert answer in asked[key].choices
        assert amounts(text, into, {key: answer}) == [Decimal(amount)]


@pytest.mark.parametrize(
    ("into", "headers", "cells"),
    [
        ("generation", "energy [MWh],gross [MWh],Target (MWh),Cumulative (MWh),Check meter (MWh)", "5,6,7,80,5.1"),
        ("generation", "energy [MWh],Price (THB/kWh),Revenue,Total,Net,Peak demand (kW),kVArh", "5,4,20,21,19,9,3"),
        ("generation", "energy [MWh],Power factor,Hours,Steam (t),Heat (GJ),Operator", "5,0.9,700,30,80,Somchai"),
        ("generation", "energy [MWh],Delivered (kWh),Spare (MWh),Unused (MWh),CT ratio", "5,5000.4,,0,1"),
        ("generation", "Export (MWh),Auxiliary (MWh),Meter", "5,1,EM-1"),
        ("electricity", "energy [MWh],Export (MWh),Peak (kWh),ค่าไฟ (บาท),Ft", "5,90,2000,20000,0.39"),
        ("electricity", "energy [MWh],Peak,Off-peak", "5,4.18,2.60"),
        ("deliveries", "น้ำหนักสุทธิ (t),น้ำหนักรวม (t),น้ำหนักต้นทาง (t),น้ำหนักแห้ง (t),Truck capacity (t)", "5,15,5.1,4,25"),
        ("deliveries", "น้ำหนักสุทธิ (t),หักความชื้น (t),น้ำหนักหลังหัก (t),สภาพ", "5,1,4,แห้ง"),
        ("deliveries", "gross [t],tare [t],net [t],หักความชื้น (t),Paid weight (t)", "15,10,5,1,4"),
        ("deliveries", "mass [t],moisture [%],Ash (%),หักความชื้น (%),VAT (%),basis", "5,12,18,2,7,as received"),
        ("fuel", "quantity [L],Price,Amount,Total,Tank stock (L),Odometer (km)", "5,30,150,160,900,8000"),
        ("heat", "steam [t],pressure [barg],feedwater [degC],Rice husk (t),Drum level (%)", "5,10,90,2,50"),
        ("ncv", "ncv [MJ/kg],ncv as received [MJ/kg],GCV (MJ/kg),basis", "5,4,6,dry basis"),
    ],
)  # fmt: skip
def test_a_column_that_changes_nothing_raises_no_question(into, headers, cells):
    assert amounts(one_row(headers, cells), into) == [5]


def test_a_gross_column_that_is_declined_is_missing():
    text = one_row("พลังงานไฟฟ้า Gross (MWh)", "110")
    assert "is missing" in problems(text, "generation", {"energy_column": "none"})


@pytest.mark.parametrize(
    ("into", "text"),
    [
        ("generation", one_row("energy [MWh]", "110", "Gross generation 2024\n")),
        ("generation", "date,energy [MWh]\n,gross\n2024-01-31,110\n"),
        ("ncv", one_row("ncv [MJ/kg]", "13", "Results on an as-received basis\n")),
    ],
)
def test_a_basis_in_a_title_or_under_the_header_is_asked(into, text):
    assert list(questions(text, into)) == [f"{AMOUNTS.get(into, 'energy')}_column"]


@pytest.mark.parametrize(
    "titles",
    [
        "Meter 1,ตัวคูณ : 200",
        "ตัวคูณ (Multiplier),x200",
        "Meter No.,Multiplier\n27001234,200",
        "CT ratio: 100/5,PT ratio: 1100:110",
    ],
)
def test_a_multiplier_in_a_title_is_asked_and_kept_with_the_readings(titles):
    text = one_row("previous [kWh],present [kWh]", "10,60", f"{titles}\n")
    assert list(questions(text, "generation")) == ["title_multiplier"]
    assert values(text, "generation", {"title_multiplier": "multiply"})[0]["multiplier"] == 200


def test_the_ratios_of_both_transformers_make_one_multiplier():
    text = one_row("previous [kWh],present [kWh],CT,PT", "10,60,20,200")
    answers = {"column:CT": "multiply"}
    assert [question.key for question in read(text, "generation", answers).questions] == ["column:PT"]
    answers["column:PT"] = "multiply"
    assert values(text, "generation", answers)[0]["multiplier"] == 4000


def test_a_rival_that_is_filled_only_far_down_is_found():
    text = "date,energy [MWh],Meter 2 (MWh)\n" + "2024-01-31,5,\n" * 3000 + "2024-02-29,5,3\n"
    assert list(questions(text, "generation")) == ["energy_column"]


def test_a_column_that_only_a_later_sheet_has_is_accounted_for():
    first = [["date", "Peak (kWh)", "Off-peak (kWh)"], [date(2024, 1, 31), 1000, 2000]]
    second = [[*first[0], "Holiday (kWh)"], [date(2024, 2, 29), 1000, 2000, 500]]
    assert amounts(workbook({"Jan": first, "Feb": second}), "generation") == [3, Decimal("3.5")]


@pytest.mark.parametrize("visible", ["energy [MWh]", "Corrected (MWh)"])
def test_a_hidden_column_beside_a_visible_one_is_asked(visible):
    rows = [["date", "energy [MWh]", visible], [date(2024, 1, 31), 110, 100]]
    data = workbook({"a": rows}, lambda book: book.worksheets()[0].set_column(1, 1, None, None, {"hidden": True}))
    labels = [str(label) for label in questions(data, "generation")["energy_column"].choices.values()]
    assert "energy [MWh] (hidden)" in labels


@pytest.mark.parametrize("header", ["มิเตอร์", "meter", "Meter No.", "หมายเลขมิเตอร์"])
def test_meters_that_share_a_date_are_asked_about_and_successive_ones_are_not(header):
    text = f"date,{header},energy [MWh]\n2024-01-31,EM-1,100\n{{}},EM-2,100.1\n"
    assert list(questions(text.format("2024-01-31"), "generation")) == ["instrument_column"]
    assert len(amounts(text.format("2024-02-29"), "generation")) == 2
    assert len(amounts(text.format("2024-01-31"), "generation", {"instrument_column": "none"})) == 2


def monthly(figures, header="energy [MWh]"):
    return f"date,{header}\n" + "".join(f"2024-{month:02}-28,{each}\n" for month, each in enumerate(figures, 1))


@pytest.mark.parametrize(
    ("figures", "asked"),
    [
        ([100, 210, 300, 420, 500, 610], True),
        ([90100, 90210, 90210, 90300, 90420, 90500, 90610], True),
        ([700, 810, 900, 1020, 1100, 1210, 100, 210, 300, 420, 500, 610], True),
        ([1591, 3206, 4801, 6341], True),
        ([100, 110, 120, 130, 140], False),
        ([100, 110, 120, 115, 130, 140, 150, 160], False),
        ([100] * 12, False),
    ],
)
def test_values_that_only_rise_are_asked_about_as_a_register(figures, asked):
    header, *rows = monthly(figures).splitlines(keepends=True)
    for order in (rows, rows[::-1]):
        assert list(questions(header + "".join(order), "generation")) == ["column:energy [MWh]"] * asked


def test_two_registers_that_share_each_date_are_asked_about():
    rows = (f"2024-01-{day},{start + 10 * day}\n" for day in range(13, 21) for start in (9000, 400))
    assert list(questions("date,energy [MWh]\n" + "".join(rows), "generation")) == ["column:energy [MWh]"]


def test_a_rate_that_is_blank_in_one_month_alone_is_asked():
    text = monthly(["5,9", "4,8", ",9", *["3,7"] * 9], "Peak (MWh),Off-peak (MWh)")
    assert list(questions(text, "generation")) == ["blank_rates"]
    assert amounts(text, "generation", {"blank_rates": "none"})[:3] == [14, 12, 9]


def test_subheadings_that_tell_nothing_are_asked():
    text = "date,Energy (MWh),\n,TG1,TG2\n2024-01-31,60,40\n"
    assert list(questions(text, "generation")) == ["energy_column"]
    assert amounts(text, "generation", {"energy_column": "sum"}) == [100]


def test_yearly_totals_may_grow():
    text = "date,energy [MWh]\n" + "".join(f"{year}-12-31,{year}\n" for year in range(2018, 2028))
    assert len(amounts(text, "generation")) == 10


def test_each_series_is_judged_alone_and_the_answer_makes_readings():
    rows = [(month, use, base + 100 * month) for month in range(1, 8) for use, base in (("grid", 9000), ("own", 0))]
    text = "date,use,energy [MWh]\n" + "".join(f"2024-{month:02}-28,{use},{value}\n" for month, use, value in rows)
    assert list(questions(text, "generation")) == ["column:energy [MWh]"]
    first = values(text, "generation", {"column:energy [MWh]": "readings"})[0]
    assert first == {"date": date(2024, 1, 28), "use": "grid", "present": 9100}


def test_a_register_with_the_months_across_becomes_readings():
    text = "2024 (MWh)\nuse,Jan,Feb,Mar,Apr,May,Jun\ngrid,100,210,300,420,500,610\n"
    assert [each["present"] for each in values(text, "generation", {"column:energy": "readings"})][-1] == 610


def test_every_unread_column_is_listed_with_samples():
    text = "date,driver,energy [MWh],spare,\n2024-01-31,Somchai,5,,\n2024-02-29,Malee,6,,\n2024-03-31,Malee,4,,\n"
    listed = [(each.header, each.samples) for each in read(text, "generation").unread]
    assert listed == [("driver", ("Somchai", "Malee")), ("spare", ())]


def test_how_an_amount_was_made_is_told():
    reading = read(one_row("Peak (kWh),Off-peak (kWh),Total (kWh)", "1,2,3"), "generation")
    assert [str(note.message).partition(" is ")[2] for note in reading.notes] == [
        "read as Peak (kWh) + Off-peak (kWh).",
        "checked against Total (kWh).",
    ]
    assert reading.unread == []


def test_a_mapping_that_was_remembered_with_the_first_column_that_fitted_is_mended_or_asked():
    def again(headers):
        sheets, generation = open_file(one_row(headers, "110,100").encode(), "file"), table("generation")
        signature = suggest_mapping(sheets, generation).signature
        earlier = FileMapping([""], columns={"date": "date", "energy": headers.split(",")[0]}, signature=signature)
        earlier.units["energy"] = "MWh"
        reading = Reading(sheets, generation, suggest_mapping(sheets, generation, context(), [earlier]), context())
        return [row.values["energy"] for row in reading], [question.key for question in reading.questions]

    assert again("พลังงานไฟฟ้า Peak (MWh),พลังงานไฟฟ้า Off Peak (MWh)") == ([210], [])
    assert again("พลังงานไฟฟ้า Gross (MWh),พลังงานไฟฟ้า Net (MWh)")[1] == ["energy_column"]
