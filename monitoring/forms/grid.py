"""A period of a log as a grid: the records that it has, and a blank line for each month that lacks one."""

from dataclasses import dataclass, field
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext as _

from methodologies.engine.columns import Column, Moment, Number, UnitName
from methodologies.engine.errors import InputError, Problem
from methodologies.engine.meters.columns import FROM, MULTIPLIER
from methodologies.engine.periods import ONE_DAY, Period, month_of
from methodologies.engine.tables import Row, Table
from monitoring.cells import (
    USUAL_ON_A_BILL,
    in_order_of_a_bill,
    series_columns,
    series_first,
    summary_of,
    typed,
    unit_label,
)
from monitoring.forms.rows import FURTHER, Vocabulary, further_field, reason_field, texts_of, unit_field
from monitoring.models import Record
from monitoring.selectors.listing import Listing, reaches_back
from monitoring.selectors.records import watermarks_of
from monitoring.selectors.tables import latest_units
from monitoring.units import unit_choices
from projects import display
from projects.models import Project

MOST_LINES = 400
_MOST_RECORDS = 250
_SHORTEST_MONTH = 28
_CELL = "cell."


@dataclass
class Line:
    """`errors` are by column, or under "" for the whole line."""

    texts: dict[str, str]
    record: Record | None = None
    errors: dict[str, str] = field(default_factory=dict)


