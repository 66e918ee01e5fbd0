"""Recalculating workbooks in LibreOffice, which shares no code with Husk."""

import re
import subprocess
import zipfile
from io import BytesIO

import openpyxl

from tests.support.programs import require_program


def opened(data, **options):
    """Each sheet is read only when it is asked for."""
    return openpyxl.load_workbook(BytesIO(data), read_only=True, **options)


def with_cell_multiplied(data, sheet, cell, multiplier):
    part = f"xl/worksheets/sheet{opened(data).sheetnames.index(sheet) + 1}.xml"

    def multiplied(found):
        return f"{found[1]}{float(found[2]) * multiplier}"

    return _edited(data, lambda name: name == part, rf'(<c r="{cell}"[^>]*><v>)([^<]+)', multiplied)


def recalculated(workbooks, folder):
    """From {name: workbook's bytes} to {name: workbook of LibreOffice's values}."""
    office = require_program("soffice")
    for name, data in workbooks.items():
        (folder / f"{name}.xlsx").write_bytes(_without_stored_values(data))
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    files = [f"{name}.xlsx" for name in workbooks]
    command = [office, profile, "--headless", "--convert-to", "xlsx", "--outdir", "out", *files]
    subprocess.run(command, cwd=folder, check=True, capture_output=True, timeout=600)
    return {name: opened((folder / "out" / f"{name}.xlsx").read_bytes(), data_only=True) for name in workbooks}


def named(workbook, name):
    ((sheet, cell),) = workbook.defined_names[name].destinations
    return workbook[sheet][cell].value


def _without_stored_values(data):
    """With its formulas only, so that LibreOffice has nothing to fall back on."""
    return _edited(data, lambda name: name.startswith("xl/worksheets/"), '(?<=</f>)<v>[^<]*</v>| t="str"(?=><f)', "")


def _edited(data, wanted, pattern, replacement):
    file, edits = BytesIO(), 0
    with zipfile.ZipFile(BytesIO(data)) as source, zipfile.ZipFile(file, "w") as target:
        for name in source.namelist():
            text = source.read(name).decode()
            if wanted(name):
                text, count = re.subn(pattern, replacement, text)
                edits += count
            target.writestr(name, text)
    assert edits, f"the workbook has nothing like {pattern}"
    return file.getvalue()
