"""Makes Thai text in a PDF copy and search as it was written.

Shaping splits sara am in two and reorders marks, and WeasyPrint maps each glyph to whatever characters it first
stood for. It has no hook for either remedy below, which is why its version is pinned.
"""

import io
import re
from collections.abc import Mapping
from typing import Any

import pydyf
import weasyprint.draw.text
import weasyprint.pdf
from fontTools.agl import toUnicode
from fontTools.ttLib import TTFont

_THAI = re.compile("[\u0e00-\u0e7f]")

_draw_first_line = weasyprint.draw.text.draw_first_line
_build_fonts_dictionary = weasyprint.pdf.build_fonts_dictionary


def keep_thai_text_whole() -> None:
    weasyprint.draw.text.draw_first_line = _draw_with_actual_text
    weasyprint.pdf.build_fonts_dictionary = _build_with_true_characters


def _draw_with_actual_text(stream: Any, textbox: Any, *arguments: Any) -> Any:
    if not _THAI.search(textbox.text):
        return _draw_first_line(stream, textbox, *arguments)
    stream.begin_marked_content("Span", pydyf.Dictionary({"ActualText": pydyf.String(textbox.text)}))
    emojis = _draw_first_line(stream, textbox, *arguments)
    stream.end_marked_content()
    return emojis


def _build_with_true_characters(pdf: Any, fonts: Mapping[str, Any], *arguments: Any) -> Any:
    """For viewers that ignore ActualText: each Thai glyph stands for the character that its name gives."""
    for font in fonts.values():
        if _THAI.search("".join(font.to_unicode.values())):
            names = TTFont(io.BytesIO(font.file_content), fontNumber=font.index, lazy=True).getGlyphOrder()
            named = {glyph: toUnicode(names[glyph]) for glyph in font.to_unicode if glyph < len(names)}
            font.to_unicode.update({glyph: text for glyph, text in named.items() if _THAI.search(text)})
    return _build_fonts_dictionary(pdf, fonts, *arguments)
