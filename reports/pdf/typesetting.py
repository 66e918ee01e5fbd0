"""WeasyPrint, confined to Husk's own assets."""

from pathlib import Path

import fontpkg_sarabun
from django.conf import settings
from weasyprint import HTML
from weasyprint.urls import FatalURLFetchingError, URLFetcher, URLFetcherResponse

from reports.pdf.thai_text import keep_thai_text_whole

keep_thai_text_whole()


class OwnAssets(URLFetcher):  # type: ignore[misc]
    """Any other address stops the rendering: only a fault in a template could have put it there."""

    def fetch(self, url: str, headers: object = None) -> URLFetcherResponse:
        if (path := _assets().get(url)) is None:
            raise FatalURLFetchingError(f"{url[:200]} is not one of Husk's assets")
        kind = "text/css; charset=utf-8" if path.suffix == ".css" else "font/ttf"
        return URLFetcherResponse(url, path.read_bytes(), {"Content-Type": kind})


def _assets() -> dict[str, Path]:
    styles = [settings.BASE_DIR / "static" / "css" / name for name in ("formula.css", "pdf.css")]
    fonts = [fontpkg_sarabun.ROOT / "files" / f"Sarabun-{face}.ttf" for face in ("Regular", "Italic", "SemiBold")]
    return {f"husk:{path.name}": path for path in (*styles, *fonts)}


def typeset(html: str, identifier: bytes | None = None) -> bytes:
    document = HTML(string=html, url_fetcher=OwnAssets())
    return bytes(document.write_pdf(pdf_variant="pdf/a-2b", pdf_identifier=identifier))
