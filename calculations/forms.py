from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from calculations.library import ListedFactor
from calculations.scopes import parse_scope, scope_choices
from calculations.services.explanations import LONGEST_EXPLANATION
from calculations.services.factors import PUBLISHED_STATUSES
from methodologies.engine.errors import InputError
from methodologies.engine.factors import FactorValue
from methodologies.engine.periods import BUDDHIST_ERA
from methodologies.reading.numbers import parse_number
from methodologies.reading.unit_names import parse_unit
from projects.display import say

_EARLIEST_BUDDHIST_YEAR = 2400


class ExplanationForm(forms.Form):
    text = forms.CharField(
        label=_("Explanation"),
        max_length=LONGEST_EXPLANATION,
        widget=forms.Textarea(attrs={"rows": 3, "autofocus": True}),
        help_text=_("Say why this can stand. The verifier reads it, and it goes into the report."),
    )


class YearField(forms.IntegerField):
    """Takes either era."""

    def to_python(self, value: Any) -> int | None:
        year = super().to_python(value)
        return year - BUDDHIST_ERA if year and year >= _EARLIEST_BUDDHIST_YEAR else year


class FactorValueForm(forms.Form):
    key = forms.CharField(
        label=_("For"), max_length=100, required=False, help_text=_("The fuel or other kind of thing.")
    )
    value = forms.CharField(label=_("Value"), max_length=40, widget=forms.TextInput(attrs={"inputmode": "decimal"}))
    unit = forms.CharField(label=_("Unit"), max_length=40, required=False)
    year = YearField(
        label=_("From year"),
        required=False,
        help_text=_("To supersede a value, give its year. A value with a later year still wins from that year on."),
    )
    until = YearField(
        label=_("Last year"), required=False, help_text=_("Leave it empty if it holds until the next value.")
    )
    methodology = forms.ChoiceField(label=_("Methodology"), required=False)
    status = forms.ChoiceField(label=_("Status"), initial="confirmed")
    source = forms.CharField(
        label=_("Source"), max_length=500, help_text=_("Title, publisher, date and page, as a verifier would cite it.")
    )
    document = forms.FileField(label=_("Source document"), help_text=_("Everyone who signs in can open it."))

    def __init__(self, listed: ListedFactor, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.listed = listed
        self._offer("methodology", {"": str(_("All that use this factor"))} | scope_choices(listed.methodologies))
        self._offer("status", {name: say(label) for name, label in PUBLISHED_STATUSES.items()})
        self.fields["key"].widget.attrs["list"] = "factor-keys"
        self.fields["unit"].initial = listed.factor.unit
        if not listed.keys:
            del self.fields["key"]

    def _offer(self, name: str, choices: dict[str, str]) -> None:
        field = self.fields[name]
        assert isinstance(field, forms.ChoiceField)
        field.choices = list(choices.items())

    def clean_value(self) -> Decimal:
        try:
            return parse_number(self.cleaned_data["value"])
        except InputError as error:
            raise forms.ValidationError(say(error.problems[0].message)) from None

    def clean_unit(self) -> str:
        try:
            return parse_unit(self.cleaned_data["unit"]) if self.cleaned_data["unit"] else ""
        except InputError as error:
            raise forms.ValidationError(say(error.problems[0].message)) from None

    def factor_value(self) -> FactorValue:
        given = {name: held for name, held in self.cleaned_data.items() if name != "document"}
        given["methodology"], given["version"] = parse_scope(given["methodology"])
        return FactorValue(factor=self.listed.factor.name, belongs_to=self.listed.belongs_to, **{"key": "", **given})
