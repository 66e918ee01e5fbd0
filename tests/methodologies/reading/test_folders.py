import io
import json
import shutil
import sys
import zipfile
from dataclasses import replace
from datetime import date
from decimal import Decimal

import openpyxl
import pytest

from husk.cli import main
from methodologies.engine.calculation import calculate
from methodologies.engine.errors import InputError
from methodologies.engine.factors import FactorValue
from methodologies.reading.export import folder_files, write_folder, zip_folder
from methodologies.reading.folder import read_files, read_folder, read_zip
from methodologies.reading.template import excel_template
from methodologies.reading.words import spellings
from tests.methodologies.am0025 import plant
from tests.methodologies.reading.samples import CLEAN, RECORDS, project, table
from tests.support.calculating import CASES, assert_matches_case, row, with_rows
from tests.support.commands import husk

CASE = CASES / "tver-power"
TOML = (CASE / "project.toml").read_text()
BASE = {name: (CASE / name).read_bytes() for name in ("project.toml", "categories.csv", "routes.csv")}


def folder(files):
    return read_files(BASE | {name: data.encode() if isinstance(data, str) else data for name, data in files.items()})


def refusal(files):
    with pytest.raises(InputError) as raised:
        folder(files)
    return str(raised.value)


def deliveries(dataset):
    return [table("deliveries").converted(each) for each in dataset.rows(table("deliveries"))]


def entered(dataset):
    return {
        name: [
            (dict(each.values), {n: u for n, u in each.units.items() if n in each.values})
            for each in dataset.rows(declared)
        ]
        for name, declared in dataset.setup.methodology.tables.items()
    }


@pytest.mark.parametrize(
    "data",
    [
        TOML.replace("\n", "\r\n").encode("utf-8-sig"),
        TOML.encode("utf-16"),
        TOML.replace("= 2023-07-01", '= "1 ก.ค. 2566"').encode("cp874"),
        TOML.replace("= 2023-07-01", "= 01/07/2566").replace('"01"', "01"),
        TOML.replace("= 2024-", "= 2567-").replace('"01"', "1").replace("= 5", '= "5"'),
        TOML.replace('"small"', '"Small scale"').replace("tver", "TVER").replace('"monitored"', '"Monitored"'),
    ],
)
def test_the_set_up_is_the_same_however_it_is_saved(data):
    assert folder({"project.toml": data}).setup == project().setup


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("[options]", "[option]", "Did you mean options?"),
        ("transport =", "transprot =", "Did you mean transport?"),
        ('"monitored"', '"guessed"', "column transport: 'guessed' is not one of"),
        ('scale = "small"', "", "column scale: A value is needed"),
        ('scale = "small"', "scale = small", "project.toml, row 4: This is not valid TOML"),
        ("= 5", "= 5.5", "whole number"),
        ("end = 2025-06-30", "end = 2025-06-31", "periods[2].end"),
        ("end = 2024-06-30", "end = 2024-07-30", "overlap"),
        ('"01"', '"99"', "Husk has no methodology"),
        ("[options]", "[reading]\ndate_ordre = 'x'\n[options]", "Did you mean date_order?"),
        ("[options]", "[reading]\ndate_order = 'month-frist'\n[options]", "reading.date_order: Husk does not know"),
        ("[options]", "[reading.fuel]\nton = true\n[options]", "reading.fuel.ton: 'True' is not one of: metric"),
        ("[options]", "[reading.fuel]\nyear = 67\n[options]", "reading.fuel.year: Give dates"),
        ("[options]", "[reading.fuel]\nsheets = 5\n[options]", "reading.fuel.sheets"),
        ("[options]", f"x = {'[' * 5000}\n[options]", "nested at most"),
        ("[options]", f"{'a.' * 5000}a = 1\n[options]", "nested at most"),
        ("[options]", "#" * 300_000, "larger than the limit"),
    ],
    ids=lambda text: text[:20],
)
def test_a_fault_in_the_set_up_names_its_key(old, new, message):
    assert message in refusal({"project.toml": TOML.replace(old, new)})


def test_clutter_is_passed_over():
    clutter = dict.fromkeys((".DS_Store", "~$deliveries.xlsx", ".~lock.deliveries.csv#", "notes.txt", "a.json"), b"\0")
    assert deliveries(folder({"Deliveries.CSV": CLEAN, **clutter})) == RECORDS


@pytest.mark.parametrize(
    ("names", "message"),
    [
        (["delivereis.csv"], "Did you mean deliveries?"),
        (["deliveries.csv", "deliveries (1).csv"], "deliveries (1).csv: This is not a table"),
        (["deliveries.csv", "deliveries.tsv"], "deliveries.tsv: The table deliveries is also in deliveries.csv"),
        (["deliveries.numbers"], "only from these kinds of file"),
    ],
)
def test_a_file_that_may_hold_a_table_is_never_ignored(names, message):
    assert message in refusal(dict.fromkeys(names, CLEAN))


