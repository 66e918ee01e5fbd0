from datetime import date
from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from calculations.data_calendar import calendar_of, tasks_of
from calculations.estimates import estimate_for
from calculations.selectors import standing_of
from calculations.services import recalculate
from calculations.waterfall import waterfall
from methodologies.catalogue import find_methodology
from methodologies.engine.errors import Fix
from methodologies.engine.periods import Period
from methodologies.engine.result import SliceResult
from monitoring.services.periods import create_period
from monitoring.services.records import add_records
from tests.support.factories import make_project, owner_of
from tests.support.figures import freeze, make_generator
from tests.support.records import generation, make_record

HALF_YEAR = Period(date(2024, 1, 1), date(2024, 6, 30))


def test_a_new_project_is_shown_its_first_steps(db, client):
    project = make_project()
    client.force_login(owner_of(project))
    assert reverse("monitoring:period_add", args=[project.pk]) in client.get(project.get_absolute_url()).text


def test_credits_are_compared_with_the_estimate_for_the_same_days(project, owner, client):
    project.estimates.create(year=2024, reductions=3660)
    recalculate(project.pk)
    assert "27% of the 1,820 estimated" in client.get(project.get_absolute_url()).text


def test_the_estimate_of_a_first_year_is_for_its_credited_days_only(project):
    project.estimates.create(year=2023, reductions=1840)
    assert estimate_for(project, [Period(date(2023, 7, 1), date(2023, 7, 31))]) == 310
    assert estimate_for(project, [Period(date(2023, 7, 1), date(2024, 6, 30))]) is None


def test_what_is_missing_is_named_and_never_shown_as_zero(db, client):
    project = make_generator(own_factor=None)
    recalculate(project.pk)
    client.force_login(owner_of(project))
    page = client.get(project.get_absolute_url())
    assert "There is no value of grid_ef" in page.text
    assert [total["value"] for total in page.context["totals"]][:2] == [None, 0]
    assert page.context["standing"].credits is None


def test_the_waterfall_runs_from_the_baseline_to_the_credits():
    methodology = find_methodology("tver-02-02", "01")
    values = dict.fromkeys(methodology.terms, Decimal(0))
    values |= {"BE": Decimal(100), "PE_plant": Decimal(12), "LE_BC": Decimal(3), "ER": Decimal("76.5")}
    steps = waterfall(methodology, [SliceResult(HALF_YEAR, HALF_YEAR, values, 70, Decimal(0))])
    assert [(step.kind, step.start, step.change) for step in steps] == [
        ("baseline", 0, 100),
        ("project", 100, -12),
        ("leakage", 88, -3),
        ("adjustment", 85, Decimal("-8.5")),
        ("subtotal", 0, Decimal("76.5")),
        ("adjustment", Decimal("76.5"), Decimal("-6.5")),
        ("credits", 0, 70),
    ]


def test_the_calendar_tells_missing_from_not_yet_due():
    unmet = [
        ["2024-02-01", "2024-02-29"],
        ["2024-03-01", "2024-03-31"],
        ["2024-04-01", "2024-04-30"],
        ["2024-05-01", "2024-05-31"],
    ]
    series = {"title": {"text": "Meter"}, "fix": Fix("meter").to_json(), "rows": [1, 0, 1, 0, 0, 0], "unmet": unmet}
    activity, today = (
        {"series": [series], "calibrations": [{"instrument": "M1", "due": "2024-05-02"}]},
        date(2024, 4, 30),
    )
    ((_title, months),) = calendar_of(activity, HALF_YEAR, today)
    assert [each.state for each in months] == ["present", "missing", "partial", "due", "idle", "idle"]
    assert [(task.day, task.overdue, task.more) for task in tasks_of(activity, today)] == [
        (date(2024, 2, 29), True, 1),
        (date(2024, 5, 2), False, 0),
    ]


def test_the_trend_holds_each_month_s_total(project):
    make_record(project, generation(date(2024, 3, 1), "7"))
    make_record(project, generation(date(2024, 3, 31), "5.5"))
    recalculate(project.pk)
    (trend,) = standing_of(project).in_hand.activity["trends"]
    assert (trend["unit"], trend["totals"]) == ("MWh", ["1000", None, "12.5", None, None, None])


def test_a_page_that_shows_the_newest_figures_is_not_sent_again(project, owner, client):
    recalculate(project.pk)
    seen = {"Husk-Seen": standing_of(project).token}
    assert client.get(project.get_absolute_url(), headers=seen).status_code == 204
    make_record(project)
    assert client.get(project.get_absolute_url(), headers=seen).status_code == 200


def test_the_portfolio_keeps_asking_for_newer_figures(project, owner, client):
    recalculate(project.pk)
    assert f'"Husk-Seen": "{standing_of(project).token}"' in client.get(reverse("home")).text


def test_the_portfolio_lists_only_one_s_own_projects(project, owner, client):
    recalculate(project.pk)
    make_generator(name="Somebody else's")
    rows = client.get(reverse("home")).context["rows"]
    assert [(row["standing"].project, row["standing"].credits) for row in rows] == [(project, 500)]


@pytest.mark.parametrize("route", ["home", "overview", "all_results", "checks", "node"])
def test_more_rows_periods_and_projects_take_no_more_queries(project, owner, client, route):
    def queries():
        run = recalculate(project.pk)
        arguments = [project.pk, run.slices[-1].nodes["ER"]] if route == "node" else [project.pk]
        address = reverse(route) if route == "home" else reverse(f"calculations:{route}", args=arguments)
        with CaptureQueriesContext(connection) as captured:
            assert client.get(address).status_code == 200
        assert not any('"monitoring_record"' in query["sql"] for query in captured)
        return len(captured)

    few = queries()
    add_records(owner, project, "generation", [generation(date(2024, 2, 1 + day % 28)) for day in range(100)])
    for year in (2025, 2026):
        freeze(project.periods.last())
        create_period(owner, project, date(year, 1, 1), date(year, 12, 31))
        make_record(project, generation(date(year, 1, 31)))
        recalculate(make_generator(owner=owner).pk)
    assert queries() == few
