from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from methodologies.engine.errors import InputError
from methodologies.engine.periods import Period
from methodologies.engine.plan_lines import PlanLine
from methodologies.engine.tables import Table
from methodologies.planning.lines import MOST_SAMPLES, counts_samples, line_table
from methodologies.reading.numbers import parse_number
from monitoring.forms.rows import RowForm, reason_field, texts_of, unit_field
from monitoring.units import usual_unit
from projects import display
from projects.models import Project


def days_label(span: Period) -> str:
    """The year, with its days if they are not all of it."""
    whole = (span.start.month, span.start.day, span.end.month, span.end.day) == (1, 1, 12, 31)
    return display.year(span.start) if whole else f"{display.day(span.start)} \N{EN DASH} {display.day(span.end)}"


class LineForm(RowForm):
    samples = forms.IntegerField(
        label=_("Samples a year with this value"),
        help_text=_("It matters only beside other lines of the same kind, when values are averaged or counted."),
        min_value=1,
        max_value=MOST_SAMPLES,
        required=False,
    )
    timing = forms.ChoiceField(
        label=_("How often"),
        help_text=_("A yearly amount is reduced for a year that is only partly credited. A one-off counts in full."),
        choices=[("yearly", _("Every year")), ("once", _("Once, in the first year chosen below"))],
    )
    first_year = forms.TypedChoiceField(label=_("First year"), coerce=int, empty_value=None, required=False)
    last_year = forms.TypedChoiceField(
        label=_("Last year"),
        help_text=_("For a ramp-up, add a line for each step with its own years. Lines that overlap add up."),
        coerce=int,
        empty_value=None,
        required=False,
    )

    def __init__(self, project: Project, log: Table, data: Any, line: PlanLine | None, initial: dict[str, Any]) -> None:
        self.log, table = log, line_table(log)
        initial = {unit_field(column): usual_unit(column) for column in log.numbers} | initial
        initial |= {"timing": "once" if (line.once if line else log.planned == "once") else "yearly"}
        if line:
            initial |= texts_of(table, line.row)
            initial |= {"first_year": line.first_year, "last_year": line.last_year, "samples": line.samples}
        super().__init__(project, table, data, initial=initial)
        for column in table.numbers:
            meaning = _("The total for a whole year.") if column.amount else _("A typical value.")
            self.fields[column.name].help_text = f"{meaning} {self.fields[column.name].help_text}"
        if not counts_samples(log):
            self.fields["samples"].widget = forms.HiddenInput()
        credited = {span.start.year for span in project.setup().crediting_period().slices()}
        years = sorted(credited.union(filter(None, (line.first_year, line.last_year) if line else ())))
        for name, blank in (("first_year", _("From the start")), ("last_year", _("To the end"))):
            field = self.fields[name]
            assert isinstance(field, forms.ChoiceField)
            field.choices = [("", blank), *((year, display.year(year)) for year in years)]

    @property
    def line(self) -> PlanLine:
        given, once = self.cleaned_data, self.cleaned_data["timing"] == "once"
        last_year = None if once else given["last_year"]
        return PlanLine(self.log.name, self.row, given["first_year"], last_year, once, given["samples"] or 1)


class StartForm(forms.Form):
    year = forms.TypedChoiceField(label=_("Records of"), coerce=int)

    def __init__(self, years: Mapping[int, Period], data: Any = None) -> None:
        fullest = max(years, key=lambda year: (min(years[year].days, 365), year), default=None)
        super().__init__(data, initial={"year": fullest})
        field = self.fields["year"]
        assert isinstance(field, forms.ChoiceField)
        field.choices = [(year, days_label(span)) for year, span in years.items()]


def _written(yearly: Mapping[int, Decimal]) -> str:
    return " ".join(f"{year}:{reductions}" for year, reductions in yearly.items())


class AdoptionForm(forms.Form):
    reason = reason_field()
    seen = forms.RegexField(r"\A([0-9]{4}:-?[0-9]{1,15}\.[0-9]{3}( |\Z))+\Z", max_length=4000, widget=forms.HiddenInput)

    def __init__(self, data: Any, planned: Mapping[int, Decimal], *, replaces: bool) -> None:
        super().__init__(data, initial={"seen": _written(planned)})
        if not replaces:
            del self.fields["reason"]

    def clean_seen(self) -> dict[int, Decimal]:
        pairs = (each.split(":") for each in self.cleaned_data["seen"].split())
        return {int(year): Decimal(reductions) for year, reductions in pairs}


class EstimateForm(forms.Form):
    """A field for each credited year, and for any other that has an estimate."""

    def __init__(self, project: Project, registered: Mapping[int, Decimal], data: Any) -> None:
        super().__init__(data, initial={str(year): format(each.normalize(), "f") for year, each in registered.items()})
        setup = project.setup()
        last = project.periods.order_by("end").last()
        end = setup.crediting_period(setup.renewals_by(last.end) if last else 0).end
        labels = {year: display.year(year) for year in registered}
        labels |= {span.start.year: days_label(span) for span in Period(setup.crediting_start, end).slices()}
        self.yearly: dict[int, Decimal] = {}
        self._years = sorted(labels)
        for year in self._years:
            widget = forms.TextInput({"autocomplete": "off"})
            self.fields[str(year)] = forms.CharField(label=labels[year], required=False, max_length=40, widget=widget)
        if registered:
            self.fields["reason"] = reason_field()

    def clean(self) -> None:
        for year in self._years:
            if text := self.cleaned_data.get(str(year)):
                try:
                    self.yearly[year] = parse_number(text)
                except InputError as error:
                    self.add_error(str(year), display.say(error.problems[0].message))
