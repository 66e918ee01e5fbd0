"""The query string of a list, as `monitoring.links` writes it."""

from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from methodologies.engine.columns import Column, Flag
from methodologies.engine.tables import Table
from monitoring.cells import options_of, shown, shown_columns
from monitoring.links import WHERE
from monitoring.selectors.listing import Listing
from monitoring.selectors.records import Watermarks
from projects import display
from projects.forms.fields import DayField
from projects.models import Project
from projects.revisions.registers import registers_of

_ANY = "*"
_LARGEST_ID = 2**62


class FilterForm(forms.Form):
    start = DayField(label=_("From"), required=False)
    end = DayField(label=_("To"), required=False)
    search = forms.CharField(label=_("Search"), required=False, max_length=200, widget=forms.SearchInput)
    batch = forms.IntegerField(required=False, min_value=1, max_value=_LARGEST_ID, widget=forms.HiddenInput)
    as_of = forms.RegexField(r"^[0-9]{1,18}-[0-9]{1,18}$", required=False, widget=forms.HiddenInput)
    withdrawn = forms.BooleanField(required=False, widget=forms.HiddenInput)
    sort = forms.ChoiceField(required=False, widget=forms.HiddenInput)
    page = forms.IntegerField(required=False, min_value=1, max_value=1_000_000)

    def __init__(self, project: Project, table: Table, query: QueryDict) -> None:
        super().__init__(query)
        self.project, self.table = project, table
        sorts: Any = self.fields["sort"]
        sorts.choices = [(sign + name, name) for name in table.by_name for sign in ("", "-")]
        asked = {name: [each.replace("\0", "") for each in query.getlist(WHERE + name)] for name in table.by_name}
        self.where = {name: tuple(values) for name, values in asked.items() if values and values != [_ANY]}

    def listing(self) -> Listing:
        """A setting that cannot be read is left out; the page shows its error."""
        self.is_valid()
        given = self.cleaned_data
        as_of = Watermarks(*map(int, given["as_of"].split("-"))) if given.get("as_of") else None
        return Listing(
            self.project,
            self.table,
            self.where,
            given.get("start"),
            given.get("end"),
            given.get("search", ""),
            given.get("batch"),
            as_of,
            given["withdrawn"],
            given.get("sort", ""),
        )

    def column_filters(self) -> list[dict[str, object]]:
        """A drop-down for each column of a log that offers values. Any other narrowing is shown as words."""
        registers, tables = registers_of(self.project), self.project.definition.tables
        found: list[dict[str, object]] = []
        for column in self.table.columns:
            offered = self.table.is_log and column in shown_columns(self.table) and not isinstance(column, Flag)
            options = options_of(column, registers, tables) if offered else {}
            chosen = self.where.get(column.name, ())
            if column.name == "substitution" and not chosen:
                continue  # rare, and reached from the checks and the trace
            described = {"name": WHERE + column.name, "label": display.say(column.label), "chosen": chosen}
            if options and len(chosen) <= 1:
                blank = {} if column.required else {"": _label(column, "")}
                others = {each: _label(column, each) for each in chosen}
                found.append(described | {"options": {_ANY: _("All"), **options, **blank, **others}.items()})
            elif chosen:
                found.append(described | {"words": ", ".join(_label(column, each) for each in chosen)})
        return found


def _label(column: Column, text: str) -> str:
    if not text:
        return str(_("(blank)"))
    return shown(column, text == "true" if isinstance(column, Flag) else text)
