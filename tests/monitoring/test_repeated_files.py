from dataclasses import replace

import pytest

from methodologies.engine.text import Message
from methodologies.reading import reader
from methodologies.reading.mapping import FileMapping
from methodologies.reading.questions import Question
from monitoring.imports.files import OpenedFile
from monitoring.models import Batch, OnConflict
from monitoring.services.registers import add_entries
from tests.monitoring.importing import load, send, stored
from tests.support.records import route

HEADER = "date,ticket,category,seller,mass [kg],second weighing\n"
MARCH = HEADER + "2024-03-01,T1,husk,Somchai,1000,990\n"
APRIL = HEADER + "2024-04-01,T2,husk,Malee,2000,1990\n"
COLUMNS = {"date": "date", "ticket": "ticket", "category": "category", "route": "seller", "mass": "mass [kg]"}


@pytest.fixture
def mapping(plant, owner):
    add_entries(owner, plant, "routes", [route("farms")])
    suggested = FileMapping.from_json(send(plant, MARCH).mapping)
    return replace(suggested, columns=COLUMNS, values={"route": {"Somchai": "mills"}})


def test_a_file_is_known_after_a_later_one_brought_a_new_seller(plant, mapping, signed_in):
    march = load(plant, MARCH, mapping=mapping).batch
    load(plant, APRIL, mapping=replace(mapping, values={"route": {"Somchai": "farms", "Malee": "farms"}}))
    again = send(plant, MARCH)
    assert again.preview["repeats"] == march.pk
    assert "imported before" in signed_in.get(again.get_absolute_url()).text


@pytest.mark.parametrize(
    "grown",
    [
        {"values": {"route": {"Somchai": "mills", "Malee": "farms"}}},
        {"skip": {"seller": ["Test load"]}},
        {"answers": {"date_order": "day_first"}},
        {"answers": {"tickets_restart": "month"}},
        {"signature": ""},
    ],
)
def test_settings_that_do_not_touch_this_file_leave_it_a_repeat(plant, mapping, grown):
    march = load(plant, MARCH, mapping=mapping).batch
    assert load(plant, MARCH, mapping=replace(mapping, **grown)).repeats == march


def test_a_stored_mapping_may_lack_newer_settings(plant, mapping, monkeypatch):
    with monkeypatch.context() as earlier_release:
        whole = FileMapping.to_json
        earlier_release.setattr(FileMapping, "to_json", lambda own: {k: v for k, v in whole(own).items() if v})
        load(plant, MARCH, mapping=mapping)
    assert "answers" not in Batch.objects.get().mapping
    assert load(plant, MARCH, mapping=mapping).repeats == Batch.objects.get()


@pytest.mark.parametrize(
    ("other_way", "routes", "masses"),
    [
        ({"values": {"route": {"Somchai": "farms"}}}, ["farms"], [1000]),
        (
            {"columns": COLUMNS | {"mass": "second weighing"}, "answers": {"mass_column": "second weighing"}},
            ["mills"],
            [990],
        ),
    ],
)
def test_the_same_bytes_read_another_way_are_no_repeat(plant, mapping, other_way, routes, masses):
    load(plant, MARCH, mapping=mapping)
    again = load(plant, MARCH, mapping=replace(mapping, **other_way), on_conflict=OnConflict.REPLACE)
    assert (again.repeats, stored(plant, "route"), stored(plant)) == (None, routes, masses)


@pytest.mark.parametrize(("answer", "is_repeat"), [("mass [kg]", True), ("second weighing", False)])
def test_a_question_that_was_not_asked_then_is_judged_by_the_stored_rows(
    plant, mapping, monkeypatch, answer, is_repeat
):
    load(plant, MARCH, mapping=mapping)

    def asking(layout, table, given):
        return [] if "mass_column" in given.answers else [Question("mass_column", Message("Which?"), {}, "scale.csv")]

    monkeypatch.setattr(reader, "header_questions", asking)
    answered = replace(mapping, answers={"mass_column": answer})
    file = OpenedFile(plant, plant.definition.table("deliveries"), "scale.csv", MARCH.encode(), answered)
    assert (file.earlier_batch is not None) is is_repeat
