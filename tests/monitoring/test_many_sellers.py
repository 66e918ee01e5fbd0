from dataclasses import replace

import pytest

from methodologies.reading.mapping import FileMapping
from monitoring.forms.meanings import Meanings
from monitoring.services.registers import add_entries
from monitoring.services.uploads import revise_upload
from tests.monitoring.importing import TICKETS, send, submit
from tests.support.records import route


def export(sellers):
    return TICKETS + "".join(f"2024-02-01,T{at},husk,{seller},1000\n" for at, seller in enumerate(sellers))


@pytest.fixture
def upload(plant, owner):
    add_entries(owner, plant, "routes", [route("skip"), *(route(f"rice-mill-{number}") for number in range(318))])
    return send(plant, export(["<i>Somchai", *(f"Rice Mill {number} Co. Ltd" for number in range(1, 80))]))


def test_the_page_lists_the_routes_once_and_applies_no_suggestion(upload, signed_in):
    page = signed_in.get(upload.get_absolute_url()).text
    assert len(page.encode()) < 150_000
    assert page.count("<option") < 1000
    assert "Use “rice-mill-79”" in page
    assert "<i>" not in page
    submit(signed_in, upload)
    assert (upload.mapping["values"], len(upload.preview["unknown"]["route"])) == ({}, 80)


def test_a_meaning_is_typed_ticked_or_sent_as_a_drop_down_sent_it(upload, signed_in):
    typed = ["mills", "=rice-mill-7", "RICE-MILL-8", "skip", "Leave these rows out", "=", "=skip"]
    ticked = {"nearest.value.route.1": "=rice-mill-1", "nearest.value.route.9": "=rice-mill-9"}
    submit(signed_in, upload, {f"value.route.{index}": text for index, text in enumerate(typed)} | ticked)
    submit(signed_in, upload)
    expected = {1: "rice-mill-7", 2: "rice-mill-8", 5: "", 6: "skip", 9: "rice-mill-9"}
    sellers = {f"Rice Mill {number} Co. Ltd": meaning for number, meaning in expected.items()}
    assert upload.mapping["values"]["route"] == {"<i>Somchai": "mills", **sellers}
    assert upload.mapping["skip"] == {"route": ["Rice Mill 3 Co. Ltd", "Rice Mill 4 Co. Ltd"]}


def test_a_name_that_is_not_listed_is_refused_and_nothing_typed_is_lost(upload, signed_in):
    sent = {"value.route.0": "nowhere", "value.route.1": "mills", "nearest.value.route.2": "=rice-mill-2"}
    response = submit(signed_in, upload, sent)
    form = response.context["form"]
    assert list(form.errors) == ["value.route.0"]
    assert ('value="mills"' in str(form["value.route.1"]), "checked" in str(form["nearest.value.route.2"])) == (
        True,
        True,
    )


def test_a_seller_far_down_a_long_list_can_be_explained(plant, owner, signed_in):
    sellers = [f"Seller {number}" for number in range(450)]
    upload = send(plant, export(sellers))
    known = {"route": dict.fromkeys(sellers[:-1], "mills")}
    revise_upload(owner, upload, replace(FileMapping.from_json(upload.mapping), values=known))
    submit(signed_in, upload, {"value.route.200": "mills"})
    assert upload.is_ready


@pytest.mark.parametrize(
    ("text", "nearest"),
    [
        ("หจก. โรงสีสมชาย", "=โรงสีสมชาย"),
        ("Nort farms", "=north-farms"),
        ("Yard 012", "=yard-12"),
        ("Malee Trading Co", "=yard-13"),
        ("Yard 14", None),
        ("Yard", None),
        ("Bangkok Steel", None),
    ],
)
def test_only_a_clearly_nearest_name_is_suggested(text, nearest):
    names = ["โรงสีสมชาย", "โรงสีสมหมาย", "north-farms", "south-farms", "yard-12", "yard-13"]
    meanings = Meanings({name: name for name in names}, {"Malee Trading": "yard-13"}, may_be_blank=True)
    assert meanings.nearest(text) == nearest
