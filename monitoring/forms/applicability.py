from collections.abc import Iterator
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from methodologies.engine.columns import Value
from methodologies.engine.tables import Row
from monitoring.cells import typed
from monitoring.forms.rows import reason_field
from monitoring.selectors.applicability import Asked
from projects import display
from projects.models import RegisterEntry
from projects.revisions.ledger import LONGEST_TEXT


class AnswersForm(forms.Form):
    """Every question on one page. Those left blank stay unanswered."""

    reason = reason_field(required=False)

    def __init__(self, questions: list[Asked], data: Any) -> None:
        super().__init__(data)
        self.questions = questions
        self.changes: list[tuple[Row, RegisterEntry | None]] = []
        self.fields["reason"].help_text = _("Needed only if you changed a value that was already saved.")
        for condition, answer, _renewal in questions:
            saved = answer.values if answer else {}
            self.fields[f"{condition.name}.answer"] = forms.ChoiceField(
                label=display.say(condition.question),
                choices=[("yes", _("Yes")), ("no", _("No"))],
                widget=forms.RadioSelect,
                required=False,
                initial=typed(saved.get("answer")),
                show_hidden_initial=True,
            )
            self.fields[f"{condition.name}.evidence"] = forms.CharField(
                label=_("What shows it?"),
                required=False,
                max_length=LONGEST_TEXT,
                initial=saved.get("evidence"),
                show_hidden_initial=True,
            )

    def lines(self) -> Iterator[tuple[Asked, forms.BoundField, forms.BoundField]]:
        for asked in self.questions:
            yield asked, self[f"{asked.condition.name}.answer"], self[f"{asked.condition.name}.evidence"]

    def clean(self) -> None:
        # The hidden initial values are what the page showed, so an answer that only someone else changed is left alone.
        for asked, answer, evidence in self.lines():
            if {answer.name, evidence.name} & set(self.changed_data) and not (answer.errors or evidence.errors):
                self._take(asked, answer, evidence)
        if any(saved for _row, saved in self.changes) and not self.cleaned_data.get("reason"):
            self.add_error("reason", _("You changed a saved value. Say why."))

    def _take(self, asked: Asked, answer: forms.BoundField, evidence: forms.BoundField) -> None:
        given = [self.cleaned_data[field.name] for field in (answer, evidence)]
        shown = [self.data.get(field.html_initial_name, "").strip() for field in (answer, evidence)]
        saved = [field.initial or "" for field in (answer, evidence)]
        if given == saved:
            return
        if shown != saved:
            said = _("Someone has just answered this: {answer}. Save again to replace it.")
            self.add_error(answer.name, said.format(answer=f"{_('Yes') if saved[0] == 'yes' else _('No')}, {saved[1]}"))
            self.data = dict(self.data.items()) | {each.html_initial_name: each.initial for each in (answer, evidence)}
        elif not given[0]:
            self.add_error(answer.name, _("Choose yes or no."))
        elif not given[1]:
            self.add_error(evidence.name, _("Name the document or record that shows it."))
        else:
            values: dict[str, Value] = dict(asked.answer.as_row().values) if asked.answer else {}
            values |= {"condition": asked.condition.name, "answer": given[0] == "yes", "evidence": given[1]}
            self.changes.append((Row(values | ({"from": asked.renewal} if asked.renewal else {})), asked.answer))
