from typing import Any

from allauth.account import forms as allauth_forms
from allauth.core import context
from django import forms
from django.utils.translation import gettext_lazy as _

from projects.accounts import opened_invitation
from projects.models import User
from projects.models.people import LANGUAGES


class SignupForm(allauth_forms.SignupForm):  # type: ignore[misc]
    name = forms.CharField(label=_("Your name"), max_length=150, widget=forms.TextInput({"autocomplete": "name"}))
    organisation = forms.CharField(
        label=_("Organisation"),
        help_text=_("The company or body that you work for. Your projects will belong to it."),
        max_length=200,
        widget=forms.TextInput({"autocomplete": "organization"}),
    )
    field_order = ["name", "organisation", "email", "password1"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["password1"].help_text = _("At least 10 characters, and not a common password.")
        self.invitation = opened_invitation(context.request)
        self.joins = self.invitation.invited_by.organisation if self.invitation and self.invitation.colleague else None
        if self.invitation:
            self._fix("email", self.invitation.email)
        if self.joins:
            self._fix("organisation", self.joins.name)

    def _fix(self, name: str, value: str) -> None:
        self.fields[name].disabled = True
        self.initial[name] = value


class ProfileForm(forms.ModelForm[User]):
    language = forms.ChoiceField(
        label=_("Language"),
        help_text=_("For pages and e-mails. The Thai translation is model-made."),
        choices=[("", _("Follow the browser")), *LANGUAGES.items()],
        required=False,
    )

    class Meta:
        model = User
        fields = ("name", "language", "wants_reminders")
        labels = {
            "name": _("Your name"),
            "wants_reminders": _("E-mail me before a sample, reading or calibration is late"),
        }
