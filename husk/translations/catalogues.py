"""Reading, writing and checking .po files."""

import io
import re
from collections.abc import Mapping
from pathlib import Path

from babel.messages import Catalog
from babel.messages.pofile import read_po, write_po

from husk.files import write_atomically
from husk.translations.extraction import Phrase

Translations = dict[Phrase, str]

_HEADER = """# Thai for Husk. The translation is model-made. Update with: python -m husk.translations
msgid ""
msgstr ""
"Language: th\\n"
"Content-Type: text/plain; charset=UTF-8\\n"
"Plural-Forms: nplurals=1; plural=0;\\n"

"""
_PERCENT_FORMATTED = re.compile(r"%\(\w+\)|%%|%[sd]\b")
_PERCENT_PLACEHOLDER = re.compile(r"%%|%(?:\(\w+\))?[.\d]*[a-z]?")
_BRACE_PLACEHOLDER = re.compile(r"\{[^{}]*\}|[{}]")
_TAG = re.compile(r"</?[a-z]+\b")


def read(path: Path) -> Translations:
    """The finished translations in a catalogue."""
    if not path.exists():
        return {}
    with path.open("rb") as file:
        messages = [message for message in read_po(file, abort_invalid=True) if message.id and not message.fuzzy]
    translations = {}
    for message in messages:
        text, plural = (message.id, "") if isinstance(message.id, str) else message.id
        thai = message.string if isinstance(message.string, str) else "".join((message.string or ())[:1])
        if thai:
            translations[Phrase(text, message.context or "", plural)] = thai
    return translations


def as_catalog(translations: Mapping[Phrase, str]) -> Catalog:
    catalog = Catalog(locale="th", fuzzy=False)
    for phrase, thai in translations.items():
        if phrase.plural:
            catalog.add((phrase.text, phrase.plural), (thai,), context=phrase.context or None)
        else:
            catalog.add(phrase.text, thai, context=phrase.context or None)
    return catalog


def write(path: Path, translations: Mapping[Phrase, str]) -> None:
    """With no dates and no line numbers, the file changes only when a phrase does."""
    body = io.BytesIO()
    write_po(body, as_catalog(translations), width=0, omit_header=True)
    content = _HEADER.encode() + body.getvalue().rstrip() + b"\n"
    if not path.exists() or path.read_bytes() != content:
        write_atomically(path, content, mode=0o644)


def fault(phrase: Phrase, thai: str) -> str:
    """Why this translation cannot be used, or ""."""
    if not thai:
        return "untranslated"
    english = phrase.plural or phrase.text
    patterns = [_BRACE_PLACEHOLDER, _TAG, *([_PERCENT_PLACEHOLDER] if _PERCENT_FORMATTED.search(english) else [])]
    wanted, given = ({found for each in patterns for found in each.findall(text)} - {"%%"} for text in (english, thai))
    return f"placeholders differ: {' '.join(sorted(wanted ^ given))}" if wanted != given else ""
