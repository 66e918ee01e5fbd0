"""LibreOffice opening and recalculating a project's workbook."""

import csv
import math
import re
import shutil
from io import BytesIO
from pathlib import Path
from statistics import median
from zipfile import ZIP_DEFLATED, ZipFile

from calculations.datasets import dataset_of_run
from calculations.models import Run
from config.errors import CommandError
from husk.bench.processes import run_program
from reports.workbook import write_workbook

_STORED_RESULT = re.compile(rb"</f><v>[^<]*</v>")
_ALWAYS_RECALCULATE = """<?xml version="1.0" encoding="UTF-8"?>
<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Calc/Formula/Load">
<prop oor:name="OOXMLRecalcMode" oor:op="fuse"><value>0</value></prop>
</item>
</oor:items>
"""
# The first sheet only, in UTF-8, with numbers unformatted.
_SUMMARY_AS_CSV = "csv:Text - txt - csv (StarCalc):44,34,76,1,,1033,false,false,false"


def office_seconds(run: Run, scratch: Path, repeats: int) -> float | None:
    """None without LibreOffice. Every stored result is wiped first, so only a recalculation can give Husk's figure."""
    program = shutil.which("soffice") or shutil.which("libreoffice")
    if program is None:
        return None
    profile = scratch / "office"
    office = [program, f"-env:UserInstallation={profile.as_uri()}", "--headless"]
    if not profile.exists():
        (profile / "user").mkdir(parents=True)
        (profile / "user" / "registrymodifications.xcu").write_text(_ALWAYS_RECALCULATE)
        run_program(*office, "--terminate_after_init")  # its first start fills the profile, which is not the work
    workbook = scratch / f"run-{run.pk}.xlsx"
    _write_without_results(write_workbook(dataset_of_run(run), run.result), workbook)
    converting = [*office, "--convert-to", _SUMMARY_AS_CSV, "--outdir", scratch, workbook]
    seconds = median(run_program(*converting).seconds for _repeat in range(repeats))
    _require_agreement(workbook.with_suffix(".csv"), run)
    return seconds


def _write_without_results(workbook: bytes, path: Path) -> None:
    with ZipFile(BytesIO(workbook)) as original, ZipFile(path, "w", ZIP_DEFLATED, compresslevel=1) as copy:
        for name in original.namelist():
            copy.writestr(name, _STORED_RESULT.sub(b"</f><v>0</v>", original.read(name)))


def _require_agreement(summary: Path, run: Run) -> None:
    expected = float(run.slices[0].values["ER"] or 0)
    try:
        with summary.open(encoding="utf-8", newline="") as file:
            found = next(float(row[3]) for row in csv.reader(file) if row[0] == "ER")
    except (OSError, StopIteration, ValueError) as error:
        raise CommandError("LibreOffice gave no emission reductions for the workbook.") from error
    if not math.isclose(found, expected, rel_tol=1e-9):
        raise CommandError(f"LibreOffice gave reductions of {found} tCO2e, and Husk {expected}.")
