"""The project is credited for seven years from 1 July 2023, at 0.5 tCO2 a megawatt-hour."""

import csv
from decimal import Decimal

import pytest
from django.urls import reverse

from calculations.datasets import frozen_dataset
from calculations.estimates import yearly_estimates
from calculations.inspection import estimate_matches_log
from calculations.planning.selectors import dataset_with_plan
from calculations.planning.services import add_lines, adopt_plan, register_estimate
from calculations.selectors.readiness import readiness_of
from calculations.services import recalculate
from calculations.services.folders import create_project_from
from methodologies.reading.folder import read_zip
from tests.support.figures import freeze
from tests.support.office import named, recalculated
from tests.support.plans import generated

# For 7,300 MWh a year, or 20 a day.
YEARLY = {2023: 1840, **dict.fromkeys(range(2024, 2030), 3650), 2030: 1810}


def url(name, project, *arguments):
    return reverse(f"calculations:{name}", args=[project.pk, *arguments])


@pytest.fixture
def planned(project, owner):
    return add_lines(owner, project, [generated(7300)])[0]


def test_a_line_is_added_changed_and_removed_without_making_the_figures_stale(project, owner, client):
    run = recalculate(project.pk)
    cells = {"energy": "7,300,000", "energy.unit": "kWh", "timing": "yearly"}

    assert client.post(url("plan_add", project, "generation"), cells, follow=True).context["total"] == 25550
    line_id = project.plan_lines.get().pk
    changed = client.post(url("plan_line", project, line_id), cells | {"energy": "730000"}, follow=True)
    assert changed.context["average"] == 365
    assert "There is no plan yet" in client.post(url("plan_remove", project, line_id), follow=True).text

    actions = project.events.filter(action__startswith="plan.").order_by("sequence").values_list("action", flat=True)
    assert list(actions) == ["plan.lines_added", "plan.line_changed", "plan.line_removed"]
    assert recalculate(project.pk) == run


@pytest.mark.parametrize(
    ("cells", "field"),
    [
        ({"energy": "-5"}, "energy"),
        ({"first_year": 2026, "last_year": 2025}, "last_year"),
        ({"timing": "once"}, "first_year"),
    ],
)
def test_a_bad_line_is_refused_beside_its_field(project, owner, client, cells, field):
    sent = {"energy": "4321", "energy.unit": "MWh", "timing": "yearly"} | cells
    page = client.post(url("plan_add", project, "generation"), sent)
    assert list(page.context["form"].errors) == [field]
    assert f'value="{sent["energy"]}"' in page.text
    assert not project.plan_lines.exists()


def test_starting_from_records_scales_half_a_year_up_and_replaces_the_plan(project, planned, client):
    client.post(url("plan_start", project), {"year": 2024})

    (line,) = dataset_with_plan(project).plan
    assert line.row.values == {"energy": Decimal("2010.989011")}  # 1,000 MWh x 366 / 182 days


def test_a_year_without_records_leaves_the_plan_as_it_is(project, planned, client):
    assert "No monitoring period has" in client.post(url("plan_start", project), {"year": 2025}, follow=True).text
    assert project.plan_lines.get() == planned


def test_an_adopted_plan_is_what_the_home_compares_with_and_later_changes_do_not_move_it(
    project, owner, planned, client
):
    seen = client.get(url("estimate", project)).context["form"]["seen"].value()
    client.post(url("estimate_adopt", project), {"seen": seen})
    add_lines(owner, project, [generated(100)])
    recalculate(project.pk)

    assert yearly_estimates(project) == YEARLY
    assert "28% of the 1,815 estimated" in client.get(project.get_absolute_url()).text  # 3,650 x 182 / 366
    series = client.get(url("estimate", project)).context["comparison"]["series"]
    assert [each["values"][1] for each in series] == [3700, 3650, 500]
    assert list(estimate_matches_log(project)) == []


