"""An installation that release 0.1.0 itself wrote. It cannot be made again.

Its library holds TGO's `compost_n2o` for all methodologies. It has the AM0025 example, whose first period was
submitted with that value, and the case tver-power. Every warning has an explanation that quotes it.
"""

from datetime import date

import pytest
from django.test import override_settings
from django.urls import reverse

from calculations import tasks
from calculations.datasets import frozen_dataset
from calculations.selectors import explanations_of, readiness_of, standing_of
from calculations.services import explain_warning, recalculate
from calculations.services.following import projects_behind
from husk.backup.archive import read_manifest, restore_backup
from husk.cli import audit
from husk.keys import Keys
from methodologies.engine.calculation import calculate
from projects.models import Project
from projects.services.tokens import create_token
from reports.site_claims import draft_claim
from tests.released import RELEASES
from tests.support.factories import owner_of
from tests.support.packs import faults_of
from tests.support.records import generation, make_record
from tests.support.rewording import reword_checks
from verification.desk.comparison import Comparison, Side
from verification.services import submit_period, withdraw_version

BACKUP = RELEASES.parent / "upgrades" / "0.1.0-explained.zip"
QUOTING = "Example explanation of: "


@pytest.fixture
def waste(new_installation):
    with new_installation() as data:
        restore_backup(BACKUP, read_manifest(BACKUP))
        keys = Keys(data)
        with override_settings(SIGNING_KEY=keys.signing_key(), SIGNING_PUBLIC_KEYS=keys.public_keys()):
            yield Project.objects.get(methodology="cdm-am0025")


def explained(project):
    """Each warning of each period, with its explanation."""
    found = [readiness_of(project, period) for period in project.periods.all()]
    return [(check, ready.explanations.get(check.key)) for ready in found for check in ready.warnings]


def quotations(project):
    return sorted(explanation.text if explanation else "" for _check, explanation in explained(project))


def test_a_frozen_period_keeps_the_value_that_it_took_by_name_until_it_is_reopened(waste, tmp_path):
    tasks.catch_up()
    frozen, second, _third = standing_of(waste).periods
    version = frozen.period.versions.get()

    assert list(projects_behind()) == []
    assert (frozen.credits, calculate(frozen_dataset(frozen.freeze)).slices[0].credits) == (5871, 5871)
    assert second.credits > 15378  # what 0.1.0 gave it
    with waste.documents.get(kind="pack").open() as pack:
        (tmp_path / "pack.zip").write_bytes(pack.read())
    assert faults_of(tmp_path / "pack.zip") == []

    withdraw_version(owner_of(waste), version, "The factor was TGO's.")
    again = submit_period(owner_of(waste), frozen.period)

    assert again.credits == 6234
    changes = Comparison(version, Side.of(again)).changes()
    assert [(change.kind, change.moved.credits) for change in changes] == [("engine", 6234 - 5871)]
    assert audit.report([]) == 0


def test_explanations_stay_attached_through_the_upgrade_and_a_later_rewording(waste, monkeypatch, client):
    power = Project.objects.get(methodology="tver-02-02")
    tasks.catch_up()
    for project in (waste, power):
        assert all(given.text == QUOTING + str(check.message) for check, given in explained(project))
    before = quotations(power)

    reword_checks(monkeypatch)
    for _save in range(2):
        run_again(power)

    assert all(str(check.message).startswith("Note that") for check, _given in explained(power))
    assert len(before) > 10
    assert quotations(power) == before
    period = power.periods.first()
    warnings = {check.key for check in readiness_of(power, period).warnings}
    assert warnings == set(draft_claim(period).explanations) <= set(explanations_of(power))
    client.force_login(owner_of(power))
    assert QUOTING in client.get(reverse("calculations:checks", args=[power.pk])).text
    rows = client.get(reverse("portfolio")).context["rows"]
    assert [row["readiness"].unexplained for row in rows] == [[], []]
    assert audit.report([]) == 0


def run_again(project):
    """A new run of the same data."""
    Project.objects.filter(pk=project.pk).update(revision=Project.objects.get(pk=project.pk).revision + 1)
    recalculate(project.pk)


def test_they_survive_an_upgrade_straight_to_a_release_that_rewords_them(waste, monkeypatch):
    before = quotations(waste)

    reword_checks(monkeypatch)
    tasks.catch_up()

    assert standing_of(waste).current
    assert "" not in before
    assert quotations(waste) == before


def test_an_old_key_still_names_its_warning_and_an_old_explanation_still_lapses(waste, client):
    old_key = "04837dc26b0213b6"  # one record lies outside every period
    tasks.catch_up()
    period = waste.periods.last()
    [outside] = [check for check in readiness_of(waste, period).warnings if check.code == "outside-periods"]

    explain_warning(owner_of(waste), waste, old_key, "A trial run.")

    assert readiness_of(waste, period).explanations[outside.key].text == "A trial run."
    assert readiness_of(waste, waste.periods.first()).explanations[old_key].text.startswith(QUOTING)
    _token, secret = create_token(owner_of(waste), waste, "Example")
    listed = client.get(f"/api/v1/projects/{waste.pk}/results/", headers={"Authorization": f"Bearer {secret}"}).json()[
        "checks"
    ]
    assert [check["code"] for check in listed].count("outside-periods") == 1

    make_record(waste, generation(date(2023, 11, 30)))
    assert [check.code for check in readiness_of(waste, period).unexplained] == ["outside-periods"]
    assert audit.report([]) == 0
