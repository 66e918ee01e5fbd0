"""Whether a pack's reports and workbook come from the calculation that its results.json states."""

import zipfile
from collections.abc import Iterator
from math import isclose
from tempfile import TemporaryFile
from xml.etree.ElementTree import Element, ParseError

from defusedxml.ElementTree import fromstring

from methodologies.reading.formats.archives import refusing_damage
from methodologies.reading.limits import MEGABYTE
from reports.pack import layout
from reports.pack.reading import Pack
from reports.pack.recomputing import stated_results

_LARGEST_PART = 10 * MEGABYTE
_SUMMARY = "xl/worksheets/sheet1.xml"


def report_faults(pack: Pack) -> Iterator[str]:
    manifest, figures = pack.manifest, stated_results(pack)["results"]
    signed = manifest["status"] == "submitted"
    own, other = (
        layout.report_identifier(manifest["inputs_digest"], figures, signed=each) for each in (signed, not signed)
    )
    for name in layout.REPORTS.values():
        content = pack.read(name)
        if other in content:
            kinds = ("a draft", "a submitted version")
            yield f"{name}: This report is of {kinds[not signed]}, but {layout.MANIFEST} is of {kinds[signed]}."
        elif own not in content:
            yield f"{name}: This report was not made from the inputs and results in the pack."


def workbook_faults(pack: Pack) -> Iterator[str]:
    """Reads the values that the workbook stores. Only a spreadsheet can work out its formulas."""
    stored = _named_values(pack)
    for number, each in enumerate(stated_results(pack)["results"], start=1):
        for name, figure in ((f"ER_{number}", each["values"]["ER"]), (f"Credits_{number}", each["credits"])):
            found = stored.get(name)
            if figure is not None and (found is None or not isclose(found, float(figure), rel_tol=1e-9, abs_tol=1e-9)):
                yield f"{layout.WORKBOOK}: {name} is {found}, but {layout.RESULTS} gives {figure}."


def _named_values(pack: Pack) -> dict[str, float]:
    # A zip is read by seeking, which inside another zip would mean unpacking it again and again.
    with TemporaryFile() as copy:
        copy.writelines(pack.blocks(layout.WORKBOOK))
        with refusing_damage(layout.WORKBOOK), zipfile.ZipFile(copy) as workbook:
            names, summary = _part(workbook, "xl/workbook.xml"), _part(workbook, _SUMMARY)
    cells = {cell.get("r"): cell.findtext("{*}v") for cell in summary.iterfind(".//{*}c") if not cell.get("t")}
    addresses = {
        each.get("name", ""): (each.text or "").removeprefix("Summary!").replace("$", "")
        for each in names.iterfind(".//{*}definedName")
    }
    return {name: float(value) for name, address in addresses.items() if (value := cells.get(address))}


def _part(workbook: zipfile.ZipFile, name: str) -> Element:
    if workbook.getinfo(name).compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise ValueError("no spreadsheet is packed like this")
    with workbook.open(name) as stream:
        try:
            root: Element = fromstring(stream.read(_LARGEST_PART))
        except ParseError as error:
            raise ValueError(name) from error
    return root
