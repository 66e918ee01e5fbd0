"""The report and the workbook of a plant with hundreds of routes, strata or categories."""

import re
from datetime import date
from decimal import Decimal
from functools import cache
from html import unescape
from io import BytesIO

import pytest
from pypdf import PdfReader

from methodologies.engine.calculation import calculate
from methodologies.tver_02_02 import METHODOLOGY as TVER
from reports.claim import Claim
from reports.report import write_report
from reports.workbook import write_workbook
from tests.support.calculating import dataset, expected_of, factor
from tests.support.crowds import freight_of_added_routes, plain_plant, with_categories, with_routes, with_strata
from tests.support.office import named, opened, recalculated, with_cell_multiplied

WORKED_2023 = {name: Decimal(value) for name, value in expected_of("tver-power")[0]["values"].items()}


@cache
def claim(crowded=None, count=320):
    project = crowded(count) if crowded else plain_plant()
    return Claim(project, calculate(project), project.setup.periods, date(2025, 7, 1))


@cache
def pages(crowded, language):
    return len(PdfReader(BytesIO(write_report(claim(crowded), language))).pages)


def table_rows(html):
    """The text of each cell of each row."""
    return [
        [" ".join(unescape(re.sub("<[^>]*>", "", cell)).split()) for cell in re.findall("<td.*?</td>", row, re.DOTALL)]
        for row in re.findall("<tr.*?</tr>", html, re.DOTALL)
    ]


def figure(text):
    return Decimal(text.split()[0].replace(",", ""))


@pytest.mark.parametrize(
    ("crowded", "language"), [(with_routes, "en"), (with_routes, "th"), (with_strata, "en"), (with_categories, "en")]
)
def test_320_members_add_at_most_four_pages(crowded, language):
    assert pages(crowded, language) <= pages(None, language) + 4


def test_the_largest_routes_and_the_others_add_up_to_the_total(untypeset):
    html = write_report(claim(with_routes), "en").decode()
    rows = table_rows(html[html.index("<b>Transport of residues</b>") :])[:7]
    *members, total = (figure(row[-1]) for row in rows)

    assert [row[0] for row in rows] == [
        *("mills", "retailer", "supplier-0319", "supplier-0317", "supplier-0315"),
        *("the other 318, each in calculation.xlsx", "Σf"),
    ]
    assert rows[0][1:] == ["86 km × 5,016.56 t × 129 gCO₂/tkm × 10−6", "55.65372 tCO₂e"]
    assert total == pytest.approx(WORKED_2023["PE_BRT"] + freight_of_added_routes(320), abs=Decimal("0.0001"))
    assert sum(members) == pytest.approx(total, abs=Decimal("0.001"))


def test_the_monthly_tonnes_by_fuel_stay_and_the_routes_add_up(untypeset):
    html = write_report(claim(with_routes), "en").decode()
    first_year = table_rows(html.split('<table class="monthly">')[1])
    tonnes = {row[0]: figure(row[-1]) for row in first_year if "Net mass" in "".join(row[:1])}
    added = 320 * Decimal("22.17")

    # The case's deliveries.csv, added up for 2023.
    assert {name: mass for name, mass in tonnes.items() if name.startswith("M ")} == {
        "M Net mass (chips)": Decimal("847.15"),
        "M Net mass (husk-mills)": Decimal("5016.56") + added,
        "M Net mass (husk-own)": Decimal("5041.41"),
        "M Net mass (straw)": Decimal("157.59"),
    }
    by_route = {name: mass for name, mass in tonnes.items() if name.startswith("FRf")}
    assert list(by_route)[-1] == "FRf Net mass (the other 319, each in calculation.xlsx)"
    assert sum(by_route.values()) == Decimal("6176.17") + added
    assert "315 more are in the pack, in calculation.xlsx" in html, "of the register's 325 routes"


def test_only_the_listed_categories_are_worked_out_and_cut_means_say_so(untypeset):
    html = write_report(claim(with_categories), "en").decode()
    worked = html[html.index("<b>Residue used, dry</b>") : html.index('id="part-4"')]

    assert set(re.findall(r"straw-\d+", worked)) == {"straw-0319", "straw-0318", "straw-0317"}
    assert "1276 more are in the pack" in worked, "of 324 in each of four slices, five are worked"
    assert "Net calorific value, dry (the other 317, each in calculation.xlsx)" in html
    assert "straw-0006 and 313 more (see results.json)" in html, "a check that names all 325"


