"""Pieces that any app's forms can use."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from typing import Any

from django import forms
from django.utils.html import format_html

from methodologies.engine.errors import InputError
from methodologies.engine.periods import BUDDHIST_ERA
from projects.display import say
from projects.errors import Conflict


class DayField(forms.DateField):
    """The browser's date picker. A year typed in the Buddhist era is understood."""

    widget = forms.DateInput(format="%Y-%m-%d", attrs={"type": "date"})
    input_formats = ("%Y-%m-%d", "%d/%m/%Y")

    def to_python(self, value: Any) -> date | None:
        if isinstance(value, str):
            value = re.sub(r"\b2[4-7]\d\d\b", lambda year: str(int(year[0]) - BUDDHIST_ERA), value)
        return super().to_python(value)


def explained(label: object, explanation: object) -> str:
    """The label of a radio button or checkbox, with a line of help under it."""
    return format_html('<span>{}<span class="help">{}</span></span>', label, explanation)


@contextmanager
def errors_shown_in(form: forms.BaseForm) -> Iterator[None]:
    """Turn a service's refusal into errors on the form, which keeps what was typed. Return from inside on success."""
    try:
        yield
    except Conflict as conflict:
        form.add_error(None, str(conflict))
    except InputError as error:
        for problem in error.problems:
            if problem.column in form.fields:
                form.add_error(problem.column, say(problem.message))
            else:
                form.add_error(None, say(problem))
