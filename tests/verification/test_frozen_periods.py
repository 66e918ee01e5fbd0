"""A verified period never changes, by any path, and later periods build on it."""

import json
import math
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from decimal import Decimal

import pytest
from django.core.files.base import ContentFile
from django.db import IntegrityError, connection, connections, transaction
from django.utils import timezone

from calculations.datasets import frozen_dataset
from calculations.services import recalculate
from calculations.services.folders import create_project_from
from husk.cli.audit import report
from husk.paths import CODE_ROOT
from methodologies.engine.calculation import calculate
from methodologies.engine.tables import Row
from methodologies.reading.folder import read_folder
from monitoring.models import Record
from monitoring.services.records import add_records
from monitoring.services.registers import REGISTERS, add_entries
from monitoring.services.settings import change_project
from projects.audit.chain import GENESIS, link_hash
from projects.audit.inspection import inspect_project
from projects.audit.signing import make_checkpoint
from projects.errors import Conflict
from projects.models import RegisterEntry
from projects.services.evidence import store_evidence
from tests.support.commands import husk
from tests.support.factories import make_user, owner_of
from tests.support.figures import grid_factor, publish
from tests.support.history import past_the_triggers
from tests.support.records import generation
from tests.support.reviews import explain_all, submit, verifier_of, verify
from tests.support.waiting import wait_for
from tests.verification.plant import (
    add_next_period,
    correct_energy,
    credits_by_period,
    first_record,
    losses,
    make_period,
)
from verification import services
from verification.models import Version
from verification.models.sealed import Sealed
from verification.services.desk import draw_sample, mark_record, set_materiality


def execute(statement):
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("SET CONSTRAINTS ALL IMMEDIATE")
        cursor.execute(statement)


def copy_of_last(table, **changed):
    """An INSERT of a table's newest row again."""
    patch = json.dumps(changed)
    return f"""INSERT INTO {table} SELECT (jsonb_populate_record(newest, '{patch}')).*
        FROM {table} newest ORDER BY id DESC LIMIT 1"""


@pytest.fixture
def opinion(period, project, owner, verifier):
    """After a review that leaves a row in each of its tables."""
    store_evidence(owner, project, ContentFile(b"1000", "meter.txt"), subject=first_record(project).subject)
    services.return_version(verifier, submit(period), "Once more.")
    version = submit(period)
    set_materiality(verifier, period, Decimal(2), "Our rule")
    sample = draw_sample(verifier, version, "seed", 1)
    mark_record(verifier, sample, sample.drawn[0][0], agrees=True)
    services.close_finding(verifier, services.raise_finding(verifier, period, "cl", "Meter", "Which?"), "Seen.")
    given = services.give_opinion(verifier, version, "Fair.")
    services.record_dispatch(owner, period, timezone.localdate())
    services.record_issuance(owner, period, timezone.localdate(), 445)
    services.correct_issuance(owner, period, timezone.localdate(), 440, "", "TGO held five back.")
    return given


def test_a_new_factor_a_corrected_register_and_new_settings_reach_only_the_open_period(period, project, owner):
    correct_energy(project, "10")  # 10 x 0.5 - 55: a deficit of 50
    version = verify(period).version
    add_next_period(project)
    assert credits_by_period(project) == [0, 2000 * 0.5 - 50]

    publish(grid_factor("0.6"))
    REGISTERS.correct(owner, RegisterEntry.objects.get(project=project, table="factors"), losses("50"), "New letter")
    change_project(owner, project, name="Renamed", scale="large", sources=["generation"])
    assert credits_by_period(project) == [0, 2000 * 0.6 - 50]

    again = calculate(frozen_dataset(Version.objects.get().freeze))
    assert again.slices[0].values["ER"] == -50
    assert again.to_json() == version.run.result.to_json()
    assert inspect_project(project) == []


def test_the_crediting_period_is_fixed_while_any_period_is_locked(version, project, owner):
    for settings in ({"crediting_start": date(2024, 3, 1)}, {"crediting_years": 10}):
        with pytest.raises(Conflict, match="crediting period cannot change"):
            change_project(owner, project, **settings)
    services.withdraw_version(owner, version, "The crediting period is wrong.")
    change_project(owner, project, crediting_years=10)
    assert project.crediting_years == 10


def test_a_later_period_takes_its_decay_stock_from_the_verified_one(db):
    project = create_project_from(make_user(), read_folder(CODE_ROOT / "examples" / "cdm-am0025"))
    frozen = verify(project.periods.first()).version.slices[0]
    stock = {name: Decimal(held["value"]) for name, held in frozen.carried.items() if name.startswith("baseline/")}

    # Forced in, as nothing else can change a verified period's records. Were they read again, the stock would grow.
    with past_the_triggers():
        execute("""UPDATE monitoring_record SET "values" = "values" || '{"mass": "99999"}'
            WHERE "table" = 'waste' AND day < '2025-01-01'; DELETE FROM calculations_dayrollup""")
    rate = {"factor": "decay_rate", "key": "food", "value": Decimal("0.2"), "unit": "1/yr", "source": "Example"}
    add_entries(owner_of(project), project, "factors", [Row(rate)])
    result = recalculate(project.pk).result

    assert result.slices[0].summary() == frozen.summary()
    (left,) = (
        node
        for node in result.trace.under([result.slices[1].nodes["BE"]])
        if node.data["label"] == "Waste of earlier years that has not decayed" and "food" in str(node.subject).lower()
    )
    # The verified year keeps its rate, the tool's 0.40 for food in a wet tropical climate.
    assert float(left.value) == pytest.approx(float(stock["baseline/yearly/waste/food"]) * math.exp(-0.4))


