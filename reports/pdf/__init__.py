"""Templates as PDF/A."""

from collections.abc import Mapping

from django.template.loader import render_to_string
from django.utils.translation import get_language


def render_pdf(template: str, context: Mapping[str, object], identifier: bytes | None = None) -> bytes:
    """In the active language. `identifier` goes into the file's trailer as plain text."""
    # Imported late, so that the site starts on a machine without Pango.
    from reports.pdf.typesetting import typeset

    return typeset(render_to_string(template, {**context, "language": get_language()}), identifier)
