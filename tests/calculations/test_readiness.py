from datetime import date

import pytest
from django.urls import reverse

from calculations.inspection import explanations_match_log
from calculations.models import Explanation
from calculations.selectors import current_run, readiness_of
from calculations.services import explain_warning, recalculate
from methodologies.engine.errors import InputError
from methodologies.engine.tables import Row
from monitoring.services.periods import create_period
from monitoring.services.registers import add_entries
from projects.errors import Conflict
from tests.support.figures import freeze
from tests.support.history import past_the_triggers
from tests.support.records import generation, make_record


def readiness(project):
    recalculate(project.pk)
    return readiness_of(project, project.periods.first())


@pytest.fixture
def answered(project, owner):
    """No error is left, and a record outside the period gives a warning."""
    conditions = [each.name for each in project.definition.conditions]
    add_entries(
        owner, project, "answers", [Row({"condition": each, "answer": True, "evidence": "x"}) for each in conditions]
    )
    make_record(project, generation(date(2023, 1, 31)))
    return project


def explain_all(project, owner):
    for check in readiness(project).unexplained:
        explain_warning(owner, project, check.key, "Known, and harmless.")


def test_an_error_blocks_submission_whatever_is_explained(project, owner):
    make_record(project, generation(date(2024, 2, 29)))
    create_period(owner, project, date(2023, 7, 1), date(2023, 12, 31))
    explain_all(project, owner)
    assert readiness(project).errors
    assert not readiness(project).ready
    with pytest.raises(Conflict):
        explain_warning(owner, project, readiness(project).errors[0].key, "Please")


def test_a_period_is_ready_once_every_warning_is_explained_and_until_the_next_save(answered, owner):
    assert (readiness(answered).errors, readiness(answered).ready) == ([], False)
    explain_all(answered, owner)
    assert current_run(answered)
    assert readiness(answered).ready
    make_record(answered, generation(energy="1"))
    assert not readiness_of(answered, answered.periods.get()).ready


def test_an_explanation_lapses_when_its_warning_changes(answered, owner):
    explain_all(answered, owner)
    make_record(answered, generation(date(2023, 2, 28)))
    assert "outside-periods" in [check.code for check in readiness(answered).unexplained]


def test_an_explanation_is_shown_as_text_and_audited(answered, owner, client):
    key = readiness(answered).unexplained[0].key
    page = client.post(
        reverse("calculations:explain", args=[answered.pk, key]), {"text": "<b>Trial run</b>"}, follow=True
    )
    assert "&lt;b&gt;Trial run" in page.text
    event = answered.events.get(action="warning.explained")
    assert (event.actor, event.after["explanation"]) == (owner, "<b>Trial run</b>")

    assert list(explanations_match_log(answered)) == []
    with past_the_triggers():
        Explanation.objects.update(text="Something else")
    assert list(explanations_match_log(answered))


def test_an_empty_explanation_is_refused(answered, owner):
    with pytest.raises(InputError):
        explain_warning(owner, answered, readiness(answered).unexplained[0].key, " \n")


def test_text_for_a_warning_that_has_gone_is_not_lost(answered, owner, client):
    page = client.post(reverse("calculations:explain", args=[answered.pk, "0" * 16]), {"text": "A long story"})
    assert "has changed or gone" in page.text
    assert "A long story" in page.text


def test_a_submitted_period_keeps_the_explanations_that_it_was_submitted_with(answered, owner):
    explain_all(answered, owner)
    key = next(check.key for check in readiness(answered).warnings if check.code == "outside-periods")
    freeze(answered.periods.get())
    create_period(owner, answered, date(2024, 7, 1), date(2024, 12, 31))
    recalculate(answered.pk)
    explain_warning(owner, answered, key, "Second thoughts")
    assert readiness(answered).explanations[key].text == "Known, and harmless."
