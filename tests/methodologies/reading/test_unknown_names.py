"""Names that the project does not know: everyday ones for fuels, and misspelt ones."""

import shutil
from decimal import Decimal

import pytest

from husk.cli import main
from methodologies.engine.calculation import calculate
from methodologies.reading.folder import read_folder
from tests.methodologies.reading.samples import read, values
from tests.methodologies.reading.test_faults import FAULTS

FUEL = "date,activity,fuel,quantity,unit\n2024-01-31,plant,{},1000,L\n"


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(FAULTS / "base", tmp_path / "project")


@pytest.mark.parametrize(
    ("written", "fuel"),
    [
        ("ดีเซล", "diesel"),
        ("น้ำมันดีเซล B7", "diesel"),
        ("Diesel oil", "diesel"),
        ("แก๊สโซฮอล์ 95", "gasoline"),
        ("เบนซิน", "gasoline"),
        ("ก๊าซหุงต้ม", "lpg"),
        ("NGV", "natural_gas"),
        ("coal", "coal"),
        ("biodiesel", "biodiesel"),
    ],
)
def test_an_everyday_name_is_its_fuel_unless_it_could_be_several(written, fuel):
    assert values(FUEL.format(written), "fuel")[0]["fuel"] == fuel


def test_a_name_for_which_the_project_has_factors_stays_its_own(folder):
    (folder / "fuel.csv").write_text(FUEL.format("ดีเซล"))
    (folder / "electricity.csv").unlink()
    with (folder / "factors.csv").open("a") as factors:
        factors.write("fuel_ncv,ดีเซล,,40,MJ/L,example value\nfuel_ef,ดีเซล,,0.1,tCO2/GJ,example value\n")
    assert calculate(read_folder(folder)).slices[1].values["PE_plant"] == Decimal(4)


@pytest.mark.parametrize(("written", "near"), [("deisel", "diesel"), ("ดีเซลล์", "diesel"), ("lignit", "lignite")])
def test_a_misspelt_fuel_is_given_the_nearest_name(folder, capsys, written, near):
    reading = read(FUEL.format(written), "fuel")
    assert [(note.line, f"Did you mean {near}?" in str(note)) for note in reading.notes] == [(2, True)]
    (folder / "fuel.csv").write_text(FUEL.format(written))
    assert main(["calc", str(folder)]) == 2
    assert f"Did you mean {near}?" in capsys.readouterr().err


def test_each_unknown_value_has_its_own_rows_and_its_nearest_name(folder, capsys):
    text = "date,category,mass [t]\n" + "".join(f"2024-01-05,{name},5\n" for name in ["sand", *["strow"] * 30, "sand"])
    causes = [(cause.unknown, cause.count, cause.lines[:2]) for cause in read(text).causes()]
    assert causes == [("sand", 2, [2, 33]), ("strow", 30, [3, 4])]
    (folder / "deliveries.csv").write_text(text)
    assert main(["calc", str(folder)]) == 2
    sand, strow = capsys.readouterr().err.splitlines()
    assert ("'sand'" in sand, "Did you mean" in sand, sand.endswith("in 2 rows.")) == (True, False, True)
    assert strow.endswith("Did you mean straw? It stands in 30 rows.")
