from datetime import date, timedelta

import pytest
from django.urls import reverse

from monitoring.selectors.records import watermarks_of
from monitoring.services.records import add_records
from projects.errors import Conflict
from projects.revisions.ledger import Doubles
from tests.monitoring.importing import load, send, stored
from tests.support.factories import make_user
from tests.support.figures import CASES, load_case
from tests.support.records import generation, make_record


def monthly(*lines):
    return "date,energy [MWh]\n" + "".join(f"2024-{line}\n" for line in lines)


def energy(plant):
    return stored(plant, "energy", "generation")


@pytest.fixture
def quarter(plant):
    load(plant, monthly("01-31,100", "02-29,110", "03-31,120"), "generation")


@pytest.mark.parametrize(
    "lines",
    [
        ("01-01,100", "02-01,110", "03-01,120"),
        ("02-01,100", "03-01,110", "04-01,120"),
        ("01-01,101", "02-01,111", "03-01,121"),
        ("02-01,101", "03-01,111", "04-01,121"),
        ("01-25,100", "02-25,110", "03-25,120"),
    ],
)
def test_the_same_months_under_other_dates_conflict_month_by_month(plant, quarter, lines):
    preview = send(plant, monthly(*lines), "generation").preview
    assert (preview["conflicting"], preview["added"]) == (3, 0)
    load(plant, monthly(*lines), "generation", on_conflict="replace")
    assert energy(plant) == [int(line[6:]) for line in lines]


def test_a_further_month_in_such_a_file_is_new(plant, quarter):
    load(plant, monthly("02-01,110", "03-01,120", "04-01,130"), "generation", on_conflict="keep")
    assert energy(plant) == [100, 110, 120, 130]


@pytest.mark.parametrize(("held", "new"), [("01-01", "01-31"), ("02-01", "01-31"), ("01-31", "02-01")])
def test_a_single_total_is_not_copied_to_the_months_other_end(plant, held, new):
    load(plant, monthly(f"{held},100"), "generation")
    with pytest.raises(Conflict):
        load(plant, monthly(f"{new},100"), "generation")
    with pytest.raises(Conflict):
        make_record(plant, generation(date.fromisoformat(f"2024-{new}")))


@pytest.mark.parametrize(
    "text",
    [
        monthly("04-30,120"),
        monthly(*(f"04-{day:02},4" for day in range(1, 31))),
        "from,date,energy [MWh]\n2024-04-01,2024-04-01,120\n",
        "date,energy [MWh],use\n2024-03-01,120,own\n",
    ],
    ids=["next month", "daily from now on", "a bill", "another series"],
)
def test_further_records_are_not_asked_about(plant, quarter, text):
    assert send(plant, text, "generation").is_ready


@pytest.mark.parametrize(("step", "amount"), [(1, "4"), (7, "28")])
def test_a_daily_or_weekly_log_goes_on_one_record_at_a_time(plant, owner, quarter, step, amount):
    for number in range(1, 36 // step + 1):
        row = generation(date(2024, 3, 31) + timedelta(number * step), amount)
        add_records(owner, plant, "generation", [row], stop=Doubles.ALL)
    assert len(energy(plant)) == 3 + 36 // step


def test_purchases_of_fuel_are_further_records_but_its_totals_are_not_copied(plant):
    def fuel(*lines):
        return "date,quantity,activity,fuel,unit\n" + "".join(f"2024-{line},plant,diesel,L\n" for line in lines)

    for line in ("01-10,200", "01-20,200", "03-01,500", "03-31,300", "05-31,900", "05-12,50"):
        load(plant, fuel(line), "fuel")
    with pytest.raises(Conflict):
        load(plant, fuel("05-01,900"), "fuel")


@pytest.mark.parametrize("day", ["2024-03-01", "2024-04-01", "2024-03-31", "2024-03-20"])
def test_the_form_keeps_what_was_typed_and_takes_a_confirmation(plant, quarter, signed_in, day):
    page, typed = reverse("monitoring:add", args=[plant.pk, "generation"]), {"date": day, "energy": "119.5"}
    assert "further_records" not in signed_in.get(page).text
    stopped = signed_in.post(page, typed | {"energy.unit": "MWh"}).text
    assert all(part in stopped for part in ("31 Mar 2024", 'value="119.5"', 'name="further_records"'))
    assert len(energy(plant)) == 3
    signed_in.post(page, typed | {"energy.unit": "MWh", "further_records": "on"})
    assert len(energy(plant)) == 4
    assert plant.events.latest("sequence").after["further"] == 1


def test_the_grid_marks_the_line_and_takes_a_confirmation(plant, quarter, signed_in):
    page = reverse("monitoring:grid", args=[plant.pk, "generation"])
    lines = {"revision": ["", ""], "cell.date": ["2024-04-30", "2024-02-01"], "cell.energy": ["130", "110"]}
    lines |= {"cell.energy.unit": ["MWh", "MWh"], "seen_up_to": watermarks_of(plant).records}
    stopped = signed_in.post(page, lines)
    assert [bool(line.errors) for line in stopped.context["form"].lines] == [False, True]
    assert ('value="130"' in stopped.text, len(energy(plant))) == (True, 3)
    signed_in.post(page, lines | {"further_records": "on"})
    assert len(energy(plant)) == 5


@pytest.mark.parametrize("days_later", [0, 1], ids=["that month", "the next"])
@pytest.mark.parametrize("table", ["generation", "electricity", "fuel"])
def test_a_plants_monthly_file_dated_the_first_adds_nothing(db, table, days_later):
    project = load_case("tver-power", make_user())
    header, *lines = (CASES / "tver-power" / f"{table}.csv").read_text().splitlines()
    moved = [f"{(date.fromisoformat(line[:10]) + timedelta(days_later)).replace(day=1)}{line[10:]}" for line in lines]
    imported = load(project, "\n".join([header, *moved]), table, on_conflict="keep")
    assert (imported.added, imported.conflicting) == (0, len(lines))