def test_a_plan_that_changed_after_it_was_shown_is_not_adopted(project, owner, planned, client):
    seen = client.get(url("estimate", project)).context["form"]["seen"].value()
    add_lines(owner, project, [generated(100)])

    assert "changed meanwhile" in client.post(url("estimate_adopt", project), {"seen": seen}).text
    assert yearly_estimates(project) == {}


def test_a_registered_estimate_changes_only_with_a_reason(project, owner, client):
    client.post(url("estimate_enter", project), {"2024": "๑,๒๐๐.5"})
    assert list(client.post(url("estimate_enter", project), {"2024": "900"}).context["form"].errors) == ["reason"]
    refused = client.post(url("estimate_enter", project), {"2024": "a lot", "reason": "Validated again"})
    assert list(refused.context["form"].errors) == ["2024"]
    assert yearly_estimates(project) == {2024: Decimal("1200.5")}

    client.post(url("estimate_enter", project), {"2024": "900", "reason": "Validated again"})
    assert project.events.latest("sequence").reason == "Validated again"
    assert "900" in client.get(url("estimate", project)).text


def test_an_estimate_changed_behind_the_log_is_found(project, owner):
    register_estimate(owner, project, {2024: Decimal(800)})
    project.estimates.update(reductions=8000)
    assert list(estimate_matches_log(project)) == ["the registered estimate is not what was logged"]


def test_a_large_excess_waits_for_an_explanation(project, owner):
    register_estimate(owner, project, {2024: Decimal(732)})  # 364 for the half-year in which 500 were monitored
    recalculate(project.pk)

    waiting = {each.code: str(each.message) for each in readiness_of(project, project.periods.get()).unexplained}

    assert "500 tCO₂e are more than 15% above the 364" in waiting["above-estimate"]


def test_a_submitted_period_keeps_the_estimate_of_its_day(project, owner):
    register_estimate(owner, project, {2024: Decimal(1000)})
    frozen = freeze(project.periods.get())
    register_estimate(owner, project, {2024: Decimal(2000)}, "Validated again")
    assert frozen_dataset(frozen).setup.estimate == {2024: 1000}


def test_plan_and_estimate_survive_export_and_import(project, owner, planned, client):
    add_lines(owner, project, [generated("0", first_year=2025, once=True)])
    adopt_plan(owner, project)

    exported = client.get(reverse("monitoring:export_project", args=[project.pk]))
    copy = create_project_from(owner, read_zip(exported.getvalue()))

    assert yearly_estimates(copy) == YEARLY
    assert dataset_with_plan(copy).plan == [generated(7300), generated(0, first_year=2025, once=True)]


def test_the_table_for_the_design_document_has_each_year_the_total_and_the_average(project, planned, client):
    text = client.get(url("estimate_csv", project), headers={"Accept-Language": "th"}).getvalue().decode("utf-8-sig")

    rows = {first: others[1:] for first, *others in csv.reader(text.splitlines())}

    assert rows["ER"] == [*map(str, YEARLY.values()), "25550", "3650"]
    assert next(iter(rows.values()))[1] == "2567"


def test_libreoffice_gets_the_estimate_from_the_workbook_s_formulas(project, planned, client, tmp_path):
    sent = client.get(reverse("plan_workbook", args=[project.pk])).getvalue()

    workbook = recalculated({"plan": sent}, tmp_path)["plan"]

    assert [named(workbook, f"ER_{n}") for n in range(1, 9)] == pytest.approx(list(YEARLY.values()))


def test_an_incomplete_plan_is_neither_exported_nor_adopted(project, owner, client):
    add_lines(owner, project, [generated(7300, last_year=2025)])

    for address in (url("estimate_csv", project), reverse("plan_workbook", args=[project.pk])):
        assert "Needed before the estimate can be calculated" in client.get(address, follow=True).text
    assert "not adopted" in client.post(url("estimate_adopt", project), {"seen": "2024:3650.000"}).text
    assert yearly_estimates(project) == {}
