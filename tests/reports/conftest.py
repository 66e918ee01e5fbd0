import shutil

import pytest

from tests.support.calculating import CASES
from tests.support.commands import husk


@pytest.fixture
def untypeset(monkeypatch):
    """Each PDF is its HTML, followed by its identifier. Typesetting takes seconds, and these tests are not about it."""
    monkeypatch.setattr("reports.pdf.typesetting.typeset", lambda html, identifier: html.encode() + (identifier or b""))


@pytest.fixture(scope="session")
def awkward_folder(tmp_path_factory):
    """The worked case of a power plant, with names that look like a formula and like markup, and with evidence."""
    folder = shutil.copytree(CASES / "tver-power", tmp_path_factory.mktemp("folder") / "plant")
    for path in folder.glob("*.csv"):
        path.write_text(path.read_text().replace("husk-own", "=1+1").replace("forest-yard", "<img src=x>"))
    with (folder / "project.toml").open("a") as setup:
        setup.write('[details]\nowner = "ผู้ประกอบการน้ำตาลทำปุ๋ยที่ต่ำกว่าน้ำ"\ndeveloper = "<link rel=stylesheet href=y>"\n')
    (folder / "evidence" / "scale").mkdir(parents=True)
    (folder / "evidence" / "scale" / "ใบรับรอง.txt").write_text("Example certificate")
    (folder / "evidence" / "=2+2.txt").write_text("Example invoice")
    return folder


@pytest.fixture(scope="session")
def draft_pack(awkward_folder, tmp_path_factory):
    """Made by the command, with a data directory that does not exist and so with no database."""
    home = tmp_path_factory.mktemp("pack")
    husk("pack", awkward_folder, "--out", home / "pack.zip", HUSK_DATA=home / "nothing")
    assert [path.name for path in home.iterdir()] == ["pack.zip"]
    return home / "pack.zip"
