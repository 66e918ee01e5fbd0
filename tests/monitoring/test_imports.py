from datetime import date
from decimal import Decimal

import pytest

from methodologies.engine.errors import InputError
from monitoring.models import Batch, OnConflict, PeriodStatus, Record
from monitoring.selectors.records import log_rows, records_of, watermarks_of
from monitoring.services.batches import withdraw_batch
from monitoring.services.imports import import_file
from monitoring.services.records import correct_record
from projects.errors import Conflict
from projects.models import RegisterEntry
from projects.revisions.registers import registers_of
from projects.revisions.seals import check_seals
from tests.support.records import delivery, make_record

HEADER = "date,ticket,category,route,mass [kg],moisture [%]\n"
FIRST = HEADER + "2024-02-01,T1,husk,mills,1000,10\n2024-02-02,T2,husk,,2000,\n"
OVERLAPPING = HEADER + "2024-02-01,T1,husk,mills,1000.0,10\n2024-02-03,T2,husk,,2500,\n2024-02-04,T3,husk,,3000,\n"


@pytest.fixture
def load(plant, owner):
    def load(text, table="deliveries", **settings):
        return import_file(owner, plant, table, "scale.csv", text.encode(), **settings)

    return load


def masses(project, as_of=None):
    return [row.values["mass"] for row in log_rows(project, project.definition.table("deliveries"), as_of)]


def test_a_batch_keeps_its_file_and_rows_under_one_event(plant, load):
    batch = load(FIRST).batch
    assert [(each.file, each.line, each.batch_id) for each in Record.objects.order_by("id")] == [
        ("scale.csv", 2, batch.pk),
        ("scale.csv", 3, batch.pk),
    ]
    assert batch.evidence.open().read() == FIRST.encode()
    assert plant.events.get(action="batch.imported").after["seal"]["count"] == 2


def test_awkward_text_survives_the_quick_path_and_its_seal(plant, load):
    tickets = ['a\\b"c', "null", 'x,\n  ,"ticket":null', "ตั๋ว\\N"]
    quoted = (ticket.replace('"', '""') for ticket in tickets)
    load(HEADER + "".join(f'2024-02-01,"{ticket}",husk,,1.50,\n' for ticket in quoted))
    stored = [each.values for each in Record.objects.order_by("id")]
    assert [" ".join(each["ticket"].split()) for each in stored] == [" ".join(each.split()) for each in tickets]
    assert stored[0] == {"date": "2024-02-01", "ticket": tickets[0], "category": "husk", "mass": "1.50"}
    assert list(check_seals(plant, Record)) == []


def test_a_bad_last_row_stores_nothing(plant, load):
    events = plant.events.count()
    with pytest.raises(InputError, match=r"scale\.csv, row 5004, column mass"):
        load(FIRST + "2024-02-05,,husk,,5,\n" * 5000 + "2024-02-05,,husk,,-5,\n")
    assert (Record.objects.count(), Batch.objects.count(), plant.evidence.count()) == (0, 0, 0)
    assert plant.events.count() == events


def test_a_repeated_file_adds_nothing_even_after_a_correction(plant, owner, load):
    first = load(FIRST).batch
    correct_record(owner, Record.objects.earliest("id"), delivery(date(2024, 3, 1), "7"), "Wrong month")
    assert load(FIRST).repeats == first
    assert masses(plant) == [2000, 7]


def test_the_same_rows_in_other_units_add_nothing(plant, load):
    load(FIRST)
    again = load("date,category,route,mass [t],moisture [%]\n2024-02-02,husk,,2,\n2024-02-01,husk,mills,1.0,10\n")
    assert (again.batch, again.equal) == (None, 2)


def test_two_equal_loads_without_tickets_are_two_records(plant, load):
    line = "2024-02-01,,husk,,1000,\n"
    load(HEADER + line)
    assert load(HEADER + line * 2).added == 1


@pytest.mark.parametrize(
    ("way", "expected"),
    [
        (OnConflict.KEEP, [1000, 2000, 3000]),
        (OnConflict.REPLACE, [1000, 2500, 3000]),
        (OnConflict.ADD, [1000, 2000, 2500, 3000]),
    ],
)
def test_the_user_settles_a_conflict(plant, load, way, expected):
    load(FIRST)
    with pytest.raises(Conflict):
        load(OVERLAPPING)
    assert masses(plant) == [1000, 2000]
    imported = load(OVERLAPPING, on_conflict=way)
    assert (imported.equal, imported.conflicting, masses(plant)) == (1, 1, expected)


