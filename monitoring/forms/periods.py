from django import forms
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from projects.forms.fields import DayField
from projects.forms.merging import MergingForm

LONGEST_REPORT_TEXT = 20_000


class PeriodForm(forms.Form):
    start = DayField(label=_("First day"))
    end = DayField(label=_("Last day"), help_text=_("Both days belong to the period."))


def _text(label: StrOrPromise, help_text: StrOrPromise) -> forms.CharField:
    widget = forms.Textarea({"rows": 4})
    return forms.CharField(
        label=label, help_text=help_text, required=False, max_length=LONGEST_REPORT_TEXT, widget=widget
    )


class ReportTextsForm(MergingForm):
    implementation_status = _text(
        _("How the project operated"), _("When it ran, and any shutdown, breakdown or unusual event.")
    )
    changes = _text(
        _("Changes since registration"), _("New equipment, fuels, suppliers or land that the design document lacks.")
    )
    deviations = _text(
        _("Deviations from the monitoring plan"), _("What was measured differently from the plan, when, and why.")
    )
