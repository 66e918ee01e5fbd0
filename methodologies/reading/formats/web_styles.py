"""As much of CSS as says whether a cell is hidden or struck through, and what its number format is."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from methodologies.reading.formats.archives import is_zero

_MOST_RULES = 5_000
_MOST_TRIES = 20_000_000
_MOST_REMEMBERED = 10_000
_WANTED = ("display", "visibility", "text-decoration", "text-decoration-line", "mso-number-format", "width", "height")
_COMMENT = re.compile(r"/\*.*?(?:\*/|\Z)|<!--|-->", re.DOTALL)
_TOKEN = re.compile(r"""[{}]|(?:"(?:[^"\\\n]|\\.)*+"|\\.|[^{}])++""")
_DECLARATION = re.compile(r"""(?<![\w-])([\w-]++)\s*:((?:"(?:[^"\\]|\\.)*+"|'[^']*+'|\\.|[^;])*+)""")
_ESCAPE = re.compile(r"\\(00[0-9A-Fa-f]{2}|0[Ee][0-9A-Fa-f]{2}|.)")
_STEP = re.compile(r"(?:[\w-]++|\*)?(?:[.#][\w-]++|:first-child|:nth-child\([0-9]+\))*+")
_NAME = re.compile(r"[.#:]?[\w()-]+")
_STRIKING = ("s", "strike", "del")


class Look(NamedTuple):
    """`begun` are the rules whose first steps this element and those around it have met, each with how many."""

    hidden: bool = False
    struck: bool = False
    number_format: str = ""
    begun: frozenset[tuple[int, int]] = frozenset()


class _Rule(NamedTuple):
    weight: tuple[int, ...]
    steps: list[frozenset[str]]
    declared: dict[str, str]


class StyleSheet:
    """Knows selectors made of names, classes, ids and positions. Rules for print or for some screens are left out."""

    def __init__(self) -> None:
        self._rules: list[_Rule] = []
        self._by_name: dict[str, list[int]] = {}
        self._names: set[str] = set()
        self._known: dict[tuple[object, ...], Look] = {}
        self._tries = 0

    def add(self, css: str) -> None:
        depth, selectors = 0, ""
        for found in _TOKEN.finditer(_COMMENT.sub(" ", css)):
            if found[0] in "{}":
                depth = max(depth + (1 if found[0] == "{" else -1), 0)
            elif depth == 0:
                selectors = found[0].rpartition(";")[2].strip()
            elif depth == 1 and not selectors.startswith("@") and (declared := _declared(found[0])):
                for selector in selectors.lower().split(","):
                    self._add_rule(selector.replace(">", " ").split(), declared)
        self._known.clear()

    def _add_rule(self, steps: list[str], declared: dict[str, str]) -> None:
        if not steps or not all(map(_STEP.fullmatch, steps)):
            return
        if len(self._rules) >= _MOST_RULES:
            raise ValueError("too many rules")
        names = [frozenset(_NAME.findall(step.replace(":first-child", ":nth-child(1)"))) for step in steps]
        whole = "".join(steps)
        weight = (whole.count("#"), whole.count(".") + whole.count(":"), len(steps), len(self._rules))
        self._by_name.setdefault(min(names[0], default="*"), []).append(len(self._rules))
        self._rules.append(_Rule(weight, names, declared))
        self._names.update(*names)

    def look(self, tag: str, attributes: Mapping[str, str], around: Look, position: int) -> Look:
        """Of the element that is the `position`th in one that looks like `around`."""
        names = [tag]
        if self._rules:
            classes = (f".{name}" for name in attributes.get("class", "").lower().split())
            own = (*classes, f"#{attributes.get('id', '').lower()}", f":nth-child({position})")
            names += filter(self._names.__contains__, own)
        size = attributes.get("width" if tag in ("col", "colgroup") else "height")
        key = (around, attributes.get("style", ""), "hidden" in attributes, size, *names)
        if key not in self._known:
            if len(self._known) > _MOST_REMEMBERED:
                self._known.clear()
            self._known[key] = self._look(tag, {"*", *names}, attributes, around)
        return self._known[key]

    def _look(self, tag: str, names: set[str], attributes: Mapping[str, str], around: Look) -> Look:
        tried = [*around.begun, *((rule, 0) for name in names for rule in self._by_name.get(name, ()))]
        self._tries += len(tried)
        if self._tries > _MOST_TRIES:
            raise ValueError("too many rules")
        met = {(rule, step + 1) for rule, step in tried if self._rules[rule].steps[step] <= names}
        ended = {(rule, step) for rule, step in met if step == len(self._rules[rule].steps)}
        declared = {"display": "none"} if "hidden" in attributes else {}
        declared |= {size: attributes[size] for size in ("width", "height") if size in attributes}
        for rule in sorted(self._rules[rule] for rule, _step in ended):
            declared |= rule.declared
        declared |= _declared(attributes.get("style", ""))
        size = {"tr": "height", "col": "width", "colgroup": "width"}.get(tag, "")
        unseen = declared.get("display") == "none" or declared.get("visibility") in ("hidden", "collapse")
        lines = declared.get("text-decoration", "") + declared.get("text-decoration-line", "")
        return Look(
            around.hidden or unseen or is_zero(declared.get(size)),
            around.struck or tag in _STRIKING or "line-through" in lines,
            declared.get("mso-number-format", around.number_format),
            around.begun | (met - ended),
        )


def _declared(text: str) -> dict[str, str]:
    declared = {}
    for name, value in _DECLARATION.findall(text):
        name, value = name.lower(), value.replace("!important", "").strip()
        if name == "mso-number-format":
            declared[name] = _ESCAPE.sub(_unescaped, value[1:-1] if value.startswith(("'", '"')) else value)
        elif name in _WANTED and (name not in ("width", "height") or is_zero(value)):
            declared[name] = value.lower()
    return declared


def _unescaped(found: re.Match[str]) -> str:
    return chr(int(found[1], 16)) if len(found[1]) > 1 else found[1]
