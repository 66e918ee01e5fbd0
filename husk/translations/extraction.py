"""Finding the translatable strings in the source."""

import ast
import hashlib
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from django.utils.translation.template import templatize

# For each marking function, what its leading arguments are.
_MARKERS = {
    name: arguments
    for names, arguments in [
        (("_", "Message", "gettext", "gettext_lazy", "gettext_noop"), ("text",)),
        (("ngettext", "ngettext_lazy"), ("text", "plural")),
        (("pgettext", "pgettext_lazy"), ("context", "text")),
        (("npgettext", "npgettext_lazy"), ("context", "text", "plural")),
    ]
    for name in names
}
_LITERAL = r"""u?(?:'(?:[^'\\\n]|\\.)*'|"(?:[^"\\\n]|\\.)*")"""
_TEMPLATE_CALL = re.compile(rf"\b(n?p?gettext|_)\(({_LITERAL}(?:, {_LITERAL})*)")
_PLACEHOLDER_OR_SYMBOL = re.compile(r"\{[^{}]*\}|%\(\w+\)\w|[\W\d_]")


@dataclass(frozen=True)
class Phrase:
    text: str
    context: str = ""
    plural: str = field(default="", compare=False)

    @property
    def code(self) -> str:
        """A short name that stays the same from run to run."""
        return hashlib.sha256(f"{self.context}\0{self.text}".encode()).hexdigest()[:6]


def areas(root: Path) -> dict[str, list[Path]]:
    """Source files by area: each package with its templates, each part of methodologies, and shared templates."""
    packages = sorted(path.parent.name for path in root.glob("*/__init__.py") if path.parent.name != "tests")
    found: dict[str, list[Path]] = {}
    for package in packages:
        for path in sorted((root / package).rglob("*.py")):
            parts = path.relative_to(root).parts
            if "migrations" not in parts:
                area = ".".join(parts[:2]) if package == "methodologies" and len(parts) > 2 else package
                found.setdefault(area, []).append(path)
    for path in sorted((root / "templates").rglob("*")):
        if path.is_file() and not path.name.startswith("."):
            folder = path.relative_to(root / "templates").parts[0]
            found.setdefault(folder if folder in packages else "templates", []).append(path)
    return found


def phrases_in(files: list[Path]) -> list[Phrase]:
    """Each phrase once, in order of appearance. One with no words, such as "{name}: {value}", needs no translation."""
    found = (phrase for path in files for phrase in (_in_python(path) if path.suffix == ".py" else _in_template(path)))
    return [phrase for phrase in dict.fromkeys(found) if _PLACEHOLDER_OR_SYMBOL.sub("", phrase.text)]


def _in_template(path: Path) -> Iterator[Phrase]:
    # templatize blanks out everything but the translatable strings, which it writes as Python calls.
    for marker, literals in _TEMPLATE_CALL.findall(templatize(path.read_text("utf-8"), origin=str(path))):
        yield Phrase(**dict(zip(_MARKERS[marker], ast.literal_eval(f"[{literals}]"), strict=False)))


def _in_python(path: Path) -> Iterator[Phrase]:
    tree = ast.parse(path.read_text("utf-8"), filename=str(path))
    nodes = [node for node in ast.walk(tree) if isinstance(node, ast.Call | ast.FunctionDef)]
    for node in sorted(nodes, key=lambda node: (node.lineno, node.col_offset)):
        if isinstance(node, ast.FunctionDef):
            if "equation" in map(_called_name, node.decorator_list) and (docstring := ast.get_docstring(node)):
                yield Phrase(docstring.strip().splitlines()[0].removesuffix("."))
        elif names := _MARKERS.get(_called_name(node)):
            choices = [list(_literals(argument, path)) for argument in node.args[: len(names)]]
            if len(choices) == len(names):
                yield from (Phrase(**dict(zip(names, texts, strict=True))) for texts in zip(*choices, strict=False))


def _called_name(node: ast.expr) -> str:
    match node:
        case ast.Call(func=ast.Name(id=name) | ast.Attribute(attr=name)):
            return name
    return ""


def _literals(node: ast.expr, path: Path) -> Iterator[str]:
    match node:
        case ast.Constant(value=str(text)):
            yield text
        case ast.IfExp(body=first, orelse=second):
            yield from _literals(first, path)
            yield from _literals(second, path)
        case ast.JoinedStr():
            raise SyntaxError(f"{path}:{node.lineno}: an f-string cannot be translated; use placeholders")
