import re
from dataclasses import replace
from datetime import date
from decimal import Decimal
from html import unescape
from io import BytesIO

import pytest
from pypdf import PdfReader
from weasyprint.urls import FatalURLFetchingError

from husk.paths import ASSETS
from methodologies.engine.calculation import calculate
from methodologies.engine.tables import Row
from methodologies.reading.folder import read_folder
from reports.claim import Claim, EvidenceFile
from reports.pdf.typesetting import typeset
from reports.report import write_report
from reports.report.figures import Figures
from tests.support.calculating import CASES, with_rows
from tests.support.packs import files_of, pdf_text

THAI_WITH_STACKED_MARKS = "ผู้ประกอบการน้ำตาลทำปุ๋ยที่ต่ำกว่าน้ำ"
# The four slices of the case's expected.json, added up: BE, PE, LE, ER and credits.
TOTALS = "18,348.82 5,788.98 5,386.74 7,173.10 7,171"


@pytest.fixture(scope="module")
def pdfs(draft_pack):
    return {language: files_of(draft_pack)[f"report-{language}.pdf"] for language in ("th", "en")}


@pytest.fixture(scope="module")
def texts(pdfs):
    return {language: pdf_text(content) for language, content in pdfs.items()}


@pytest.fixture(scope="module")
def plant():
    return read_folder(CASES / "tver-power")


def page(dataset, **fields):
    """The English report's HTML. Needs `untypeset`."""
    claim = Claim(dataset, calculate(dataset), dataset.setup.periods[:1], date(2025, 7, 1), **fields)
    return write_report(claim, "en").decode()


def words(html):
    return " ".join(unescape(re.sub("<[^>]*>", " ", html)).split())


@pytest.mark.parametrize("language", ["th", "en"])
def test_both_reports_hold_the_worked_totals(language, texts):
    assert texts[language].count(TOTALS) == 2, "on the cover, and under the table by year"
    assert "4,835.64 1,604.95 1,095.55 2,135.13 0.00 2,135" in texts[language]


def test_thai_text_comes_back_whole(texts):
    assert THAI_WITH_STACKED_MARKS in texts["th"]
    assert THAI_WITH_STACKED_MARKS in texts["en"]
    assert "การคำนวณปริมาณการลดก๊าซเรือนกระจก" in texts["th"]


def test_thai_dates_are_in_the_buddhist_era(texts):
    assert "1 กรกฎาคม พ.ศ. 2566 – 30 มิถุนายน พ.ศ. 2568" in texts["th"]
    assert "1 July 2023 – 30 June 2025" in texts["en"]


@pytest.mark.parametrize("name", ["=1+1", "<img src=x>", "<link rel=stylesheet href=y>", "=2+2.txt"])
def test_names_stay_text(name, texts):
    assert name in texts["th"]
    assert name in texts["en"]


def test_a_report_is_pdf_a_with_bookmarks_and_every_page_is_numbered_and_watermarked(pdfs, texts):
    reader = PdfReader(BytesIO(pdfs["en"]))
    pages = len(reader.pages)

    assert (reader.xmp_metadata.pdfaid_part, reader.xmp_metadata.pdfaid_conformance) == ("2", "B")
    assert any("Summary of results" in each.title for each in reader.outline if not isinstance(each, list))
    assert re.findall(rf"Page (\d+) / {pages}", texts["en"]) == [str(number + 1) for number in range(pages)]
    assert texts["en"].replace(" ", "").count("DRAFT") == pages


def test_the_renderer_loads_nothing_but_its_own_assets(tmp_path):
    (tmp_path / "own.css").write_text("p::after { content: 'leaked' }")
    address = (tmp_path / "own.css").as_uri()

    for markup in (f'<link rel="stylesheet" href="{address}">', f'<img src="{address}">', '<img src="husk:../x">'):
        with pytest.raises(FatalURLFetchingError):
            typeset(markup)


def test_the_length_does_not_grow_with_the_records(plant, untypeset):
    tables = plant.setup.methodology.tables
    deliveries = [
        Row({**row.values, "ticket": f"{row.values['ticket']}-{copy}"}, row.units)
        for row in plant.rows(tables["deliveries"])
        for copy in range(10)
    ]

    few, many = page(plant), page(with_rows(plant, deliveries=deliveries))

    assert many != few
    assert abs(many.count("<tr") - few.count("<tr")) <= 3
    assert len(many) < 1.02 * len(few)


def test_the_index_of_evidence_stops_and_says_how_much_more_there_is(plant, untypeset):
    html = page(plant, evidence=[EvidenceFile(f"ticket-{number}.jpg", "0" * 64, 1, BytesIO) for number in range(3000)])

    assert html.count("ticket-") == 100
    assert "2900 more are in the pack, in evidence/index.csv" in html


def test_a_submitted_report_has_its_version_and_texts_and_no_watermark(plant, untypeset):
    html = page(plant, version=2, texts={plant.setup.periods[0]: {"deviations": "A <b>meter</b> failed."}})

    assert "Version 2, 1 July 2025" in words(html)
    assert "A <b>meter</b> failed." in words(html)
    assert "watermark" not in html


def test_the_cover_names_the_tools_that_were_used(plant, untypeset):
    assert re.search(r"Methodology and tools .*TOOL03.*TOOL05.* Crediting period", words(page(plant)))


def test_results_are_compared_with_the_registered_estimate(plant, untypeset):
    estimated = replace(plant, setup=replace(plant.setup, estimate={2023: Decimal(1000), 2024: Decimal(3660)}))

    text = words(page(estimated))

    assert "2023 1,000.00 2,135.13 1,135.13 113.5" in text
    assert "2024 1,820.00 2,141.86 321.86 17.7" in text, "182 of the year's 366 days"
    assert "re-validation" in text
    assert "No registered estimate" in words(page(plant))


def test_a_rise_above_the_estimate_is_judged_for_each_period_as_the_checks_judge_it(plant, untypeset):
    estimate = {2023: Decimal(1000), 2024: Decimal(3660), 2025: Decimal(90_000)}
    estimated = replace(plant, setup=replace(plant.setup, estimate=estimate))
    result, (above, below) = calculate(estimated), plant.setup.periods

    def warns(*periods):
        return b"re-validation" in write_report(Claim(estimated, result, periods, date(2025, 7, 1)), "en")

    assert warns(above, below)
    assert not warns(below)


def test_a_substituted_value_is_marked_in_its_month_and_its_year(plant, untypeset):
    table = plant.setup.methodology.table("deliveries")
    first, *others = plant.rows(table)
    method = next(iter(table.by_name["substitution"].choices))

    html = page(with_rows(plant, deliveries=[first._replace(values={**first.values, "substitution": method}), *others]))

    marked = [re.findall("<td( class=.marked.)?>", row) for row in html.split("<tr") if "†</td>" in row]
    assert {tuple(map(bool, cells)) for cells in marked} == {(True, False, False, False, False, False, True)}
    assert table.by_name["substitution"].choices[method] in words(html)


def test_reductions_that_are_not_a_plain_difference_say_so(plant, untypeset):
    figures = {"BE": Decimal(100), "PE": Decimal(30), "LE": Decimal(-10), "ER": Decimal(60)}

    assert Figures(figures, 60, None).adjustment == -20
    assert "include an adjustment" not in page(plant)
    assert "include an adjustment of -" in page(read_folder(ASSETS / "examples" / "cdm-am0047"))
