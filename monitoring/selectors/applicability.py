"""The conditions that a project is asked, each with its latest answer."""

from datetime import date
from typing import NamedTuple

from methodologies.engine.applicability import conditions_asked, included_sources
from methodologies.engine.dataset import Dataset
from methodologies.engine.declarations import Condition
from methodologies.engine.errors import InputError
from methodologies.engine.inputs import Inputs
from methodologies.engine.periods import ALL_TIME
from methodologies.engine.scope import Scope
from projects.models import Project, RegisterEntry


class Asked(NamedTuple):
    """`renewal` is the start of a later crediting period for which the condition has to be answered again."""

    condition: Condition
    answer: RegisterEntry | None
    renewal: date | None = None


def questions_in(project: Project, dataset: Dataset) -> list[Asked]:
    setup, inputs = dataset.setup, Inputs(dataset)
    entries = RegisterEntry.objects.filter(project=project, table="answers").current()
    latest = {each.values["condition"]: each for each in sorted(entries, key=lambda each: each.values.get("from", ""))}
    try:
        inputs.included = included_sources(inputs)
        scopes = [Scope(inputs, span, period) for period in setup.periods for span in period.slices()]
        asked = {
            each.name for scope in scopes or [Scope(inputs, ALL_TIME, ALL_TIME)] for each in conditions_asked(scope)
        }
    except InputError:
        asked = {each.name for each in setup.methodology.conditions}
    renewals = max((setup.renewals_by(period.end) for period in setup.periods), default=0)
    renewed_on = setup.crediting_period(renewals).start
    questions = []
    for condition in setup.methodology.conditions:
        answer = latest.get(condition.name)
        if answer and condition.renewed and renewals and answer.values.get("from", "") < renewed_on.isoformat():
            questions.append(Asked(condition, None, renewed_on))
        elif condition.name in asked:
            questions.append(Asked(condition, answer))
    return questions
