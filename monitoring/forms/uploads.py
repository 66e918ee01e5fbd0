from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from methodologies.reading.limits import LARGEST_FILE, MEGABYTE
from methodologies.reading.sheets import EXTENSIONS
from monitoring.selectors.tables import tables_in_use
from projects import display
from projects.models import Project


class UploadForm(forms.Form):
    table = forms.ChoiceField(label=_("Into the table"))
    file = forms.FileField(label=_("File"), widget=forms.FileInput({"accept": ",".join(EXTENSIONS)}))

    def __init__(self, project: Project, data: Any, files: Any, table: str = "") -> None:
        latest = project.batches.exclude(evidence=None).order_by("id").last()
        super().__init__(data, files, initial={"table": table or (latest and latest.table)})
        offered = [each.table for each in tables_in_use(project)]
        offered += [each for each in project.definition.tables.values() if each.name == table and each not in offered]
        logs, registers = (
            [(each.name, display.say(each.label)) for each in offered if each.is_log is wanted]
            for wanted in (True, False)
        )
        choice: Any = self.fields["table"]
        choice.choices = [("", ""), (_("Logs"), logs), (_("Registers"), registers)]
        said = _(
            "CSV or a spreadsheet, up to {most} MB, just as you keep it. You see a preview before anything is stored."
        )
        self.fields["file"].help_text = said.format(most=LARGEST_FILE // MEGABYTE)


class FolderForm(forms.Form):
    file = forms.FileField(
        label=_("Zipped project folder"),
        help_text=_("As Husk exports it: project.toml and one file for each table."),
        widget=forms.FileInput({"accept": ".zip"}),
    )
