"""Workbooks and pages written by hand, for what no library will write."""

import io
import zipfile

from methodologies.engine.errors import InputError
from methodologies.reading.formats.sheet import MarkedRow
from methodologies.reading.sheets import open_file

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def zipped(members):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return packed.getvalue()


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def links(**targets):
    listed = (f'<Relationship Id="{kind}" Type="{LINKS}/{kind}" Target="{to}"/>' for kind, to in targets.items())
    return f"<Relationships>{''.join(listed)}</Relationships>"


def xlsx(rows, after="", settings=""):
    sheets = '<sheets><sheet name="A" r:id="worksheet"/></sheets>'
    return zipped(
        {
            "_rels/.rels": links(officeDocument="xl/workbook.xml"),
            "xl/workbook.xml": f'<workbook xmlns="{MAIN}" xmlns:r="{LINKS}">{sheets}{settings}</workbook>',
            "xl/_rels/workbook.xml.rels": links(worksheet="sheet.xml"),
            "xl/sheet.xml": f'<worksheet xmlns="{MAIN}"><sheetData>{rows}</sheetData>{after}</worksheet>',
        }
    )


def ods(rows):
    return zipped({"content.xml": f'<d><table:table table:name="A">{rows}</table:table></d>'})


def xml_workbook(rows, styles="", after=""):
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    return (
        f'<?xml version="1.0"?>\n<?mso-application progid="Excel.Sheet"?>\n'
        f'<Workbook xmlns="{space}" xmlns:ss="{space}">'
        f'<Styles>{styles}</Styles><Worksheet ss:Name="A"><Table>{rows}</Table></Worksheet>{after}</Workbook>'
    )


def sheets(data):
    return open_file(data.encode() if isinstance(data, str) else data, "file")


def rows(data):
    (sheet,) = sheets(data)
    return list(sheet.rows())


def marks(sheet):
    """By line: whether the row is hidden, and its struck columns."""
    numbered = enumerate(sheet.rows(), 1)
    return {line: (row.hidden, set(row.struck)) for line, row in numbered if isinstance(row, MarkedRow)}


def refused(data):
    try:
        return [list(sheet.rows()) for sheet in sheets(data)]
    except InputError as error:
        return str(error)
