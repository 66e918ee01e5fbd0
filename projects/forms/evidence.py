from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from methodologies.reading.limits import LARGEST_FILE, MEGABYTE
from projects.models import Project

_OFFERED_FILES = 200


class UploadForm(forms.Form):
    file = forms.FileField(label=_("File"))

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        limit = gettext("An invoice, lab report, certificate or photo, up to %(most)s MB.")
        limit %= {"most": LARGEST_FILE // MEGABYTE}
        self.fields["file"].help_text = limit
        self.fields["file"].widget.attrs |= {"data-most-bytes": LARGEST_FILE, "data-too-large": limit}


class AttachForm(UploadForm):
    """Takes a new file, or one that the project already holds."""

    held = forms.TypedChoiceField(label=_("Or a file already uploaded"), coerce=int, empty_value=None, required=False)
    note = forms.CharField(label=_("Note"), max_length=500, required=False)

    def __init__(self, project: Project, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        recent = list(project.evidence.order_by("-id").values_list("id", "name")[:_OFFERED_FILES])
        if recent:
            self.fields["file"].required = False
            self.fields["held"].choices = [("", ""), *recent]  # type: ignore[attr-defined]
        else:
            del self.fields["held"]

    def clean(self) -> dict[str, Any]:
        if not self.errors and not self.cleaned_data.get("file") and not self.cleaned_data.get("held"):
            self.add_error("file", gettext("Choose a file."))
        return self.cleaned_data
