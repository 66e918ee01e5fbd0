"""Saving a form that was opened before someone else changed the same thing."""

import hashlib

from django import forms
from django.utils.translation import gettext as _


class MergingForm(forms.Form):
    """A field that the user left alone takes the value saved meanwhile. One that both changed gets an error, once.

    Its `initial` must be what is saved now. `seen` carries a digest of each value that the page showed.
    """

    seen = forms.CharField(widget=forms.HiddenInput, required=False)

    def get_initial_for_field(self, field: forms.Field, field_name: str) -> object:
        if field_name == "seen":
            return ".".join(_digest(each.initial) for each in self._merged())
        return super().get_initial_for_field(field, field_name)

    def full_clean(self) -> None:
        clashes = self._merge() if self.is_bound else []
        super().full_clean()
        for field in clashes:
            if isinstance(field.field, forms.CharField) and field.initial:
                said = _("Someone has just changed this to: {text}. Save again to replace it.")
                self.add_error(field.name, said.format(text=field.initial))
            else:
                self.add_error(field.name, _("Someone has just changed this. Save again to replace it."))

    def _merged(self) -> list[forms.BoundField]:
        return [self[name] for name in self.fields if name != "seen"]

    def _merge(self) -> list[forms.BoundField]:
        fields, seen = self._merged(), self.data.get("seen", "").split(".")
        data, clashes = dict(self.data.items()), []
        for field, shown in zip(fields, seen, strict=True) if len(seen) == len(fields) else ():
            saved, typed = _digest(field.initial), _digest(field.data)
            if typed == shown != saved:
                data[field.name] = field.initial
            elif saved not in (shown, typed):
                clashes.append(field)
        self.data = data | {"seen": self["seen"].initial}
        return clashes


def _digest(value: object) -> str:
    """The same for a value and for the text that a browser sends back for it."""
    text = "" if value is None or value is False else str(value).replace("\r\n", "\n").strip()
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:12]
