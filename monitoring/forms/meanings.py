"""The field in which a user says what one text of a file means, such as a seller's route."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping
from difflib import SequenceMatcher
from functools import cached_property
from itertools import chain, islice
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from methodologies.reading.words import fold, loose

# What a text of the file can mean, besides a value, which is written after "=".
AS_WRITTEN, BLANK, SKIP = "", "=", "skip"

# A drop-down repeats its options on every line, and cannot be searched on a phone.
_LONGEST_DROP_DOWN, _MOST_REPEATED_OPTIONS = 30, 200
_COMPARED, _NEAR, _SHORTEST_PART = 8, 0.6, 3
# A pair of letters that more names have tells nothing.
_COMMON_PAIR = 500
_DIGITS = re.compile("[0-9]{1,18}")


class Meanings:
    """All that the texts of one column can mean. `options` are labels by value.

    `explained` are other texts with their values: a new spelling of a seller is likelier to be near one of those.
    """

    def __init__(self, options: Mapping[str, str], explained: Mapping[str, str], *, may_be_blank: bool) -> None:
        self.labels = {BLANK + value: label for value, label in options.items()}
        self.labels |= ({BLANK: _("(blank)")} if may_be_blank else {}) | {SKIP: _("Leave these rows out")}
        uses = Counter(chain(self.labels, self.labels.values()))
        #: What is typed for each: its label, if that can mean nothing else.
        self.typed = {
            meaning: label if uses[label] == 1 and label == label.strip() else meaning
            for meaning, label in self.labels.items()
        }
        named = [*((value, BLANK + value) for value in options), *((text, key) for key, text in self.labels.items())]
        self._exact = {**dict(named), **{text: meaning for meaning, text in self.typed.items()}}
        self._exact |= {meaning: meaning for meaning in self.labels}
        self._loosely: dict[str, set[str]] = defaultdict(set)
        for text, meaning in named:
            self._loosely[loose(text)].add(meaning)
        named += [(text, BLANK + value) for text, value in explained.items() if value in options]
        self._by_spelling = {fold(text): meaning for text, meaning in named[::-1] if meaning not in (BLANK, SKIP)}

    def are_too_many_for(self, lines: int) -> bool:
        return len(self.labels) > _LONGEST_DROP_DOWN or len(self.labels) * lines > _MOST_REPEATED_OPTIONS

    def read(self, text: str) -> str | None:
        alike = self._loosely.get(loose(text), ())
        return self._exact.get(text) or (next(iter(alike)) if len(alike) == 1 else None)

    def nearest(self, text: str) -> str | None:
        """None unless one meaning is clearly the nearest."""
        spelling = fold(text)[:100]
        shared = Counter(chain.from_iterable(self._by_pair.get(pair, ()) for pair in _pairs_in(spelling)))
        scores: dict[str, float] = {}
        fitting = (name for name, _count in shared.most_common() if _numbers_agree(spelling, name))
        for name in islice(fitting, _COMPARED):
            meaning = self._by_spelling[name]
            scores[meaning] = max(scores.get(meaning, 0), _likeness(spelling, name))
        best = max(scores.values(), default=0)
        leading = [meaning for meaning, score in scores.items() if score == best >= _NEAR]
        return leading[0] if len(leading) == 1 else None

    @cached_property
    def _by_pair(self) -> dict[str, list[str]]:
        """Names by each pair of letters in them, so that a text is held against only a few of thousands."""
        found = defaultdict(list)
        for name in sorted(self._by_spelling, key=len):
            for pair in _pairs_in(name):
                found[pair].append(name)
        return {pair: names for pair, names in found.items() if len(names) <= _COMMON_PAIR}


def _pairs_in(spelling: str) -> list[str]:
    return list(dict.fromkeys(spelling[at : at + 2] for at in range(len(spelling) - 1)))


def _numbers_agree(one: str, other: str) -> bool:
    """Mill 12 is spelt much like mill 13, and is another."""
    numbers = [[int(digits) for digits in _DIGITS.findall(text)] for text in (one, other)]
    return not all(numbers) or numbers[0] == numbers[1]


def _likeness(one: str, other: str) -> float:
    """A name often stands within a longer one, between "Co." and "Ltd"."""
    short, long = sorted((one, other), key=len)
    ratio = SequenceMatcher(None, one, other).ratio()
    return (1 + ratio) / 2 if len(short) >= _SHORTEST_PART and short in long else ratio


class MeaningField(forms.CharField):
    """Text with the suggestions of a list that a whole column shares. It also takes a drop-down's values."""

    def __init__(self, meanings: Meanings, list_id: str, *, label: str, initial: str, placeholder: str) -> None:
        attrs = {"list": list_id, "aria-label": label, "placeholder": placeholder, "autocomplete": "off"}
        super().__init__(label=label, initial=initial, required=False, widget=forms.TextInput(attrs))
        self.meanings = meanings

    def prepare_value(self, value: Any) -> Any:
        return self.meanings.typed.get(value, value)

    def to_python(self, value: Any) -> str:
        text = super().to_python(value)
        if not text:
            return AS_WRITTEN
        if (meaning := self.meanings.read(text)) is None:
            raise forms.ValidationError(_("“{text}” is not in the list. Choose from it.").format(text=text[:100]))
        return meaning


class SuggestionField(forms.Field):
    """A box that is never ticked beforehand. It counts only for the meaning that it showed, as the register may have
    grown by the time that it is sent."""

    def __init__(self, meaning: str, *, label: str, attrs: dict[str, str]) -> None:
        super().__init__(
            label=label, required=False, widget=_NamedBox({**attrs, "value": meaning}, lambda sent: sent == meaning)
        )
        self._meaning = meaning

    def to_python(self, value: Any) -> str:
        return self._meaning if value == self._meaning else AS_WRITTEN


class _NamedBox(forms.CheckboxInput):
    def value_from_datadict(self, data: Any, files: Any, name: str) -> Any:
        return data.get(name)

    def format_value(self, value: Any) -> None:
        return None