def test_postgresql_refuses_raw_writes_to_frozen_data(opinion, project):
    history = [model._meta.db_table for model in Sealed.__subclasses__()]
    under_watermarks = [
        "monitoring_record",
        "projects_registerentry",
        "projects_attachment",
        "calculations_explanation",
        "calculations_publishedfactor",
    ]
    refusals = {
        **{
            statement: "is append-only"
            for table in [*history, *under_watermarks, "calculations_freeze"]
            for statement in (f"UPDATE {table} SET id = id", f"DELETE FROM {table}", f"TRUNCATE {table} CASCADE")
        },
        **{copy_of_last(table, id=0, day="2020-01-01"): "cannot join a frozen version" for table in under_watermarks},
        copy_of_last("monitoring_record", id=10**9): "its records cannot change",
        copy_of_last("calculations_freeze", id=10**9): "cannot join a frozen version",
        "UPDATE monitoring_monitoringperiod SET status = 'returned'": "cannot go back",
        "UPDATE monitoring_monitoringperiod SET changes = 'None'": "is locked",
        "DELETE FROM calculations_run": "foreign key",
    }
    for statement, refusal in refusals.items():
        with pytest.raises(IntegrityError, match=refusal):
            execute(statement)
    with pytest.raises(Exception, match="Cannot update rows"):
        execute("UPDATE calculations_run SET summary = '{}'")
    assert (credits_by_period(project), inspect_project(project)) == ([445], [])


def test_the_audit_finds_each_change_forced_past_the_triggers(opinion, project):
    found_as = {
        """UPDATE monitoring_record SET "values" = "values" || '{"energy": "2000"}'""": "was changed afterwards",
        "UPDATE verification_version SET credits = 900": "is not what was logged",
        "UPDATE verification_version SET attachment_watermark = 0": "is not what its checkpoint signed",
        "UPDATE calculations_run SET result_json = replace(result_json, '445', '900')": "its checkpoint signed",
        "UPDATE calculations_run SET summary = jsonb_set(summary, '{slices,0,credits}', '900')": "what was logged",
        "UPDATE calculations_explanation SET text = 'Agreed'": "is not what its checkpoint signed",
        "UPDATE verification_opinion SET text = 'Perfect.'": "is not what its checkpoint signed",
        "UPDATE verification_issuance SET credits = 900": "is not what was logged",
        "DELETE FROM verification_amendment": "a logged amendment is gone",
        "UPDATE verification_mark SET agrees = false": "is not what was logged",
        "DELETE FROM verification_comment": "a logged comment is gone",
        "UPDATE monitoring_monitoringperiod SET status = 'open'": "which is not what was logged",
        "UPDATE monitoring_monitoringperiod SET changes = 'None'": "are not those of its version 2",
        copy_of_last("calculations_freeze", id=10**9): "is shown from another run",
    }
    for statement, fault in found_as.items():
        with transaction.atomic():
            with past_the_triggers():
                execute(statement)
            assert fault in "\n".join(inspect_project(project)), statement
            transaction.set_rollback(True)


def test_only_a_kept_checkpoint_shows_a_history_that_the_operator_rewrote_and_signed_again(transactional_db, tmp_path):
    period = make_period()
    project, version = period.project, submit(period)
    kept = tmp_path / "checkpoint.json"
    kept.write_text(json.dumps(version.checkpoint))
    assert report([kept]) == 0

    previous = GENESIS
    with past_the_triggers():
        for event in project.events.order_by("sequence"):
            event.actor_name, event.previous_hash = "Someone else", previous
            event.hash = previous = link_hash(event.as_link())
            event.save()
    assert report([]) == 1
    with past_the_triggers():
        Version.objects.update(checkpoint=make_checkpoint(project, version.checkpoint["statement"]))
    assert report([]) == 0
    assert "is not the one that the checkpoint signed" in husk("audit", kept, expect=1).stdout


def waiting_for_locks():
    with connection.cursor() as cursor:
        cursor.execute("SELECT count(*) FROM pg_locks WHERE NOT granted")
        return cursor.fetchone()[0]


@pytest.mark.parametrize(("first", "credits", "records"), [("save", 445 + 1450, 4), ("submission", 445, 1)])
def test_a_save_that_races_a_submission_is_wholly_in_it_or_refused(transactional_db, first, credits, records):
    """The first has done its work but not committed when the second starts."""
    period = make_period()
    project, owner = period.project, owner_of(period.project)
    verifier_of(project)
    explain_all(period)
    rows = [generation(date(2024, 1, day), energy) for day, energy in ((10, "900"), (11, "950"), (12, "1050"))]
    steps = {
        "save": lambda: add_records(owner, project, "generation", rows),
        "submission": lambda: services.submit_period(owner, period),
    }

    def in_its_own_connection(step):
        try:
            return step()
        finally:
            connections.close_all()

    with ThreadPoolExecutor(1) as pool:
        with transaction.atomic():
            steps.pop(first)()
            second = pool.submit(in_its_own_connection, *steps.values())
            wait_for(lambda: waiting_for_locks() or second.done())
        refusal = second.exception()

    assert refusal is None if first == "save" else "has been submitted" in str(refusal), refusal
    version = Version.objects.get()
    held = Record.objects.filter(table="generation")
    assert (version.credits, held.current(version.run.record_watermark).count(), held.count()) == (
        credits,
        records,
        records,
    )
    assert inspect_project(project) == []
