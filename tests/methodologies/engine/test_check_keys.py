import json
from dataclasses import replace
from datetime import date

import pytest

from husk.paths import CODE_ROOT
from methodologies.engine.calculation import calculate
from methodologies.engine.checks import Check, distinct
from methodologies.engine.errors import Fix
from methodologies.engine.text import Message
from methodologies.reading.folder import read_folder
from methodologies.tver_02_02 import METHODOLOGY as TVER
from tests.support.calculating import CASES, dataset
from tests.support.rewording import reword_checks

FOLDERS = sorted([*CASES.glob("*/"), *(CODE_ROOT / "examples").glob("*/")])
SENTENCE = "{table}: {count} loads of {category} are untested."


def warning(sentence=SENTENCE, label="Deliveries", count=2, category="husk", **fields):
    message = Message(sentence, table=Message(label), count=count, category=category)
    return replace(Check("warning", "untested", message, date(2024, 1, 1), Fix("deliveries")), **fields)


@pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.name)
def test_rewording_every_sentence_and_label_changes_no_key(folder, monkeypatch):
    project = read_folder(folder)
    before = calculate(project).checks
    reword_checks(monkeypatch)
    after = calculate(project).checks

    assert {str(check.message) for check in before}.isdisjoint(str(check.message) for check in after)
    assert {check.key for check in after} == {check.key for check in before}
    assert len({check.key for check in before}) == len(before)
    # A warning that had to be numbered lacks a subject.
    assert [check.code for check in before if check.level == "warning" and "/" in "".join(check.subject)] == []


def test_a_check_with_no_subject_keeps_its_key_when_reworded():
    assert warning("Untested in {table}, of {category}: {count}", "Loads").key == warning().key


@pytest.mark.parametrize(
    "change",
    [
        {"count": 3},
        {"category": "straw"},
        {"code": "unweighed"},
        {"period": date(2025, 1, 1)},
        {"subject": ("moisture",)},
        {"fix": Fix("consumption")},
        {"fix": Fix("deliveries", (("route", "mills"),))},
    ],
    ids=str,
)
def test_other_facts_give_another_key(change):
    assert warning(**change).key != warning().key


def test_findings_that_differ_only_in_wording_stay_apart_and_pass_on_no_key():
    mass, volume = warning(label="Mass"), warning(label="Volume")

    both, [alone] = distinct([mass, volume, mass]), distinct([volume])

    assert [check.message for check in both] == [mass.message, volume.message]
    assert len({both[0].key, both[1].key, alone.key}) == 3


def test_one_sentence_about_two_subjects_is_two_findings():
    assert len(distinct([warning(subject=("n2o",)), warning(subject=("ch4",))])) == 2


def test_one_omitted_source_does_not_take_over_the_explanation_of_another():
    def keys(**tables):
        checks = calculate(dataset(TVER, sources=(), **tables)).checks
        return {check.key for check in checks if check.code == "source-omitted"}

    day = {"date": "2023-03-31", "energy": "1 MWh"}
    plant, field = (keys(electricity=[{**day, "activity": activity}]) for activity in ("plant", "cultivation"))

    assert len(plant) == len(field) == 1
    assert plant != field


def test_a_stored_check_keeps_its_key():
    check = warning(subject=("moisture",), fix=Fix("deliveries", (("route", "mills"), ("category", "husk"))))

    assert Check.from_json(json.loads(json.dumps(check.to_json()))).key == check.key
    # Explanations are stored under it. This is sha256sum of the JSON list of code, period, place, subject and facts.
    assert check.key == "c9b90b2222801e3d"


def test_a_check_that_engine_1_stored_keeps_the_key_that_was_signed():
    message = Message("{category}: nothing shows that its source sites left it unused.", category="straw").to_json()
    stored = {"level": "warning", "code": "site-evidence-missing", "message": message, "period": "2023-07-01"}
    stored["fix"] = Fix("categories").to_json()

    assert Check.from_json(stored).key == "cefc176df81a603e"  # from release 0.1.0
    assert Check.from_json(stored).to_json() == stored
