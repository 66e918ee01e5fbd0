"""The form with which a user says how a file is to be read. It is made from the upload's last preview."""

from collections.abc import Iterable, Iterator
from copy import deepcopy
from dataclasses import replace
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from methodologies.engine.columns import Choice, Column, Flag, Key, Number, Reference
from methodologies.engine.tables import Table
from methodologies.engine.text import Json, Message
from methodologies.reading.formats.sheet import HEAD_ROWS
from methodologies.reading.headers import unit_in
from methodologies.reading.mapping import FileMapping
from methodologies.reading.plan import NO_COLUMN, with_answers
from methodologies.reading.questions import question_key
from methodologies.reading.suggest import targets_of
from monitoring.cells import USUAL_ON_A_BILL, unit_label
from monitoring.forms.fields import SuggestingInput
from monitoring.forms.meanings import AS_WRITTEN, BLANK, SKIP, MeaningField, Meanings, SuggestionField
from monitoring.forms.rows import Vocabulary
from monitoring.imports.tickets import RESTART, Restart, restart_of
from monitoring.models import OnConflict, Upload
from monitoring.units import unit_choices
from projects import display

_NEAREST = "nearest."
_Choices = Iterable[tuple[str, str]]


class MappingForm(forms.Form):
    step = forms.IntegerField(widget=forms.HiddenInput)

    def __init__(self, upload: Upload, table: Table, data: Any = None) -> None:
        super().__init__(data, initial={"step": upload.step}, use_required_attribute=False)
        self.table, self.preview, self.mapping = table, upload.preview, FileMapping.from_json(upload.mapping)
        self._vocabulary = Vocabulary(upload.project, table)
        self._targets = {target: display.say(label) for target, label in targets_of(table).items()}
        self._targets |= {target: target for target in self.mapping.columns if target not in self._targets}
        self._headers = [(header, header) for header in self.preview["headers"]]
        self._lists: dict[str, Meanings] = {}
        self._add_layout()
        self._add_skips()
        for target, label in self._targets.items():
            self._add_target(target, label)
        for column, texts in self._texts_by_column():
            self._add_texts(column, texts)
        for key, question in self.preview["questions"].items():
            self._add_question(key, question)
        self._add_choices(upload)

    def shared_lists(self) -> dict[str, Iterable[str]]:
        return {list_id: meanings.typed.values() for list_id, meanings in self._lists.items()}

    def questions(self) -> list[forms.BoundField]:
        return [self[name] for name in self.fields if name.startswith("answer.")]

    def targets(self) -> Iterator[dict[str, object]]:
        # A file that lacks its amount may have readings under headers that Husk does not know.
        lacks_amount = not self.table.reading_of.keys() & {*self.mapping.columns, self.mapping.months}
        is_bill = not self.table.billing.isdisjoint(self.mapping.columns) or (lacks_amount and not self.table.identity)
        for target, label in self._targets.items():
            column = self.table.by_name.get(target)
            used = self.mapping.columns.get(target) or self.mapping.constants.get(target)
            fields = {
                part: self[name]
                for part in ("column", "unit", "constant")
                if (name := f"{part}.{target}") in self.fields
            }
            usual = column and (not column.billing or (is_bill and target in USUAL_ON_A_BILL))
            yield {"label": label, "declared": column, "rare": not (usual or used), **fields}

    def value_tables(self) -> Iterator[dict[str, object]]:
        """One for each header whose texts name things, with a column for each target that it feeds."""
        for header, texts in self.preview["texts"].items():
            columns = [
                column for column, _texts in self._texts_by_column() if self.mapping.columns[column.name] == header
            ]
            lines = [
                (text, rows, [self[f"value.{column.name}.{index}"] for column in columns])
                for index, (text, rows) in enumerate(texts)
            ]
            if columns and lines:
                yield {
                    "header": header,
                    "columns": columns,
                    "lines": lines,
                    "cells": self._with_suggestions(lines, columns),
                }

    def _with_suggestions(
        self, lines: list[tuple[str, int, list[forms.BoundField]]], columns: list[Column]
    ) -> Iterator[tuple[str, int, list[tuple[Column, forms.BoundField, forms.BoundField | None]]]]:
        for text, rows, fields in lines:
            nearest = [self[name] if (name := _NEAREST + field.name) in self.fields else None for field in fields]
            yield text, rows, list(zip(columns, fields, nearest, strict=True))

    def skips(self) -> list[forms.BoundField]:
        return [self[name] for name in self.fields if name.startswith("skip.")]

    def revised(self) -> FileMapping:
        given, old = self.cleaned_data, self.mapping
        sheets = given.get("sheets") or old.sheets
        if sheets[:1] != old.sheets[:1] or given["header_row"] != old.header_row:
            return FileMapping(sheets, given["header_row"] if given["header_row"] != old.header_row else 0)
        new = replace(deepcopy(old), sheets=sheets, months=given.get("months", ""))
        new.columns, new.units = self._filled("column."), self._filled("unit.")
        new.constants = {
            target: text for target, text in self._filled("constant.").items() if target not in new.columns
        }
        new.answers = ({} if given.get("ask_again") else new.answers) | self._filled("answer.")
        if RESTART in self.data:
            new.answers.pop(RESTART, None)
            new.answers |= {RESTART: given[RESTART]} if given.get(RESTART) else {}
        self._revise_texts(new)
        for target in self._targets:
            self._follow_column(new, target)
        new.values = {target: texts for target, texts in new.values.items() if texts}
        new.skip = {header: texts for header, texts in new.skip.items() if texts}
        if given["skip_by"]:
            new.skip.setdefault(given["skip_by"], [])
        for column in self.table.columns:
            was, answer = (mapping.answers.get(question_key(column)) for mapping in (old, new))
            if answer == NO_COLUMN and new.columns.get(column.name) == was:
                new.columns.pop(column.name, None)
        # So that the columns on the page are those that are read, and their texts can be explained.
        return with_answers(new, self.table, self.preview["headers"])

    def _follow_column(self, new: FileMapping, target: str) -> None:
        """What was said about a target's old column does not hold for its new one."""
        header = new.columns.get(target, "")
        if header != self.mapping.columns.get(target, ""):
            new.values.pop(target, None)
            if target in self.table.by_name:
                new.answers.pop(question_key(self.table.by_name[target]), None)
            if header and new.units.get(target) == self.mapping.units.get(target):
                new.units.pop(target, None)
        if f"unit.{target}" in self.fields and target not in new.units and unit_in(header):
            new.units[target] = unit_in(header)

    def _revise_texts(self, new: FileMapping) -> None:
        skipped = {header: set(self.cleaned_data[f"skip.{header}"]) for header in self._skipping_headers()}
        for column, texts in self._texts_by_column():
            values, left_out = (
                new.values.setdefault(column.name, {}),
                skipped.setdefault(self.mapping.columns[column.name], set()),
            )
            for index, (text, _rows) in enumerate(texts):
                meaning = self._meaning_in(f"value.{column.name}.{index}")
                values.pop(text, None)
                if meaning == SKIP:
                    left_out.add(text)
                elif meaning:
                    values[text] = meaning.removeprefix(BLANK)
        for header, chosen in skipped.items():
            # Texts that only earlier files had stay remembered.
            unlisted = set(new.skip.get(header, ())) - dict(self.preview["texts"][header]).keys()
            new.skip[header] = sorted(chosen | unlisted)

    def _skipping_headers(self) -> list[str]:
        """Those that leave rows out and have no table of meanings in which to say so."""
        explained = {self.mapping.columns[column.name] for column, _texts in self._texts_by_column()}
        return [header for header in self.mapping.skip if header in self.preview["texts"] and header not in explained]

    def _add_skips(self) -> None:
        self._select("skip_by", _("Leave rows out by the column"), [("", ""), *self._headers], None)
        for header in self._skipping_headers():
            texts = dict(self.preview["texts"][header])
            self.fields[f"skip.{header}"] = forms.MultipleChoiceField(
                label=_("Leave out the rows in which “{header}” is").format(header=header),
                choices=[(text, f"{text} ({rows:,})") for text, rows in texts.items()],
                initial=[text for text in self.mapping.skip[header] if text in texts],
                required=False,
                widget=forms.CheckboxSelectMultiple,
            )

    def _filled(self, prefix: str) -> dict[str, str]:
        return {
            name.removeprefix(prefix): text
            for name, text in self.cleaned_data.items()
            if name.startswith(prefix) and text
        }

    def _texts_by_column(self) -> list[tuple[Column, list[tuple[str, int]]]]:
        return [
            (column, self.preview["texts"][header])
            for column in self.table.columns
            if isinstance(column, (Choice, Reference, Flag, Key))
            and (header := self.mapping.columns.get(column.name)) in self.preview["texts"]
        ]

    def _ways(self) -> _Choices:
        return [(way.value, str(way.label)) for way in OnConflict if self.table.is_log or way != OnConflict.ADD]

    def _select(self, name: str, label: str, choices: _Choices, initial: str | None, *, radios: bool = False) -> None:
        widget = forms.RadioSelect() if radios else forms.Select({"aria-label": label})
        self.fields[name] = forms.ChoiceField(
            label=label, choices=list(choices), initial=initial, required=False, widget=widget
        )

    def _add_question(self, key: str, question: Json) -> None:
        label, line = display.say(question["message"]), question.get("line", 0)
        if line > self.mapping.header_row:
            place = f"{question['place']}, " if len(self.preview["sheets"]) > 1 else ""
            row = display.say(Message("row {line}", line=line))
            label += f" ({place}{row})"
        choices = [(value, display.say(meaning)) for value, meaning in question["choices"]]
        self._select(f"answer.{key}", label, choices, self.mapping.answers.get(key), radios=True)
        # A key may hold the file's own text, which no id can.
        self.fields[f"answer.{key}"].widget.attrs["id"] = f"id_answer_{len(self.fields)}"

    def _add_layout(self) -> None:
        mapping = self.mapping
        if len(self.preview["sheets"]) > 1:
            self.fields["sheets"] = forms.MultipleChoiceField(
                label=_("Sheets to read"),
                choices=[(name, name) for name in self.preview["sheets"]],
                initial=mapping.sheets,
                widget=forms.CheckboxSelectMultiple,
            )
        self.fields["header_row"] = forms.IntegerField(
            label=_("Row that holds the headers"), initial=mapping.header_row, min_value=1, max_value=HEAD_ROWS
        )
        if self.table.is_log and self.table.numbers:
            numbers = [(each.name, display.say(each.label)) for each in self.table.quantities]
            self._select(
                "months", _("Months run across the columns, and hold"), [("", _("No")), *numbers], mapping.months
            )
        if mapping.answers.keys() - self.preview["questions"].keys() - {RESTART}:
            self.fields["ask_again"] = forms.BooleanField(
                label=_("Forget my answers about earlier files, and ask again"), required=False
            )

    def _add_target(self, target: str, label: str) -> None:
        mapping, column = self.mapping, self.table.by_name.get(target)
        headers = [("", _("Not in the file")), *self._headers]
        self._select(
            f"column.{target}", _("Column for {label}").format(label=label), headers, mapping.columns.get(target)
        )
        name, _dot, part = target.partition(".")
        number = self.table.by_name.get(name)
        if (
            isinstance(number, Number)
            and (number.unit or target in mapping.units)
            and part not in ("unit", "ngan", "wa")
        ):
            chosen = mapping.units.get(target, "")
            units = [(each, unit_label(each)) for each in dict.fromkeys([*unit_choices(number), chosen]) if each]
            self._select(
                f"unit.{target}",
                _("Unit of {label}").format(label=label),
                [("", _("As the file says")), *units],
                chosen,
            )
        if column or target in mapping.constants:
            options = self._vocabulary.options(column) if column else {}
            widget = SuggestingInput(options) if options else forms.TextInput()
            widget.attrs["aria-label"] = _("{label} in every row").format(label=label)
            self.fields[f"constant.{target}"] = forms.CharField(
                required=False, max_length=200, initial=mapping.constants.get(target), widget=widget
            )

    def _add_texts(self, column: Column, texts: list[tuple[str, int]]) -> None:
        explained, unknown = self.mapping.values.get(column.name, {}), self.preview["unknown"].get(column.name, ())
        meant = [explained[text] for text, _rows in texts if text in explained]
        options = self._vocabulary.options(column)
        options |= {value: value for value in meant if value and value not in options}
        meanings = Meanings(options, explained, may_be_blank=not column.required or "" in meant)
        is_searched = meanings.are_too_many_for(len(texts))
        if is_searched:
            self._lists[f"meanings-{column.name}"] = meanings
        skipped = self.mapping.skip.get(self.mapping.columns[column.name], ())
        for index, (text, _rows) in enumerate(texts):
            name, label = f"value.{column.name}.{index}", f"{display.say(column.label)}: {text}"
            initial = SKIP if text in skipped else BLANK + explained[text] if text in explained else AS_WRITTEN
            if is_searched:
                hint = _("Type to search…") if text in unknown else _("As written")
                self.fields[name] = MeaningField(
                    meanings, f"meanings-{column.name}", label=label, initial=initial, placeholder=hint
                )
            else:
                hint = _("Choose…") if text in unknown else _("As written")
                self._select(name, label, [(AS_WRITTEN, hint), *meanings.labels.items()], initial)
            if text in unknown:
                self.fields[name].widget.attrs["aria-invalid"] = "true"
                if initial == AS_WRITTEN and (nearest := meanings.nearest(text)):
                    self._suggest(name, nearest, meanings.labels[nearest])

    def _suggest(self, name: str, meaning: str, label: str) -> None:
        said = _("Use “{name}”").format(name=label)
        described = {"aria-label": f"{said} ({self.fields[name].label})"}
        self.fields[_NEAREST + name] = SuggestionField(meaning, label=said, attrs=described)

    def _meaning_in(self, name: str) -> str:
        return str(self.cleaned_data[name] or self.cleaned_data.get(_NEAREST + name, AS_WRITTEN))

    def _add_choices(self, upload: Upload) -> None:
        preview, restart = self.preview, restart_of(self.mapping)
        if preview["conflicting"]:
            self._select(
                "on_conflict", _("What should happen to these rows?"), self._ways(), upload.on_conflict, radios=True
            )
        if preview.get("withdrawn"):
            self.fields["bring_back"] = forms.BooleanField(
                label=_("Bring them back: add these rows as the file has them"),
                initial=upload.bring_back,
                required=False,
            )
        if restart or preview.get("meets_other_days"):
            choices = [(value, str(label)) for value, label in Restart.choices]
            self._select(RESTART, _("Ticket numbers start again"), choices, restart)
            self.fields[RESTART].help_text = _("Husk remembers this for the next file like this one.")
