"""What the styles of an Excel workbook say about its cells and columns."""

from collections.abc import Callable
from datetime import datetime

from methodologies.reading.formats.archives import is_true, is_zero
from methodologies.reading.formats.stored import writer_for
from methodologies.reading.formats.xlsx_parts import Elements
from methodologies.reading.limits import MOST_COLUMNS


class Styles:
    """By a cell's style number: how its number is written, and whether its font is struck through."""

    def __init__(self, elements: Elements, epoch: datetime) -> None:
        codes: dict[int, str] = {}
        fonts: list[bool] = []
        styles: list[tuple[int, int]] = []
        section = ""
        for tag, attributes in elements:
            if tag in ("numFmts", "fonts", "cellStyleXfs", "cellXfs", "dxfs"):
                section = tag
            elif (section, tag) == ("numFmts", "numFmt"):
                codes[int(attributes["numFmtId"])] = attributes.get("formatCode", "")
            elif (section, tag) == ("fonts", "font"):
                fonts.append(False)
            elif (section, tag) == ("fonts", "strike"):
                fonts[-1] = is_true(attributes.get("val", "1"))
            elif (section, tag) == ("cellXfs", "xf"):
                styles.append((int(attributes.get("numFmtId", 0)), int(attributes.get("fontId", 0))))
        writers = {number: writer_for(number, codes.get(number), epoch) for number in dict(styles)}
        self.writers: dict[str, Callable[[float], str]] = {
            str(index): writers[number] for index, (number, _font) in enumerate(styles)
        }
        self.struck = {str(index) for index, (_number, font) in enumerate(styles) if any(fonts[font : font + 1])}


def hidden_columns(elements: Elements) -> frozenset[int]:
    """From what stands before a sheet's rows."""
    hidden = [False] * MOST_COLUMNS
    for tag, attributes in elements:
        if tag == "sheetFormatPr" and is_zero(attributes.get("defaultColWidth")):
            hidden = [True] * MOST_COLUMNS
        elif tag == "col":
            first = max(int(attributes.get("min", 1)), 1)
            count = len(hidden[first - 1 : max(int(attributes.get("max", first)), 0)])
            unseen = is_true(attributes.get("hidden")) or is_zero(attributes.get("width"))
            hidden[first - 1 : first - 1 + count] = [unseen] * count
    return frozenset(column for column, unseen in enumerate(hidden) if unseen)
