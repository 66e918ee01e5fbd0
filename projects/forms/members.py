from django import forms
from django.utils.functional import lazy
from django.utils.safestring import SafeString
from django.utils.translation import gettext_lazy as _

from projects.forms.fields import explained
from projects.models import Role

_explained = lazy(explained, SafeString)

ROLE_HELP = {
    Role.DATA_ENTRY: _("Enters and imports records, attaches evidence and answers findings."),
    Role.VIEWER: _("Reads and exports everything, and changes nothing."),
    Role.OWNER: _("Also changes settings and members, and submits periods."),
    Role.VERIFIER: _("Raises findings and gives the opinion. Must be from another organisation."),
}


class InvitationForm(forms.Form):
    email = forms.EmailField(label=_("E-mail"), max_length=254)
    role = forms.TypedChoiceField(
        label=_("Role"),
        choices=[(role.value, _explained(role.label, text)) for role, text in ROLE_HELP.items()],
        coerce=Role,
        initial=Role.DATA_ENTRY,
        widget=forms.RadioSelect,
    )
    colleague = forms.BooleanField(
        label=_("They work for my organisation"),
        help_text=_("If they have no account yet, their new one joins your organisation."),
        required=False,
    )


class RoleForm(forms.Form):
    role = forms.TypedChoiceField(choices=Role.choices, coerce=Role)


class TokenForm(forms.Form):
    name = forms.CharField(label=_("Name"), help_text=_("What will use it, such as “Weighbridge 1”."), max_length=100)
