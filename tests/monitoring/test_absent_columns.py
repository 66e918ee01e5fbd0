from datetime import date
from decimal import Decimal

import pytest

from methodologies.engine.errors import InputError
from methodologies.engine.tables import Row
from monitoring.models import Record
from monitoring.selectors.records import records_of
from monitoring.services.records import correct_record
from projects.errors import Conflict
from projects.revisions.registers import registers_of
from tests.monitoring.importing import load, loads, send, stored, submit
from tests.support.records import delivery


@pytest.fixture
def tested_load(plant, owner):
    load(plant, loads("02-01,T1,1000"))
    row = delivery(date(2024, 2, 1), "1000", ticket="T1", moisture=Decimal(12))
    correct_record(owner, Record.objects.get(), Row(row.values, {"mass": "kg", "moisture": "%"}), "Laboratory")


@pytest.mark.parametrize("text", [loads("02-01,T1,1000.0"), "date,category,mass [t]\n2024-02-01,husk,1\n"])
def test_a_value_added_by_hand_leaves_the_row_equal(plant, tested_load, text):
    imported = load(plant, text)
    assert (imported.equal, imported.batch, stored(plant, "moisture")) == (1, None, [12])


def test_a_blank_cell_does_say_something(plant, tested_load):
    with pytest.raises(Conflict):
        load(plant, "date,ticket,category,route,mass [kg],moisture [%]\n2024-02-01,T1,husk,mills,1000,\n")


def test_a_correction_keeps_what_the_file_lacks_as_its_preview_said(plant, tested_load, signed_in):
    upload = send(plant, "date,category,mass [t]\n2024-02-01,husk,1.5\n")
    submit(signed_in, upload, {"on_conflict": "replace"})
    assert [(float(value), unit) for _label, value, unit in upload.preview["totals"]] == [(1.5, "t"), (12, "%")]
    submit(signed_in, upload, {"commit": ""})
    record = records_of(plant, "deliveries").get()
    kept = {"ticket": "T1", "route": "mills", "moisture": "12"}
    assert record.values == {"date": "2024-02-01", "category": "husk", "mass": "1.5", **kept}
    assert record.units == {"mass": "t", "moisture": "%"}


READ = "previous [kWh],present [kWh],multiplier,invoiced [kWh]", "100,300,10,1990"


@pytest.mark.parametrize(
    ("held", "given", "expected"),
    [
        (READ, ("energy [MWh]", "2"), {"previous": "100", "present": "300", "multiplier": "10", "invoiced": "1990"}),
        (READ, ("energy [MWh]", "3"), {"energy": "3", "invoiced": "1990"}),
        (READ, ("present [MWh]", "0.4"), {"previous": "0.1", "present": "0.4", "multiplier": "10", "invoiced": "1990"}),
        (("energy [kWh]", "500"), ("previous [kWh],present [kWh]", "100,300"), {"previous": "100", "present": "300"}),
    ],
)
def test_an_amount_and_its_readings_go_together(plant, held, given, expected):
    for columns, cells in (held, given):
        load(plant, f"date,{columns}\n2024-01-31,{cells}\n", "generation", on_conflict="replace")
    assert records_of(plant, "generation").get().values == {"date": "2024-01-31", **expected}


def test_a_kept_number_follows_the_rows_unit_or_stops_the_import(plant):
    load(plant, "date,activity,fuel,quantity,unit,invoiced\n2024-01-31,plant,diesel,1000,L,990\n", "fuel")
    header = "date,activity,fuel,quantity,unit\n2024-01-31,plant,diesel,"
    with pytest.raises(InputError, match="correct the row by hand"):
        load(plant, header + "840,kg\n", "fuel", on_conflict="replace")
    load(plant, header + "1.1,m3\n", "fuel", on_conflict="replace")
    assert stored(plant, "invoiced", "fuel") == [Decimal("0.99")]


def test_power_for_own_use_is_not_taken_for_power_to_the_grid(plant):
    load(plant, "date,energy [MWh],use\n2024-01-31,50,own\n", "generation")
    assert load(plant, "date,energy [MWh]\n2024-01-31,500\n", "generation").added == 1


def test_an_entry_keeps_what_the_file_lacks(plant):
    header = "instrument,measures,permitted_error [%],interval [month]"
    load(plant, f"{header},installed\nM1,generation.energy,0.5,12,2023-01-01\n", "instruments")
    load(plant, f"{header}\nM1,generation.energy,0.2,12\n", "instruments", on_conflict="replace")
    (meter,) = registers_of(plant)["instruments"]
    assert (meter.values["permitted_error"], meter.values["installed"]) == (Decimal("0.2"), date(2023, 1, 1))
