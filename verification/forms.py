from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from projects.forms.evidence import UploadForm
from projects.forms.fields import DayField, explained
from verification.models import Assurance, FindingClass
from verification.services.desk import LARGEST_SAMPLE
from verification.services.registry import LONGEST_REFERENCE
from verification.services.steps import LONGEST_TEXT


def _text(label: Any, help_text: Any = "", *, rows: int = 4, required: bool = True) -> forms.CharField:
    widget = forms.Textarea({"rows": rows})
    return forms.CharField(label=label, help_text=help_text, required=required, max_length=LONGEST_TEXT, widget=widget)


class SubmissionForm(forms.Form):
    note = _text(_("Note to the verifier"), rows=3, required=False)
    seen_run = forms.IntegerField(required=False, widget=forms.HiddenInput)


class ReasonForm(forms.Form):
    reason = _text(_("Reason"))


class FindingForm(forms.Form):
    kind = forms.ChoiceField(
        label=_("Class"),
        choices=[("", ""), *FindingClass.choices],
        help_text=_(
            "A forward action request carries into the next period. Any other must be closed before a positive opinion."
        ),
    )
    title = forms.CharField(label=_("Heading"), max_length=200)
    text = _text(_("What you found, and what you ask for"), rows=6)


class CommentForm(UploadForm):
    text = _text(_("Your comment"))

    field_order = ("text", "file")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["file"].required = False


class OpinionForm(forms.Form):
    positive = forms.TypedChoiceField(
        label=_("Opinion"), coerce=lambda said: said == "positive", widget=forms.RadioSelect
    )
    assurance = forms.ChoiceField(label=_("Level of assurance"), choices=Assurance, initial=Assurance.REASONABLE)
    text = _text(_("Statement"), _("What you examined, against which criteria, and what you conclude."), rows=8)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        verdict: Any = self.fields["positive"]
        verdict.choices = [
            (
                "positive",
                explained(_("Positive opinion"), _("The credits are verified, and the period never changes again.")),
            ),
            (
                "negative",
                explained(_("Negative opinion"), _("No credits are verified. The period goes back to the proponent.")),
            ),
        ]


class DispatchForm(forms.Form):
    day = DayField(label=_("Date sent"))
    reference = forms.CharField(label=_("Reference"), max_length=LONGEST_REFERENCE, required=False)


class IssuanceForm(forms.Form):
    day = DayField(label=_("Date issued"))
    credits = forms.IntegerField(label=_("Number of credits issued"), min_value=0, help_text="tCO₂e")
    reference = forms.CharField(label=_("Certificate or serial numbers"), max_length=LONGEST_REFERENCE, required=False)


class DispatchCorrectionForm(ReasonForm, DispatchForm):
    pass


class IssuanceCorrectionForm(ReasonForm, IssuanceForm):
    pass


class MaterialityForm(forms.Form):
    percent = forms.DecimalField(label=_("Threshold (%)"), min_value=Decimal("0.01"), max_value=100, decimal_places=2)
    reason = forms.CharField(label=_("Reason"), max_length=LONGEST_TEXT)


class SampleForm(forms.Form):
    seed = forms.CharField(
        label=_("Seed"), max_length=40, help_text=_("Any text. The same seed always draws the same records.")
    )
    size = forms.IntegerField(label=_("Number of records"), min_value=1, max_value=LARGEST_SAMPLE)


class MarkForm(forms.Form):
    revision = forms.IntegerField(widget=forms.HiddenInput)
    mark = forms.ChoiceField(choices=[("tick", "tick"), ("flag", "flag")])
    note = forms.CharField(max_length=500, required=False)
