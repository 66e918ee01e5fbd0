"""Comparing words as people type them, in English and Thai."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from functools import cache
from pathlib import Path

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200c\u200d\u200e\u200f\u202a\u202c\u2060\ufeff\u00ad"))
_PLAIN = str.maketrans("๐๑๒๓๔๕๖๗๘๙−–—‐‑’", "0123456789-----'") | _INVISIBLE
_SEPARATORS = re.compile(r"[\s_\-.,:;*/'\"?]+")
_THAI = re.compile("[\u0e01-\u0e5b]")
_EDGES = re.compile(r"\A[\s\u200b\ufeff]+|(?<![\s\u200b\ufeff])[\s\u200b\ufeff]+\Z")
_NEAR = 0.8


def trim(text: str) -> str:
    return _EDGES.sub("", text)


def tidy(text: str) -> str:
    """With Arabic digits, plain dashes and single plain spaces."""
    return " ".join((text if text.isascii() else unicodedata.normalize("NFKC", text).translate(_PLAIN)).split())


def fold(text: str) -> str:
    """Equal for spellings that differ only in case, spacing or punctuation. NFKC splits ำ, so fold both sides."""
    return _SEPARATORS.sub("", tidy(text).casefold()).replace("เเ", "แ")


def folded(words: str) -> frozenset[str]:
    """Each of some words that are listed with `|` between them."""
    return frozenset(map(fold, words.split("|")))


def word_pattern(english: str, thai: str) -> re.Pattern[str]:
    """For tidied text. English matches whole words in any case, also in net_kwh and NetEnergy. Thai has no gaps."""
    hump = "(?<=[a-z])(?=[A-Z])"
    return re.compile(f"(?:(?<![A-Za-z])|{hump})(?i:{english})(?:(?![A-Za-z])|{hump})|{tidy(thai)}")


def has_thai(text: str) -> bool:
    return bool(_THAI.search(text))


def nearest(text: str, names: Iterable[str]) -> str | None:
    """The name of which the text looks like a misspelling."""
    by_spelling = {fold(name): name for name in names}
    found = get_close_matches(fold(text)[:100], by_spelling, 1, _NEAR)
    return by_spelling[found[0]] if found else None


def spellings(label: str, thai: bool) -> list[str]:
    """A label in English and, if asked for, in Thai. The catalogues are read only for files that need them."""
    return [label, *_thai_labels().get(label, ())] if thai else [label]


@cache
def _thai_labels() -> Mapping[str, list[str]]:
    from babel.messages.pofile import read_po

    root = Path(__file__).resolve().parents[2]
    labels: dict[str, list[str]] = {}
    for folder in (root / "locale", root / "config" / "assets" / "locale"):
        for path in sorted(folder.glob("th/**/*.po")):
            with path.open("rb") as file:
                for entry in read_po(file):
                    if isinstance(entry.id, str) and isinstance(entry.string, str) and entry.id and entry.string:
                        labels.setdefault(entry.id, []).append(entry.string)
    return labels


def loose(text: str) -> str:
    """Equal for texts that differ only in case or in how wide their spaces are."""
    return tidy(text).casefold()
