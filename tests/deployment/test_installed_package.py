"""Husk installed outside the checkout, with only the dependencies that it declares."""

import io
import subprocess
import sys
from zipfile import ZipFile

import pytest
from pypdf import PdfReader

from husk.paths import CODE_ROOT
from tests.support.commands import Running, husk
from tests.support.visitor import Visitor

pytestmark = pytest.mark.deployment

UV = (sys.executable, "-m", "uv", "--quiet")
SMALL_PROJECT = {
    "project.toml": """
        name = "Small plant"
        methodology = "tver-02-02"
        version = "01"
        scale = "small"
        crediting_start = 2024-01-01
        crediting_years = 7
        periods = [{ start = 2024-01-01, end = 2024-01-31 }]
    """,
    "generation.csv": "date,energy [MWh]\n2024-01-31,1000\n",
    "factors.csv": "factor,value,unit,source\ngrid_ef,0.5,tCO2/MWh,Example\n",
}


def wheel(folder):
    subprocess.run([*UV, "build", "--wheel", "--out-dir", folder, CODE_ROOT], check=True)
    return next(folder.glob("*.whl"))


def git_url(_folder):
    return f"git+{CODE_ROOT.as_uri()}"


def files_under(folder):
    return {path.relative_to(folder) for path in folder.rglob("*") if path.is_file()}


@pytest.fixture(scope="module")
def venv(tmp_path_factory):
    """Shared, so that the dependencies are installed and compiled once."""
    folder = tmp_path_factory.mktemp("package") / "installed here"
    subprocess.run([*UV, "venv", "--python", sys.executable, folder], check=True)
    return folder


@pytest.mark.parametrize("source", [wheel, git_url])
def test_the_installed_command_starts_the_site_and_makes_a_pdf(source, venv, tmp_path):
    install = [*UV, "pip", "install", "--python", venv, "--constraint", "requirements.txt"]
    subprocess.run([*install, "--reinstall-package", "husk-mrv", source(tmp_path)], cwd=CODE_ROOT, check=True)
    installed = {"program": [venv / "bin" / "husk"], "cwd": tmp_path, "HUSK_DATA": tmp_path / "data"}
    assets = next(venv.glob("lib/*/site-packages/config/assets"))

    for folder in ("templates", "static", "locale", "examples"):
        assert files_under(assets / folder) == files_under(CODE_ROOT / folder)

    with Running(tmp_path / "site.log", "--no-examples", "--port", 0, **installed) as site:
        url, sign_ins = site.wait_for_site()
        visitor = Visitor(url, {"Accept-Language": "th"})
        assert "เข้าสู่ระบบ" in visitor.get("/accounts/login/").body.decode()
        assert visitor.sign_in(*sign_ins["Proponent"])
        assert visitor.get("/static/css/husk.css").status == 200

    (tmp_path / "plant").mkdir()
    for name, text in SMALL_PROJECT.items():
        (tmp_path / "plant" / name).write_text(text)
    assert "with 500 credits" in husk("pack", "plant", "--out", "pack.zip", **installed).stdout
    with ZipFile(tmp_path / "pack.zip") as pack:
        page = PdfReader(io.BytesIO(pack.read("report-th.pdf"))).pages[0]
    assert any("Sarabun" in font.get_object()["/BaseFont"] for font in page["/Resources"]["/Font"].values())