def test_a_question_says_how_to_answer_it_in_the_set_up():
    files = {"deliveries.csv": CLEAN.replace("2024-02-29", "02/29/2024")}
    message = refusal(files)
    assert "deliveries.csv, row 2, column date" in message
    assert '[reading.deliveries] with one of: date_order = "day_first"' in message
    for section in ("reading", "reading.deliveries"):
        assert (
            deliveries(folder({**files, "project.toml": f'{TOML}[{section}]\ndate_order = "month_first"'})) == RECORDS
        )


def test_the_other_files_of_a_folder_show_how_its_numbers_are_written():
    semicolons = {
        "deliveries.csv": CLEAN.replace(",", ";"),
        "generation.csv": "date;energy [MWh]\n2024-01-31;731.281\n",
    }
    assert [each.values["energy"] for each in folder(semicolons).rows(table("generation"))] == [Decimal("731.281")]
    commas = {"deliveries.csv": CLEAN.replace("10.6", '"10,6"').replace("980.5", "980")}
    commas["generation.csv"] = 'date,energy [MWh]\n2024-01-31,"731,281"\n'
    assert "'731,281' can be read in two ways" in refusal(commas)


def test_the_set_up_can_hold_a_mapping():
    mapping = '[reading.deliveries]\ncolumns.mass = "B (kg)"\nvalues.category = {"ฟาง" = "straw"}'
    text = CLEAN.replace("mass [kg]", "B (kg)").replace("straw", "ฟาง")
    assert deliveries(folder({"deliveries.csv": text, "project.toml": TOML + mapping})) == RECORDS


@pytest.mark.parametrize("case", sorted(path.parent.name for path in CASES.glob("*/project.toml")))
def test_every_case_comes_back_from_a_zip(case):
    original = read_folder(CASES / case)
    copy = read_zip(zip_folder(original))
    assert (copy.setup, entered(copy)) == (original.setup, entered(original))


def test_awkward_text_and_mixed_units_come_back_as_entered(tmp_path):
    texts = ["=1+1", "+66", "-", "@x", "'=y", "'", '="7"', 'a,"b"\nc', "รวม", "Total", "# 1", "007", "#N/A", "date"]
    masses = ["1.234 t", "15420 kg", "0.50 t", "2 Mg", "9 mg"]
    loads = [
        row(table("deliveries"), {"date": "2024-01-15", "ticket": text, "category": "straw", "mass": masses[index % 5]})
        for index, text in enumerate(texts)
    ]
    setup = replace(project().setup, name='ก "x"\n', details={"owner": "บริษัท\\ [ก]"}, sources=())
    original = replace(with_rows(project(), deliveries=loads), setup=setup)
    write_folder(original, tmp_path / "out")
    copy = read_folder(tmp_path / "out")
    assert (copy.setup, entered(copy)) == (setup, entered(original))
    written = (tmp_path / "out" / "deliveries.csv").read_text(encoding="utf-8")
    assert written.startswith("\ufeffdate,") and ",'=1+1," in written and ",'@x," in written
    with pytest.raises(FileExistsError):
        write_folder(original, tmp_path / "out")


def test_a_name_that_looks_like_a_comment_comes_back():
    strata = [each._replace(values={**each.values, "stratum": "# 1"}) for each in project().registers["strata"][:1]]
    files = folder_files(with_rows(project(), deliveries=[], strata=strata))
    assert [each.values for each in folder({"strata.csv": files["strata.csv"]}).registers["strata"]] == [
        strata[0].values
    ]


@pytest.fixture(scope="module")
def submitted_landfill():
    original = plant.dataset(periods=plant.TWO_YEARS)
    return folder_files(replace(original, settled=calculate(original).slices[:1]))


@pytest.mark.parametrize(
    ("file", "old", "new", "status", "message"),
    [
        (
            "project.toml",
            b"",
            b"",
            0,
            "submitted.json: The figures from 2023-01-01 to 2023-12-31 are taken as submitted",
        ),
        ("project.toml", b"end = 2023-12-31", b"end = 2023-12-30", 2, "column periods: The days from 2023-01-01"),
        ("submitted.json", b'"unit": "t"', b'"unit": "MWh"', 2, "submitted.json: This file is not as Husk wrote it"),
    ],
)
def test_calc_keeps_to_what_was_submitted(submitted_landfill, tmp_path, capsys, file, old, new, status, message):
    for name, data in submitted_landfill.items():
        (tmp_path / name).write_bytes(data.replace(old, new) if name == file else data)
    assert main(["calc", str(tmp_path)]) == status
    assert message in capsys.readouterr().err