def test_withdrawing_a_batch_takes_its_rows_out_and_restores_what_it_replaced(plant, owner, load):
    load(FIRST)
    batch = load(OVERLAPPING, on_conflict=OnConflict.REPLACE).batch
    correct_record(
        owner, records_of(plant, "deliveries").get(values__ticket="T3"), delivery(date(2024, 5, 1), "9"), "x"
    )
    before = watermarks_of(plant).records
    withdraw_batch(owner, batch, "Wrong file")
    assert (masses(plant), masses(plant, before)) == ([1000, 2000], [1000, 2500, 9])
    assert list(check_seals(plant, Record)) == []
    with pytest.raises(Conflict):
        withdraw_batch(owner, batch, "Again")
    assert load(OVERLAPPING, on_conflict=OnConflict.KEEP).added == 1


@pytest.mark.parametrize(("order", "between"), [((1, 0), 20), ((0, 1), 30)])
def test_no_value_of_a_withdrawn_import_stays_or_comes_back(plant, owner, load, order, between):
    line = HEADER + "2024-02-01,T1,husk,,{},\n"
    load(line.format(10))
    batches = [load(line.format(mass), on_conflict=OnConflict.REPLACE).batch for mass in (20, 30)]
    for index, expected in zip(order, (between, 10), strict=True):
        withdraw_batch(owner, batches[index], "Wrong file")
        assert masses(plant) == [expected]


def test_withdrawing_a_batch_leaves_a_later_correction_of_a_row_that_it_replaced(plant, owner, load):
    load(FIRST)
    batch = load(OVERLAPPING, on_conflict=OnConflict.REPLACE).batch
    correct_record(owner, records_of(plant, "deliveries").get(values__ticket="T2"), delivery(mass="9"), "Reweighed")
    withdraw_batch(owner, batch, "Wrong file")
    assert masses(plant) == [1000, 9]


def test_a_running_file_may_repeat_a_locked_period_but_not_change_it(plant, owner, load):
    batch = load(FIRST).batch
    plant.periods.update(status=PeriodStatus.SUBMITTED)
    assert load(FIRST + "2024-07-01,T9,husk,,1,\n").added == 1
    with pytest.raises(InputError, match=r"row 2.*has been submitted"):
        load(HEADER + "2024-03-01,T8,husk,,1,\n")
    with pytest.raises(Conflict, match="has been submitted"):
        withdraw_batch(owner, batch, "Too late")


def test_a_register_is_imported_by_its_key(plant, owner, load):
    routes = "route,purpose,return_distance [km],vehicle\nmills,residue,90,heavy\nfarms,residue,30,light\n"
    with pytest.raises(InputError, match="twice"):
        load(routes + "farms,residue,31,light\n", "routes", on_conflict=OnConflict.REPLACE)
    batch = load(routes, "routes", on_conflict=OnConflict.REPLACE).batch
    assert [row.values["return_distance"] for row in registers_of(plant)["routes"]] == [90, 30]
    withdraw_batch(owner, batch, "Old survey")
    assert [row.values["return_distance"] for row in registers_of(plant)["routes"]] == [Decimal(86)]
    assert list(check_seals(plant, RegisterEntry)) == []


def test_a_batch_of_entries_that_records_name_cannot_be_withdrawn(plant, owner, load):
    batch = load("route,purpose,return_distance [km],vehicle\nfarms,residue,30,light\n", "routes").batch
    make_record(plant, delivery(route="farms"), "deliveries")
    with pytest.raises(Conflict, match="'farms' is still named"):
        withdraw_batch(owner, batch, "Unused")


def test_an_ambiguous_file_is_refused_with_its_question(load):
    with pytest.raises(InputError, match="set ton to one of"):
        load("date,category,mass [ton]\n2024-02-01,husk,5\n")


def test_a_months_fuel_in_another_unit_is_a_conflict_and_not_more_fuel(load):
    header = "date,activity,fuel,quantity,unit\n"
    load(header + "2024-01-31,plant,diesel,1000,L\n", "fuel")
    with pytest.raises(Conflict):
        load(header + "2024-01-31,plant,diesel,840,kg\n", "fuel")
