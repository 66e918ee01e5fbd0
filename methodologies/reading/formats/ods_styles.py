"""What the styles of an OpenDocument spreadsheet say about its sheets, rows, columns and text."""

from methodologies.reading.formats.archives import is_zero
from methodologies.reading.limits import DEEPEST_NESTING

_SIZES = ("style:row-height", "style:column-width")
_LINES = ("style:text-line-through-style", "style:text-line-through-type")


class Styles:
    """Collects them from the parser's events. A style is known by its family and its name."""

    def __init__(self) -> None:
        self.unseen: set[tuple[str, str]] = set()
        self._struck: dict[tuple[str, str], bool] = {}
        self._parents: dict[tuple[str, str], str] = {}
        self._formats: dict[tuple[str, str], str] = {}
        self._elapsed: set[str] = set()
        self._style = ("", "")

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag.endswith("style") and tag.startswith(("style:", "number:", "text:")):
            self._style = (attributes.get("style:family", ""), attributes.get("style:name", ""))
            if parent := attributes.get("style:parent-style-name"):
                self._parents[self._style] = parent
            if number_format := attributes.get("style:data-style-name"):
                self._formats[self._style] = number_format
            if attributes.get("number:truncate-on-overflow") == "false":
                self._elapsed.add(self._style[1])
        elif tag == "style:text-properties":
            if lines := [attributes[name] for name in _LINES if name in attributes]:
                self._struck[self._style] = "none" not in lines
        elif tag == "style:table-properties" and attributes.get("table:display") == "false":
            self.unseen.add(("table", self._style[1]))
        elif tag.startswith("style:table-") and any(is_zero(attributes.get(size)) for size in _SIZES):
            self.unseen.add(self._style)

    def is_struck(self, family: str, name: str, otherwise: bool = False) -> bool:
        if not self._struck:
            return otherwise
        return next((self._struck[style] for style in self._line(family, name) if style in self._struck), otherwise)

    def is_elapsed(self, name: str) -> bool:
        formats = (self._formats[style] for style in self._line("table-cell", name) if style in self._formats)
        return next(formats, "") in self._elapsed

    def _line(self, family: str, name: str) -> list[tuple[str, str]]:
        """A style, and then those from which it inherits."""
        line = [(family, name)]
        while line[-1] in self._parents and len(line) < DEEPEST_NESTING:
            line.append((family, self._parents[line[-1]]))
        return line