def test_submitted_slices_come_back():
    settled = list(calculate(project()).slices[:2])
    files = folder_files(replace(with_rows(project(), deliveries=[]), settled=settled))
    assert [each.to_json() for each in read_files(files).settled] == [each.to_json() for each in settled]
    assert "submitted.json" in refusal({"submitted.json": files["submitted.json"].replace(b'"credits"', b'"x"')})


def test_library_factors_are_added_unless_the_project_has_its_own():
    library = [FactorValue("grid_ef", "", year, Decimal(600), "kgCO2/MWh", "example value") for year in (2022, 2021)]
    rows = read_files(folder_files(project(), library)).registers["factors"]
    grid = [(each.values["year"], each.values["value"]) for each in rows if each.values["factor"] == "grid_ef"]
    assert grid == [(2022, Decimal("0.52")), (2024, Decimal("0.48")), (2021, 600)]


def test_a_zip_is_read_from_the_folder_that_holds_the_set_up():
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, data in {**BASE, "deliveries.csv": CLEAN}.items():
            archive.writestr(f"project/{name}", data)
        archive.writestr("evidence/deliveries.csv", "other")
    assert deliveries(read_zip(packed.getvalue())) == RECORDS


@pytest.mark.parametrize("translate", [str, lambda text: spellings(text, thai=True)[-1]], ids=["en", "th"])
def test_a_filled_template_is_read_back(translate):
    book = openpyxl.load_workbook(io.BytesIO(excel_template(project().setup, project().registers, translate)))
    sheet = book["deliveries"]
    assert translate(table("deliveries").by_name["mass"].label) + " [t]" in [cell.value for cell in sheet[1]]
    lists = [rule.formula1.partition("!")[2] for rule in sheet.data_validations.dataValidation if rule.type == "list"]
    assert "straw" in [cell.value for (cell,) in book["lists"][lists[0].replace("$", "")]]
    for record in RECORDS:
        sheet.append([record.get(column.name) for column in table("deliveries").columns])
    label = translate(table("fuel").by_name["activity"].choices["plant"])
    fuel = {"date": date(2024, 1, 31), "activity": label, "fuel": "diesel", "quantity": 5, "unit": "L"}
    book["fuel"].append([fuel.get(column.name) for column in table("fuel").columns])
    book.save(filled := io.BytesIO())
    dataset = folder({"filled.xlsx": filled.getvalue()})
    assert deliveries(dataset) == RECORDS
    assert [each.values for each in dataset.rows(table("fuel"))] == [{**fuel, "activity": "plant"}]


def test_calc_prints_the_result_without_loading_django():
    script = "import sys; from husk.cli import main; code = main(); assert 'django' not in sys.modules; sys.exit(code)"
    output = husk("calc", CASE, "--json", program=(sys.executable, "-c", script)).stdout
    assert_matches_case(json.loads(output), "tver-power")


@pytest.mark.parametrize(("case", "standing"), [("am0025", "(superseded)"), ("am0047-waste-oil", "(draft)")])
def test_calc_says_that_a_methodology_is_not_current(capsys, case, standing):
    assert main(["calc", str(CASE.parent / case)]) == 0
    assert capsys.readouterr().out.splitlines()[1].endswith(standing)


def test_calc_prints_a_table_for_people(capsys):
    assert main(["calc", str(CASE)]) == 0
    credits = [f"{each['credits']:,}" for each in json.loads((CASE / "expected.json").read_text())["results"]]
    assert ["Credits", *credits] in [line.split() for line in capsys.readouterr().out.splitlines()]


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("deliveries.csv", ",15420,", ",lots,", "deliveries.csv, row 2, column mass [kg]: 'lots'"),
        ("factors.csv", "grid_ef", "grid_fe", "factors.csv"),
    ],
)
def test_calc_exits_2_and_names_the_place(tmp_path, capsys, file, old, new, message):
    shutil.copytree(CASE, tmp_path, dirs_exist_ok=True)
    (tmp_path / file).write_text((CASE / file).read_text().replace(old, new))
    assert main(["calc", str(tmp_path), "--json"]) == 2
    output, errors = capsys.readouterr()
    assert (output, message in errors) == ("", True), errors


def test_calc_reports_the_rows_that_it_leaves_out(tmp_path, capsys):
    shutil.copytree(CASE, tmp_path, dirs_exist_ok=True)
    (tmp_path / "generation.csv").write_text((CASE / "generation.csv").read_text() + "Total,36000\n")
    assert main(["calc", str(tmp_path), "--json"]) == 0
    output, errors = capsys.readouterr()
    assert_matches_case(json.loads(output), "tver-power")
    assert errors == "generation.csv, row 26: Left out. It is a total.\n"


def test_calc_exits_2_without_a_folder(tmp_path, capsys):
    assert [main(["calc", str(path)]) for path in (tmp_path, tmp_path / "absent")] == [2, 2]
    assert "project.toml: This file is missing" in capsys.readouterr().err
