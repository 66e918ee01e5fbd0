import csv
import json
import re
import shutil
from datetime import date
from io import BytesIO
from pathlib import Path

import openpyxl
import pytest

from husk.cli import main
from methodologies.engine.calculation import calculate
from methodologies.reading.folder import read_folder
from reports.claim import Claim, EvidenceFile
from reports.folders import claim_of_folder
from reports.pack.writing import evidence_path, write_pack
from tests.support.calculating import CASES, assert_matches_case
from tests.support.commands import husk
from tests.support.packs import faults_of, files_of


def test_a_pack_holds_what_the_format_promises(draft_pack):
    files = files_of(draft_pack)

    assert {name for name in files if not name.startswith("project/")} == {
        *("report-th.pdf", "report-en.pdf", "calculation.xlsx", "results.json", "texts.json", "manifest.json"),
        *("audit.jsonl", "audit.csv", "evidence/index.csv"),
        *("evidence/0001-=2+2.txt", "evidence/0002-scale_ใบรับรอง.txt"),
    }
    assert_matches_case(json.loads(files["results.json"]), "tver-power")
    assert json.loads(files["manifest.json"])["status"] == "draft"


def test_its_results_are_what_calc_prints(draft_pack, awkward_folder):
    assert files_of(draft_pack)["results.json"].decode() == husk("calc", awkward_folder, "--json").stdout


def test_its_folder_calculates_by_itself_and_lists_the_library_factors(draft_pack):
    folder = read_folder(draft_pack)

    assert_matches_case(calculate(folder).summary(), "tver-power")
    assert {"grid_ef", "fuel_ncv"} <= {row.values["factor"] for row in folder.registers["factors"]}


def test_no_csv_cell_is_a_formula(draft_pack):
    tables = [content.decode("utf-8-sig") for name, content in files_of(draft_pack).items() if name.endswith(".csv")]
    cells = {cell for table in tables for row in csv.reader(table.splitlines()) for cell in row}

    assert {"'=1+1", "'=2+2.txt", "<img src=x>"} <= cells
    assert not [cell for cell in cells if re.match(r"[=+@]|-\D", cell)]


def test_names_stay_text_in_the_workbook(draft_pack):
    sheet = openpyxl.load_workbook(BytesIO(files_of(draft_pack)["calculation.xlsx"]), read_only=True)["categories"]

    assert [cell.data_type for row in sheet.iter_rows() for cell in row if cell.value == "=1+1"] == ["s"]


@pytest.mark.parametrize("case", ["am0025", "am0047-plantation", "tool16", "tver-processing"])
def test_every_methodology_gives_a_pack_that_verifies(case, tmp_path, untypeset):
    assert main(["pack", str(CASES / case), "--out", str(tmp_path / "pack.zip")]) == 0

    assert faults_of(tmp_path / "pack.zip") == []


def test_an_unusable_folder_leaves_an_earlier_pack_alone(awkward_folder, tmp_path, capsys):
    folder = shutil.copytree(awkward_folder, tmp_path / "plant")
    (folder / "generation.csv").write_text("date,energy [MWh]\n2023-07-31,plenty\n")
    (tmp_path / "pack.zip").write_text("earlier")

    assert main(["pack", str(folder), "--out", str(tmp_path / "pack.zip")]) == 2
    assert "generation.csv, row 2" in capsys.readouterr().err
    assert (tmp_path / "pack.zip").read_text() == "earlier"


def test_a_pack_is_not_written_over_the_zip_that_it_is_made_from(draft_pack, capsys):
    assert main(["pack", str(draft_pack), "--out", str(draft_pack)]) == 1
    assert "--out" in capsys.readouterr().err


def test_a_zip_of_a_folder_gives_the_same_evidence_as_the_folder(awkward_folder, tmp_path):
    def evidence(place):
        files = claim_of_folder(place, dataset, None, date(2025, 1, 1)).evidence
        return [(each.name, each.sha256, each.size, each.open().read()) for each in files]

    dataset = read_folder(awkward_folder)
    archive = Path(shutil.make_archive(tmp_path / "plant", "zip", awkward_folder.parent))

    assert evidence(archive) == evidence(awkward_folder) != []


def test_a_link_among_the_evidence_is_refused(tmp_path):
    (tmp_path / "evidence").mkdir()
    (tmp_path / "private").write_text("not for the verifier")
    (tmp_path / "evidence" / "invoice.pdf").symlink_to(tmp_path / "private")

    with pytest.raises(OSError, match=r"invoice\.pdf is a link"):
        claim_of_folder(tmp_path, None, None, date(2025, 1, 1))


def test_evidence_that_no_longer_has_its_digest_stops_the_pack(awkward_folder):
    dataset = read_folder(awkward_folder)
    altered = EvidenceFile("ticket.pdf", "0" * 64, 3, lambda: BytesIO(b"new"))
    claim = Claim(dataset, calculate(dataset), dataset.setup.periods, date(2025, 7, 1), evidence=[altered])

    with pytest.raises(OSError, match=r"ticket\.pdf"):
        write_pack(BytesIO(), claim, document=lambda name: b"")


@pytest.mark.parametrize("name", ["../../up.txt", "C:\\up.txt", "ใบ" * 100 + ".pdf", "a." + "b" * 300, "end. ", "."])
def test_evidence_gets_a_name_that_is_safe_to_unpack(name):
    folder, file = evidence_path(7, EvidenceFile(name, "", 0, BytesIO)).split("/")

    assert folder == "evidence"
    assert re.fullmatch(r"0007-([^\\:]*[^. ])?", file)
    assert len(file.encode()) <= 255
