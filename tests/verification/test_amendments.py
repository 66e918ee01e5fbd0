"""Correcting what was recorded of the submission to TGO and of the credits issued."""

from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from methodologies.engine.errors import InputError
from projects.audit.inspection import inspect_project
from projects.errors import Conflict
from tests.support.reviews import issue, verify
from verification import services
from verification.models import Amendment, Issuance


def test_a_corrected_issuance_is_shown_and_the_first_one_is_kept(period, project, owner, client):
    issue(period)
    client.force_login(owner)
    address = reverse("verification:correct_issuance", args=[project.pk, period.pk])
    review = reverse("verification:review", args=[project.pk])
    assert address in client.get(review).text
    assert 'value="445"' in client.get(address).text

    typed = {"day": timezone.localdate().isoformat(), "credits": 440, "reference": "C-2", "reason": "A <slip>"}
    assert client.post(address, typed).status_code == 302

    page = client.get(review).text
    assert all(text in page for text in ("<b>440 tCO₂e</b>", "C-2", "R-1", "A &lt;slip&gt;"))
    assert "C-1" not in page
    event = project.events.get(action="issuance.corrected")
    assert (event.before["credits"], event.after["credits"], event.reason) == (445, 440, "A <slip>")
    assert (Issuance.objects.get().credits, inspect_project(project)) == (445, [])


def test_a_correction_obeys_the_rules_of_what_it_corrects(period, owner):
    issue(period)
    today = timezone.localdate()
    for day, credits, reason, refusal in [
        (today, 446, "Why", "445 credits verified"),
        (today - timedelta(days=1), 440, "Why", "up to today"),
        (today, 440, " ", "Write a text"),
        (today, 445, "Why", "Nothing was changed"),
    ]:
        with pytest.raises(InputError, match=refusal):
            services.correct_issuance(owner, period, day, credits, "C-1", reason)
    assert not Amendment.objects.exists()


def test_the_dates_stay_in_order_through_corrections(period, owner, monkeypatch):
    issuance, first, localdate = issue(period), timezone.localdate(), timezone.localdate
    second = first + timedelta(days=1)
    monkeypatch.setattr(timezone, "localdate", lambda moment=None: localdate(moment) if moment else second)

    with pytest.raises(InputError, match="cannot have been sent later"):
        services.correct_dispatch(owner, period, second, "R-1", "Why")
    services.correct_issuance(owner, period, second, 445, "C-1", "Why")
    services.correct_dispatch(owner, period, second, "R-2", "Why")
    with pytest.raises(InputError, match="up to today"):
        services.correct_issuance(owner, period, first, 445, "C-1", "Why")
    assert (issuance.dispatch.standing.reference, issuance.standing.reference) == ("R-2", "C-1")


def test_what_was_never_recorded_cannot_be_corrected(period, owner):
    verify(period)
    with pytest.raises(Conflict, match="nothing to correct"):
        services.correct_dispatch(owner, period, timezone.localdate(), "", "Why")
    with pytest.raises(Conflict, match="nothing to correct"):
        services.correct_issuance(owner, period, timezone.localdate(), 1, "", "Why")
