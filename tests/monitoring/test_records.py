from datetime import date
from decimal import Decimal

import pytest
from django.core.exceptions import PermissionDenied

from methodologies.engine.errors import InputError
from methodologies.engine.tables import Row
from monitoring.models import LogDay, Record
from monitoring.selectors.records import log_rows, records_of, watermarks_of
from monitoring.services.records import add_records, correct_record, withdraw_record
from monitoring.services.registers import REGISTERS, add_entries
from projects.errors import Conflict
from projects.models import RegisterEntry, Role
from projects.revisions.ledger import find_table
from projects.revisions.registers import registers_of
from tests.support.factories import make_member
from tests.support.records import delivery, make_record, route


def masses(project, as_of=None):
    return [row.values["mass"] for row in log_rows(project, find_table(project, "deliveries"), as_of)]


def test_a_record_keeps_its_digits_unit_text_and_origin(plant, owner):
    entered = delivery(mass="20.500", unit="t", ticket='ใบ\t"7"\\N\n')._replace(file="a\\b.csv", line=9)
    add_records(owner, plant, "deliveries", [entered])
    (stored,) = log_rows(plant, find_table(plant, "deliveries"))
    assert stored == entered
    assert str(stored.values["mass"]) == "20.500"


def test_every_earlier_state_stays_readable(plant, owner):
    record = make_record(plant, delivery(mass="1"), "deliveries")
    first = watermarks_of(plant).records
    corrected = correct_record(owner, record, delivery(date(2024, 3, 1), mass="2"), "Misread")
    second = watermarks_of(plant).records
    withdraw_record(owner, corrected, "Not ours")
    assert [masses(plant, first), masses(plant, second), masses(plant)] == [[1], [2], []]
    events = plant.events.filter(subject=f"record:{record.pk}").order_by("sequence")
    assert [(each.action, each.reason) for each in events] == [
        ("record.added", ""),
        ("record.corrected", "Misread"),
        ("record.withdrawn", "Not ours"),
    ]
    assert (events[1].before["values"]["mass"], events[1].after["values"]["mass"]) == ("1", "2")


def test_moving_a_record_marks_both_days_and_no_other(plant, owner):
    days = [date(2024, 2, 1), date(2024, 2, 1), date(2024, 2, 2)]
    moved, _, last = add_records(owner, plant, "deliveries", [delivery(day) for day in days])
    revision = correct_record(owner, moved, delivery(date(2024, 2, 3)), "Wrong day")
    assert list(LogDay.objects.values_list("day__day", "rows", "marker")) == [
        (1, 1, revision.pk),
        (2, 1, last.pk),
        (3, 1, revision.pk),
    ]


@pytest.mark.parametrize(
    ("bad", "column"),
    [
        (delivery(mass="-1"), "mass"),
        (delivery(unit="kWh"), "mass"),
        (delivery(category="coal"), "category"),
        (delivery(date(2567, 2, 1)), "date"),
        (delivery(ticket="a\0b"), "ticket"),
        (delivery(ticket=Decimal(1)), "ticket"),
        (delivery(colour="red"), "colour"),
    ],
)
def test_one_bad_row_stores_nothing_and_is_named(plant, owner, bad, column):
    with pytest.raises(InputError) as refusal:
        add_records(owner, plant, "deliveries", [delivery(), bad._replace(line=2)])
    assert [(each.line, each.column) for each in refusal.value.problems] == [(2, column)]
    assert not Record.objects.exists()


def test_the_second_of_two_editors_gets_a_conflict(plant, owner):
    record = make_record(plant, delivery(), "deliveries")
    correct_record(owner, record, delivery(mass="5"), "First")
    with pytest.raises(Conflict, match=owner.name):
        correct_record(make_member(plant, Role.DATA_ENTRY), record, delivery(mass="6"), "Second")
    assert masses(plant) == [5]


def test_a_correction_needs_a_reason_and_a_change(plant, owner):
    record = make_record(plant, delivery(), "deliveries")
    with pytest.raises(InputError, match="Say why"):
        correct_record(owner, record, delivery(mass="5"), " ")
    with pytest.raises(InputError, match="Nothing was changed"):
        correct_record(owner, record, delivery(), "No reason")


def test_a_viewer_cannot_add(plant):
    with pytest.raises(PermissionDenied):
        add_records(make_member(plant, Role.VIEWER), plant, "deliveries", [delivery()])


def test_a_register_refuses_a_second_row_with_the_same_key_and_date(plant, owner):
    with pytest.raises(InputError, match="twice"):
        add_entries(owner, plant, "routes", [route(distance="90")])
    add_entries(owner, plant, "routes", [route(distance="90", **{"from": date(2024, 3, 1)})])
    assert [row.values["return_distance"] for row in registers_of(plant)["routes"]] == [86, 90]


def test_an_entry_that_records_name_can_be_neither_withdrawn_nor_renamed(plant, owner):
    record = make_record(plant, delivery(), "deliveries")
    entry = RegisterEntry.objects.get(table="routes")
    with pytest.raises(Conflict, match="'mills' is still named"):
        REGISTERS.withdraw(owner, entry, "Unused")
    with pytest.raises(Conflict, match="'mills' is still named"):
        REGISTERS.correct(owner, entry, route("farms"), "Renamed")
    withdraw_record(owner, record, "Not ours")
    REGISTERS.withdraw(owner, entry, "Unused")
    assert "routes" not in registers_of(plant)


def test_an_instrument_with_calibrations_stays(plant, owner):
    values = {
        "instrument": "WB1",
        "measures": "deliveries.mass",
        "permitted_error": Decimal(1),
        "interval": Decimal(24),
    }
    (scale,) = add_entries(owner, plant, "instruments", [Row(values, {"permitted_error": "%", "interval": "month"})])
    values = {"instrument": "WB1", "date": date(2024, 1, 1), "error_found": Decimal(0), "certificate": "C1"}
    add_entries(owner, plant, "calibrations", [Row(values, {"error_found": "%"})])
    with pytest.raises(Conflict, match="Calibrations"):
        REGISTERS.withdraw(owner, scale, "Sold")


def test_logs_and_registers_do_not_take_each_others_rows(plant, owner):
    with pytest.raises(InputError):
        add_records(owner, plant, "routes", [route("farms")])
    assert not records_of(plant, "routes").exists()
