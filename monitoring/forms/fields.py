"""Inputs for the cells of a row."""

from collections.abc import Mapping
from datetime import date
from typing import Any

from django import forms
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from monitoring.cells import typed

_EXAMPLE_DAY = date(2024, 1, 31)


def day_input() -> forms.TextInput:
    """Not the browser's date picker, which counts only in the Common Era."""
    return forms.TextInput({"class": "day", "autocomplete": "off"})


def example_day() -> str:
    return typed(_EXAMPLE_DAY)


class SuggestingInput(forms.TextInput):
    """Free text with a list of usual values."""

    def __init__(self, suggestions: Mapping[str, str]) -> None:
        super().__init__({"autocomplete": "off", "autocapitalize": "none"})
        self.suggestions = suggestions

    def render(self, name: str, value: Any, attrs: dict[str, Any] | None = None, renderer: Any = None) -> SafeString:
        options = format_html_join("", '<option value="{}">{}</option>', self.suggestions.items())
        field = super().render(name, value, {**(attrs or {}), "list": f"{name}-options"}, renderer)
        return format_html('{}<datalist id="{}-options">{}</datalist>', field, name, options)