class GridForm(forms.Form):
    change_reason = reason_field(required=False)
    seen_up_to = forms.IntegerField(widget=forms.HiddenInput, min_value=0, max_value=2**62)

    def __init__(
        self, project: Project, table: Table, span: Period, data: QueryDict | None, *, for_bills: bool = False
    ) -> None:
        """The columns of a bill are shown where they are in use, or `for_bills`."""
        self._newest = watermarks_of(project).records
        super().__init__(data, initial={"seen_up_to": self._newest})
        self.project, self.table, self.vocabulary = project, table, Vocabulary(project, table)
        self.fields["change_reason"].help_text = _("Needed only if you changed a value that was already saved.")
        self._series = series_columns(table)
        self._labels = {column.name: self._labels_of(column) for column in table.columns}
        self.units = {unit_field(table.by_name[name]): unit for name, unit in latest_units(project, table).items()}  # type: ignore[arg-type]
        self.changes: list[tuple[Row, Record | None]] = []
        self.shows_records = True
        if data is None:
            self.lines = self._lines_of(span)
            billing = {name for line in self.lines for name in table.billing if line.texts.get(name)}
            billing |= table.billing.intersection(USUAL_ON_A_BILL if billing or for_bills else ())
        else:
            billing = {name for name in table.billing if _CELL + name in data}
            self.units |= {name: str(data[name]) for name in self.units if name in data}
            self.lines = self._posted_lines(data)
            if FURTHER in data:
                self.ask_if_further()
        self.shows_bills = bool(billing)
        shown = [each for each in in_order_of_a_bill(table) if not each.billing or each.name in billing]
        self.columns = sorted(series_first(shown), key=lambda column: column is not FROM)

    def headers(self) -> list[dict[str, object]]:
        return [
            {"column": column, "options": self._labels[column.name].values(), **self._unit_choice(column)}
            for column in self.columns
        ]

    def shown_lines(self) -> list[tuple[Line, list[dict[str, object]]]]:
        return [(line, [self._cell(line, column) for column in self.columns]) for line in self.lines]

    def clean(self) -> None:
        if len(self.lines) > MOST_LINES:
            raise forms.ValidationError(
                _("A grid takes at most {most} lines. Import a file instead.").format(most=MOST_LINES)
            )
        for number, line in enumerate(self.lines, start=1):
            if self._is_touched(line):
                try:
                    row = self.vocabulary.parse(self._units_of(line) | line.texts)._replace(line=number)
                except InputError as error:
                    line.errors = {each.column: display.say(each.message) for each in error.problems}
                    continue
                if not line.record or row.values != line.record.as_row(self.table).values:
                    self.changes.append((row, line.record))
        if any(record for _row, record in self.changes) and not self.cleaned_data.get("change_reason"):
            self.add_error("change_reason", _("You changed a saved value. Say why."))
        self._mark_lines()

    def show(self, problems: tuple[Problem, ...]) -> None:
        for problem in problems:
            if 0 < problem.line <= len(self.lines):
                self.lines[problem.line - 1].errors[problem.column] = display.say(problem.message)
            else:
                self.add_error(None, display.say(problem))
        self._mark_lines()

    def ask_if_further(self) -> None:
        self.fields[FURTHER] = further_field()
        self.fields[FURTHER].label = _("The marked lines are further records of their months: count them as well")

    def meets_other_work(self) -> bool:
        """Mark the lines that someone else saved since the grid was opened. Saving again then goes through."""
        seen = self.cleaned_data["seen_up_to"]
        days = {day for row, record in self.changes for day in (row.day, record.day if record else row.day)}
        ours = Record.objects.filter(project=self.project, table=self.table.name)
        originals = [record.original_id for _row, record in self.changes if record]
        later = (ours.filter(day__in=days, id__gt=seen) | ours.filter(original__in=originals)).newest()
        by_original = {each.original_id: each for each in later.select_related("author")}
        by_place = {
            self._place(each.as_row(self.table)): each
            for each in by_original.values()
            if each.pk > seen and not each.withdrawn
        }
        for row, record in self.changes:
            other = by_original.get(record.original_id) if record else by_place.get(self._place(row))
            if other and other != record:
                line = self.lines[row.line - 1]
                if other.withdrawn:
                    said = _("{name} has just withdrawn this row. Save again to add yours as a new one.")
                elif record:
                    said = _("{name} has just changed this to: {row}. Save again to replace it.")
                else:
                    said = _("{name} has just added: {row}. Clear your line, or save again to add it as well.")
                line.errors[""] = said.format(
                    name=other.author.name, row=summary_of(self.table, other.as_row(self.table))
                )
                line.texts = self._units_of(line) | line.texts
                line.record = other if record and not other.withdrawn else None
        self.data = {"change_reason": self.cleaned_data["change_reason"], "seen_up_to": self._newest}
        self._mark_lines()
        return bool(self.errors)

    def _mark_lines(self) -> None:
        if any(line.errors for line in self.lines):
            self.add_error(None, _("Nothing was saved. Look at the marked lines."))

    def _place(self, row: Row) -> tuple[object, ...]:
        return row.day.replace(day=1), *map(self.table.meant(row).get, self._series)

    def _is_touched(self, line: Line) -> bool:
        if line.record:
            saved = line.record.as_row(self.table).values
            return any(
                text != typed(saved.get(name)) for name, text in line.texts.items() if name in self.table.by_name
            )
        prefilled = ("date", FROM.name, MULTIPLIER.name, *self._series)
        return any(line.texts[each.name] for each in self.columns if not each.groups and each.name not in prefilled)

    def _units_of(self, line: Line) -> dict[str, str]:
        return {
            name: line.texts.get(name) or unit for name, unit in self.units.items() if name not in self.table.by_name
        }

    def _lines_of(self, span: Period) -> list[Line]:
        listing = Listing(self.project, self.table, start=span.start, end=span.end)
        self.shows_records = (listing.known_count() or 0) <= _MOST_RECORDS
        records: list[Record] = list(listing.ordered().reverse()) if self.shows_records else []
        if any(FROM.name in self.table.billing.intersection(each.values) for each in records):
            records += Listing(self.project, self.table).ordered().filter(reaches_back(span)).reverse()
        lines = [(row := each.as_row(self.table), Line(texts_of(self.table, row), each)) for each in records]
        grouping = [*self._series, *(each.unit_column for each in self.table.numbers if each.unit_column)]
        earlier = [] if records else Listing(self.project, self.table, end=span.start).page(1)[0]
        patterns = [row for row, _line in lines] or [each.as_row(self.table) for each in earlier]
        latest = {tuple(map(row.values.get, grouping)): row for row in sorted(patterns, key=lambda row: row.day)}
        filled = {self._place(row) for row, _line in lines}
        if self.shows_records and not isinstance(self.table.by_name["date"], Moment):
            for group in latest or [(None,) * len(grouping)]:
                for month in self._months(span, latest.get(group)):
                    named = zip(grouping, group, strict=True)
                    values: dict[str, Any] = {name: value for name, value in named if value is not None}
                    values |= self._dated(month, latest.get(group))
                    if self._place(Row(values)) not in filled and len(lines) < MOST_LINES:
                        filled.add(self._place(Row(values)))
                        lines.append((Row(values), Line({name: typed(value) for name, value in values.items()})))
        meant = self.table.meant
        lines.sort(key=lambda each: ([typed(meant(each[0]).get(name)) for name in grouping], each[0].values["date"]))
        return [line for _row, line in lines] or [Line({}) for _number in range(10)]

    def _months(self, span: Period, last: Row | None) -> list[Period]:
        """Where bills end within a month, the period's last days are on the next month's."""
        months = list(span.months())
        if (
            last
            and FROM.name in self.table.billing.intersection(last.values)
            and last.day.day < min(span.end.day, _SHORTEST_MONTH)
        ):
            months.append(month_of(month_of(span.end).end + ONE_DAY))
        return months

    def _dated(self, month: Period, last: Row | None) -> dict[str, Any]:
        """A month's blank line. In a series of bills it keeps to their day of the month and their multiplier."""
        carried = self.table.billing.intersection(last.values if last else ())
        values: dict[str, Any] = {"date": month.end}
        if last and MULTIPLIER.name in carried:
            values[MULTIPLIER.name] = last.values[MULTIPLIER.name]
        if last and FROM.name in carried:
            whole = month_of(month.start)
            days_before = month_of(whole.start - ONE_DAY)
            values[FROM.name] = whole.start
            if last.day.day < _SHORTEST_MONTH:
                values["date"] = whole.start.replace(day=last.day.day)
                values[FROM.name] = days_before.start.replace(day=last.day.day + 1)
        return values

    def _posted_lines(self, data: QueryDict) -> list[Line]:
        ids = [int(each) if each.isdecimal() and len(each) < 19 else 0 for each in data.getlist("revision")]
        records = Record.objects.filter(project=self.project, table=self.table.name).in_bulk(ids)
        lines = [Line(dict.fromkeys(self.table.by_name, ""), records.get(pk)) for pk in ids]
        for line in lines:
            # What the grid did not show stays as it is.
            saved = texts_of(self.table, line.record.as_row(self.table)) if line.record else {}
            line.texts |= {name: text for name, text in saved.items() if name.partition(".")[0] in self.table.billing}
        for name in (*self.table.by_name, *self.units):
            values = {label: value for value, label in self._labels.get(name, {}).items()}
            for line, text in zip(lines, data.getlist(_CELL + name), strict=False):
                line.texts[name] = values.get(text.strip(), text.strip())
        return lines

    def _labels_of(self, column: Column) -> dict[str, str]:
        """A cell shows a value's label, if that reads back to it and to nothing else."""
        if isinstance(column, UnitName):
            numbers = [each for each in self.table.numbers if each.unit_column == column.name]
            return {name: name for number in numbers for name in unit_choices(number)}
        options = self.vocabulary.options(column)
        taken = [*options, *options.values()]
        return {value: label if taken.count(label) == 1 else value for value, label in options.items()}

    def _unit_choice(self, column: Column) -> dict[str, object]:
        if not isinstance(column, Number) or column.unit_column or not column.unit:
            return {}
        chosen = self.units[unit_field(column)]
        return {"unit": chosen, "units": [(each, unit_label(each)) for each in unit_choices(column, chosen)]}

    def _cell(self, line: Line, column: Column) -> dict[str, object]:
        text = line.texts.get(column.name, "")
        has_unit = isinstance(column, Number) and not column.unit_column
        unit = self._units_of(line)[unit_field(column)] if has_unit else None  # type: ignore[arg-type]
        return {
            "column": column,
            "text": self._labels[column.name].get(text, text),
            "error": line.errors.get(column.name),
            "is_number": isinstance(column, Number),
            "unit": unit,
            "unit_label": unit and unit_label(unit),
        }
