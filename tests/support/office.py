"""Recalculating workbooks in LibreOffice, which shares no code with Husk."""

import subprocess
from io import BytesIO

import openpyxl

from tests.support.programs import require_program


def without_stored_values(data):
    """The workbook with its formulas only, so that LibreOffice has nothing to fall back on."""
    return openpyxl.load_workbook(BytesIO(data))


def recalculated(workbooks, folder):
    """From {name: workbook made by `without_stored_values`} to {name: workbook of LibreOffice's values}."""
    office = require_program("soffice")
    for name, workbook in workbooks.items():
        workbook.save(folder / f"{name}.xlsx")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    files = [f"{name}.xlsx" for name in workbooks]
    command = [office, profile, "--headless", "--convert-to", "xlsx", "--outdir", "out", *files]
    subprocess.run(command, cwd=folder, check=True, capture_output=True, timeout=600)
    return {name: openpyxl.load_workbook(folder / "out" / f"{name}.xlsx", data_only=True) for name in workbooks}


def named(workbook, name):
    ((sheet, cell),) = workbook.defined_names[name].destinations
    return workbook[sheet][cell].value
