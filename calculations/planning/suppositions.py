"""The forms of the what-if page. Each supposed change is kept in the page's address as its form's data."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from decimal import Decimal
from typing import Any, ClassVar

from django import forms
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from methodologies.engine.columns import Column, Flag, Number
from methodologies.engine.dataset import Dataset
from methodologies.engine.errors import InputError, Problem
from methodologies.engine.result import Result
from methodologies.engine.tables import Row, Table
from methodologies.planning import changes
from methodologies.planning.advice import choice_key, describe_choice, other_choices, suggestions
from methodologies.reading.cells import parse_cell
from methodologies.reading.numbers import parse_number
from monitoring.cells import cells_of, unit_label
from projects import display
from projects.forms.fields import errors_shown_in

_LOWEST_CHANGE, _HIGHEST_CHANGE = -100, 1000


class Supposition(forms.Form):
    """Its `target` is one of the things that the present calculation reads."""

    kind: ClassVar[str]
    title: ClassVar[StrOrPromise]
    target_label: ClassVar[StrOrPromise]

    def __init__(self, dataset: Dataset, present: Result, data: Mapping[str, str] | None = None) -> None:
        super().__init__(data, auto_id=f"{self.kind}-%s")
        self.dataset, self.present = dataset, present
        self.targets = {key: (label, target) for key, label, target in self.find_targets()}
        choices = [(key, label) for key, (label, _target) in self.targets.items()]
        self.fields = {"target": forms.ChoiceField(label=self.target_label, choices=choices), **self.fields}

    def find_targets(self) -> Iterator[tuple[str, str, Any]]:
        raise NotImplementedError

    def apply(self, dataset: Dataset) -> Dataset:
        raise NotImplementedError

    def describe(self) -> str:
        return self.targets[self.cleaned_data["target"]][0]

    @property
    def target(self) -> Any:
        return self.targets[self.cleaned_data["target"]][1]

    @property
    def subject(self) -> str:
        """Two changes to one subject are alternatives, and cannot be made together."""
        return str(self.cleaned_data["target"])

    def clean(self) -> None:
        if not self.errors:
            with errors_shown_in(self):
                self.apply(self.dataset)

    def leaves(self, kind: str) -> list[Mapping[str, Any]]:
        return [node.details for node in self.present.trace.values() if node.kind == kind]


class OtherOption(Supposition):
    kind, title, target_label = "option", _("Choose another option"), _("Option")

    def find_targets(self) -> Iterator[tuple[str, str, Any]]:
        for option, choice in other_choices(self.dataset, self.present.included):
            yield choice_key(option, choice), display.say(describe_choice(option, choice)), (option.name, choice)

    def apply(self, dataset: Dataset) -> Dataset:
        return dataset.with_option(*self.target)

    @property
    def subject(self) -> str:
        return str(self.target[0])


class FollowedAdvice(Supposition):
    """It has no form on the page: the list of gains links to it."""

    kind, title, target_label = "advice", "", ""

    def find_targets(self) -> Iterator[tuple[str, str, Any]]:
        return ((key, display.say(advice), key) for key, advice, _trial in suggestions(self.dataset))

    def apply(self, dataset: Dataset) -> Dataset:
        # After another change there may be nothing left to advise.
        return next((trial for key, _advice, trial in suggestions(dataset) if key == self.target), dataset)


class ScaledColumn(Supposition):
    kind, title, target_label = "scale", _("Raise or lower a quantity"), _("Quantity")

    percent = forms.DecimalField(
        label=_("Change, in per cent"),
        help_text=_("10 raises every value by a tenth, and -10 lowers it."),
        min_value=_LOWEST_CHANGE,
        max_value=_HIGHEST_CHANGE,
        decimal_places=3,
    )

    def find_targets(self) -> Iterator[tuple[str, str, Any]]:
        read = {(each["table"], each["measure"]) for each in self.leaves("aggregate") if each["rows"]}
        for table in self.dataset.setup.methodology.own_tables:
            measures = [each for each in table.measures.values() if (table.name, each.name) in read]
            for column in table.numbers:
                if any(column.name in each.columns for each in measures):
                    label = f"{display.say(table.label)}: {display.say(column.label)}"
                    yield f"{table.name}.{column.name}", label, (table, column)

    def apply(self, dataset: Dataset) -> Dataset:
        table, column = self.target
        return changes.with_column_scaled(dataset, table, column, self.cleaned_data["percent"])

    def describe(self) -> str:
        return f"{super().describe()} {self.cleaned_data['percent']:+f}%".replace(" -", " \N{MINUS SIGN}")


class OtherFactor(Supposition):
    kind, title, target_label = "factor", _("Try another value of a factor"), _("Factor")

    value = forms.CharField(label=_("New value"), help_text=_("In the unit shown above."), max_length=40)

    def find_targets(self) -> Iterator[tuple[str, str, Any]]:
        for used in self.present.factors_used():
            factor = self.dataset.setup.methodology.factor(used.factor)
            key = display.say(factor.keys[used.key]) if used.key in factor.keys else used.key
            name = f"{display.say(factor.label)}, {key}" if key else display.say(factor.label)
            label = f"{name} ({_with_unit(display.number(used.value), used.unit)})"
            yield f"{used.factor}:{used.key}:{used.unit}", label, (used, name)

    def apply(self, dataset: Dataset) -> Dataset:
        used, _name = self.target
        return changes.with_factor(dataset, used.factor, used.key, self._value(), used.unit)

    def describe(self) -> str:
        used, name = self.target
        return f"{name}: {_with_unit(display.number(self._value()), used.unit)}"

    def _value(self) -> Decimal:
        with _about_the_value():
            return parse_number(self.cleaned_data["value"])


class OtherCell(Supposition):
    kind, title, target_label = "cell", _("Change a value in a register"), _("Entry")

    value = forms.CharField(label=_("New value"), help_text=_("In the unit shown above."), max_length=100)

    def find_targets(self) -> Iterator[tuple[str, str, Any]]:
        for table in self.dataset.setup.methodology.own_tables:
            for position, row in enumerate(self.dataset.registers.get(table.name, ())):
                named = [table.by_name[name] for name in (*table.key, "from") if name in row.values]
                entry = " ".join(cell.text for cell in cells_of(row, named))
                identity = ":".join(str(row.values[column.name]) for column in named)
                for cell in cells_of(row, [each for each in table.columns if self._can_change(table, each, row)]):
                    name = f"{display.say(table.label)}, {entry}: {display.say(cell.column.label)}"
                    label = f"{name} ({f'{cell.text} {cell.unit}'.strip()})"
                    yield f"{table.name}.{cell.column.name}:{identity}", label, (table, position, cell.column, name)

    @staticmethod
    def _can_change(table: Table, column: Column, row: Row) -> bool:
        return isinstance(column, (Number, Flag)) and column.name in row.values and column.name not in table.key

    def apply(self, dataset: Dataset) -> Dataset:
        table, position, _column, _name = self.target
        return changes.with_row(dataset, table, position, self._changed(dataset))

    def describe(self) -> str:
        _table, _position, column, name = self.target
        (cell,) = cells_of(self._changed(self.dataset), [column])
        return f"{name} {cell.text} {cell.unit}".strip()

    def _changed(self, dataset: Dataset) -> Row:
        table, position, column, _name = self.target
        row = dataset.registers[table.name][position]
        with _about_the_value():
            value = parse_cell(
                column, self.cleaned_data["value"], unit=row.unit_of(column) if isinstance(column, Number) else ""
            )
            values = {name: each for name, each in {**row.values, column.name: value}.items() if each is not None}
            if problems := table.problems(changed := Row(values, row.units)):
                raise InputError(*problems)
        return changed


OFFERED: tuple[type[Supposition], ...] = (OtherOption, ScaledColumn, OtherFactor, OtherCell)
KINDS = {each.kind: each for each in OFFERED} | {FollowedAdvice.kind: FollowedAdvice}


def _with_unit(figure: str, unit: str) -> str:
    return f"{figure} {unit_label(unit)}".strip()


@contextmanager
def _about_the_value() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(*(Problem(each.message, column="value") for each in error.problems)) from None