def hauls(count, distance=10):
    """Route n is 10 + n km there and back, and carries 100 t at 129 g a tonne-kilometre."""
    routes = [
        {"route": f"={n}", "purpose": "residue", "return_distance": 10 + n if n else distance, "vehicle": "heavy"}
        for n in range(count)
    ]
    return dataset(
        TVER,
        options={"transport": "monitored"},
        factors=[factor("grid_ef", "0.5 tCO2/MWh")],
        generation=[{"date": "2023-03-31", "energy": "100000 MWh"}],
        routes=routes,
        freight=[{"date": "2023-03-31", "route": route["route"], "mass": "100 t"} for route in routes],
    )


def fields(count):
    """Stratum n gets 1 + n kg of nitrogen on one hectare, and its soil is left alone."""
    soil = {"climate": "tropical_moist", "soil": "lac", "baseline_use": "grassland", "disturbed": 0}
    soil |= {"baseline_management": "high_intensity_grazing", "project_use": "cropland_long_term"}
    soil |= {"project_management": "full_tillage", "project_input": "low", "registered_ar": False}
    return dataset(
        TVER,
        factors=[factor("grid_ef", "0.5 tCO2/MWh")],
        generation=[{"date": "2023-03-31", "energy": "100000 MWh"}],
        strata=[{"stratum": f"plot {n}", "area": "1 ha", **soil} for n in range(count)],
        fertiliser=[
            {"date": "2023-03-31", "stratum": f"plot {n}", "area": "1 ha", "nitrogen": f"{1 + n} kg/ha"}
            for n in range(count)
        ],
    )


@pytest.fixture(scope="module")
def books(tmp_path_factory):
    """The workbooks as written, and as LibreOffice recalculates them."""
    projects = {"320": hauls(320), "1000": hauls(1000), "strata": fields(1000), "gap": hauls(3, distance=None)}
    projects["plain"] = plain_plant()
    written = {name: write_workbook(project, calculate(project)) for name, project in projects.items()}
    changed = {"changed": with_cell_multiplied(written["320"], "routes", "C2", 101)}
    changed["no surplus"] = with_cell_multiplied(written["plain"], "categories", "F3", 0.5)
    return written, recalculated(written | changed, tmp_path_factory.mktemp("office"))


def lines(workbook, term):
    return list(next(sheet for sheet in workbook if sheet.title.startswith(term)).iter_rows(min_row=4))


@pytest.mark.parametrize(
    ("name", "emitted"),
    [
        ("320", sum(range(10, 330)) * 100 * 129e-6),
        ("1000", sum(range(10, 1010)) * 100 * 129e-6),
        ("changed", (sum(range(10, 330)) + 1000) * 100 * 129e-6),
        ("strata", sum(range(1, 1001)) / 1000 * 11.29),
    ],
)
def test_libreoffice_adds_up_the_members(books, name, emitted):
    assert named(books[1][name], "ER_1") == pytest.approx(50_000 - emitted, rel=1e-12)


def test_each_route_has_a_live_row_and_the_sum_covers_just_those(books):
    rows = lines(opened(books[0]["1000"]), "PE_BRT")
    members = [row for row in rows if row[0].value == "PE_BRT[f]"]

    assert sorted((row[2].value, row[2].data_type) for row in members) == sorted((f"={n}", "s") for n in range(1000))
    assert all(re.fullmatch(r"=D\d+\*D\d+\*D\d+/1000000", row[3].value) for row in members)
    assert rows[-1][3].value == f"=SUM(D{members[0][3].row}:D{members[0][3].row + 999})"
    assert members[-1][3].row == members[0][3].row + 999


@pytest.mark.parametrize("name", ["1000", "strata"])
def test_no_formula_grows_with_the_members(books, name):
    cells = (cell for sheet in opened(books[0][name]) for row in sheet.iter_rows() for cell in row)
    assert max(len(cell.value) for cell in cells if cell.data_type == "f") < 500


def test_a_missing_member_is_not_summed_as_zero(books):
    rows = [row for sheet in books[1]["gap"] for row in sheet.values if str(row[0]).startswith("PE_BRT") and row[3]]
    values = [row[3] for row in rows if row[0] == "PE_BRT[f]"]

    assert values == ["not given", pytest.approx(11 * 100 * 129e-6), pytest.approx(12 * 100 * 129e-6)]
    assert {row[3] for row in rows if row[0] == "PE_BRT"} == {"not given"}


def test_a_member_that_comes_to_need_a_value_that_was_never_given_is_an_error(books):
    """The mills' husk has no calorific value, which it needs once it is no longer in surplus."""
    assert named(books[1]["plain"], "ER_1") == pytest.approx(float(WORKED_2023["ER"]), abs=1e-6)
    assert named(books[1]["no surplus"], "ER_1") == "#VALUE!"
