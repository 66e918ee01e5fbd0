"""The form for one row, made from its table's declaration."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from methodologies.engine.columns import Choice, Column, Day, Flag, Key, Moment, Number, Reference
from methodologies.engine.meters.columns import FROM, MULTIPLIER
from methodologies.engine.periods import ONE_DAY
from methodologies.engine.tables import Row, Table
from methodologies.reading.cells import parse_row
from methodologies.reading.context import Context
from monitoring.cells import USUAL_ON_A_BILL, options_of, shown, shown_columns, typed, unit_label
from monitoring.forms.fields import SuggestingInput, day_input, example_day
from monitoring.selectors.datasets import setup_of
from monitoring.units import unit_choices
from projects import display
from projects.forms.fields import errors_shown_in
from projects.models import Project
from projects.revisions.ledger import LONGEST_TEXT
from projects.revisions.registers import registers_of

FURTHER = "further_records"


def further_field() -> forms.BooleanField:
    return forms.BooleanField(
        label=_("This is a further record of that month: count both"),
        help_text=_("To put a held total right, correct that record instead."),
        required=False,
    )


def unit_field(column: Number) -> str:
    return column.unit_column or f"{column.name}.unit"


def texts_of(table: Table, row: Row) -> dict[str, str]:
    """A row as the fields hold it."""
    filled = [column for column in table.numbers if column.name in row.values]
    units = {unit_field(column): row.unit_of(column) for column in filled}
    return units | {name: typed(value) for name, value in row.values.items()}


def next_bill(table: Table, last: Row) -> dict[str, str]:
    """What a bill takes over from the one before it, as the fields hold it."""
    taken = {meter.previous: meter.present for meter in table.meters if meter.previous in last.values}
    taken |= {MULTIPLIER.name: MULTIPLIER.name} if MULTIPLIER.name in table.billing else {}
    texts = {name: typed(last.values[source]) for name, source in taken.items() if source in last.values}
    if FROM.name in table.billing.intersection(last.values):
        texts |= {FROM.name: typed(last.day + ONE_DAY), "date": ""}
    return texts


class Vocabulary:
    """What a project offers for the columns of a table, and how typed text becomes a row."""

    def __init__(self, project: Project, table: Table) -> None:
        self.table, self.setup, self._registers = table, setup_of(project), registers_of(project)
        self._context = Context.of(self.setup, self._registers)

    def options(self, column: Column) -> dict[str, str]:
        return options_of(column, self._registers, self.setup.methodology.tables)

    def parse(self, texts: Mapping[str, str]) -> Row:
        """Raises InputError. `texts` are by field, as `texts_of` gives them."""
        cells = {name: texts.get(name, "").strip() for name in self.table.by_name}
        numbers = [column for column in self.table.numbers if not column.unit_column]
        units = {column.name: texts.get(unit_field(column), "") for column in numbers if cells[column.name]}
        return parse_row(self.table, cells, units=units, context=self._context)


class RowForm(forms.Form):
    template_name = "monitoring/row_fields.html"
    expects_a_bill = False

    def __init__(self, project: Project, table: Table, data: Any = None, *, initial: dict[str, Any]) -> None:
        super().__init__(data, initial=initial, use_required_attribute=False)
        self.project, self.table, self.row = project, table, Row({})
        self.vocabulary = Vocabulary(project, table)
        declared, self.fields = self.fields, {}
        for column in shown_columns(table):
            self._add(column)
        self.fields |= declared
        if data and FURTHER in data:
            self.ask_if_further()

    def ask_if_further(self) -> None:
        self.fields[FURTHER] = further_field()

    def lines(self) -> Iterator[Mapping[str, object]]:
        """Each visible field. Those for readings and bills are folded into one line, under the first amount."""
        columns = shown_columns(self.table)
        for column in (column for column in columns if not column.billing):
            yield self._line(column)
            if self.table.meters and column is self.table.meters[0].amount:
                yield self._bill([each for each in columns if each.billing])
        yield from (
            {"field": self[name], "optional": not self.fields[name].required}
            for name in self.base_fields
            if not self[name].is_hidden
        )

    def _line(self, column: Column) -> Mapping[str, object]:
        """A field with its unit's field and the register that it draws on."""
        has_own_unit = isinstance(column, Number) and not (column.billing and column.unit_column)
        unit = unit_field(column) if isinstance(column, Number) and has_own_unit else ""
        return {
            "field": self[column.name],
            "optional": not (column.required or column.billing),
            "unit": self[unit] if unit in self.fields else None,
            "register": column.register if isinstance(column, Reference) else "",
        }

    def _bill(self, columns: Sequence[Column]) -> Mapping[str, object]:
        used = {each.name for each in columns if self[each.name].value() or self[each.name].errors}
        rare = [each for each in columns if each.name not in USUAL_ON_A_BILL]
        return {
            "bill": [self._line(each) for each in columns if each not in rare],
            "open": bool(used) or self.expects_a_bill,
            "rare": [self._line(each) for each in rare],
            "rare_open": any(each.name in used for each in rare),
        }

    def clean(self) -> None:
        refused = set(self.errors)
        with errors_shown_in(self):
            self.row = self.vocabulary.parse({name: str(text) for name, text in self.cleaned_data.items()})
        for name in refused:
            del self.errors[name][1:]

    def _add(self, column: Column) -> None:
        help_text = display.say(column.help)
        widget: forms.Widget = forms.TextInput()
        options = self.vocabulary.options(column)
        if isinstance(column, Choice) and (held := self.initial.get(column.name)) in column.unlisted:
            options[held] = shown(column, held)
        if isinstance(column, (Choice, Reference, Flag)):
            widget = forms.Select(choices=[("", ""), *options.items()])
        elif isinstance(column, Key):
            widget = SuggestingInput(options)
        elif isinstance(column, (Day, Moment)):
            widget = day_input()
            example = example_day() + (" 14:30" if isinstance(column, Moment) else "")
            help_text = f"{help_text} {_('Write it like {example}.').format(example=example)}"
        elif isinstance(column, Number):
            # A phone's decimal keypad has no minus sign.
            signed = column.minimum is None or column.minimum < 0
            widget = forms.TextInput({"inputmode": "text" if signed else "decimal", "autocomplete": "off"})
            self._add_unit(column)
        self.fields[column.name] = forms.CharField(
            label=display.say(column.full_label),
            help_text=help_text,
            required=column.required and column.name not in self.table.reading_of,
            widget=widget,
            max_length=LONGEST_TEXT,
        )

    def _add_unit(self, column: Number) -> None:
        name = unit_field(column)
        offered = {each: unit_label(each) for each in unit_choices(column, self.initial.get(name) or column.unit)}
        widget: forms.Widget
        if column.unit_column and not column.unit:
            widget = forms.TextInput({"autocapitalize": "none", "placeholder": _("Unit")})
        elif any(offered):
            widget = forms.Select(choices=list(offered.items()))
        else:
            return
        widget.attrs["aria-label"] = _("Unit of {label}").format(label=display.say(column.full_label))
        self.fields[name] = forms.CharField(required=False, widget=widget, max_length=LONGEST_TEXT)


def reason_field(*, required: bool = True) -> forms.CharField:
    return forms.CharField(
        label=_("Reason for the change"),
        help_text=_("It stays in the history, where the verifier will read it."),
        max_length=LONGEST_TEXT,
        required=required,
    )


class CorrectionForm(RowForm):
    # Not "reason" or "revision": a table may have columns of those names.
    change_reason = reason_field()
    seen_revision = forms.IntegerField(widget=forms.HiddenInput)


class WithdrawalForm(forms.Form):
    reason = reason_field()
    seen_revision = forms.IntegerField(widget=forms.HiddenInput, required=False)
