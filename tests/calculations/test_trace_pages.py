import json
import re
from datetime import date
from decimal import Decimal

import pytest
from django.template import Context, Template
from django.urls import reverse
from django.utils import translation

from calculations.links import node_url
from calculations.services import recalculate
from calculations.templatetags.formulas import formula
from methodologies.engine.calculation import calculate
from methodologies.engine.tables import Row
from methodologies.engine.text import verbatim
from methodologies.engine.trace import Trace
from methodologies.reading.folder import read_folder
from monitoring.models import PeriodStatus
from monitoring.services.periods import create_period, move_period
from monitoring.services.registers import add_entries
from projects.writes import system_change
from tests.support.factories import owner_of
from tests.support.figures import CASES, freeze, grid_factor, load_case, make_generator, publish
from tests.support.records import generation, make_record


def shown_value(page):
    return re.search(r'id="node-value">([^<]*)<', page.text)[1]


def find(run, kind):
    return next(node for node in run.result.trace.values() if node.kind == kind and node.value)


@pytest.mark.parametrize("case", sorted(path.parent.name for path in CASES.glob("*/expected.json")))
def test_the_site_shows_the_expected_figures_of_every_case(db, client, case):
    project = load_case(case)
    run = recalculate(project.pk)
    client.force_login(owner_of(project))
    page = client.get(reverse("calculations:all_results", args=[project.pk])).text
    expected = json.loads((CASES / case / "expected.json").read_text())["results"]

    for position, each in enumerate(expected):
        for term, value in {**each["values"], "credits": each["credits"]}.items():
            row = re.search(rf'<tr id="{term}".*?</tr>', page, re.DOTALL)[0]
            shown = re.findall(r">(-?[\d,.]+)</a>", row.replace("−", "-"))[position]
            assert abs(Decimal(shown.replace(",", "")) - Decimal(value)) <= Decimal("0.005001"), term
    assert f">{sum(each['credits'] for each in expected):,}<" in client.get(project.get_absolute_url()).text
    assert run.result.to_json() == calculate(read_folder(CASES / case)).to_json()

    one_of_each_sort = {node.kind: node for node in run.result.trace.values()}
    for node in one_of_each_sort.values():
        assert client.get(node_url(project.pk, node.id)).status_code == 200


def test_a_leaf_shows_the_way_down_to_it_and_opens_its_rows(project, owner, client):
    run = recalculate(project.pk)
    page = client.get(node_url(project.pk, find(run, "aggregate").id))
    path = [node.symbol for node, _url in page.context["path"]]
    assert path[:3] == ["Credits", "ER", "BE"]
    assert [node.symbol for node, _url in page.context["users"]] == path[-1:]
    assert shown_value(page) == "1,000"
    assert "1,000" in client.get(page.context["rows_url"]).text


def test_a_factor_shows_its_source_and_the_value_that_it_overrides(project, owner, client):
    publish(grid_factor("0.45", source="<i>Gazette</i>", status="second_hand"))
    page = client.get(node_url(project.pk, find(recalculate(project.pk), "factor").id))
    assert shown_value(page) == "0.5"
    for words in ("overrides", "0.45", "&lt;i&gt;Gazette", "Seen only second-hand"):
        assert words in page.text


def test_a_corrected_leaf_says_by_how_much_and_why(project, owner, client):
    meter = {
        "instrument": "M1",
        "measures": "generation.energy",
        "permitted_error": Decimal(2),
        "interval": Decimal(12),
    }
    add_entries(owner, project, "instruments", [Row(meter, {"permitted_error": "%", "interval": "month"})])
    page = client.get(node_url(project.pk, find(recalculate(project.pk), "aggregate").id))
    assert shown_value(page) == "980"
    assert "changed by -2%" in page.text


def test_links_into_a_submitted_period_lead_to_its_frozen_run(project, owner, client):
    frozen = freeze(project.periods.get())
    create_period(owner, project, date(2024, 7, 1), date(2024, 12, 31))
    later = recalculate(project.pk)
    for node_id in (find(frozen.run, "aggregate").id, later.slices[0].nodes["BE"]):
        page = client.get(node_url(project.pk, node_id), follow=True)
        assert (page.context["run"], page.context["superseded"]) == (frozen.run, False)
    assert page.context["node"].expression


def test_an_earlier_submission_stays_readable_and_is_marked(project, owner, client):
    period = project.periods.get()
    frozen = freeze(period)
    with system_change(project) as write:
        move_period(write, period, PeriodStatus.RETURNED)
    make_record(project, generation(energy="200"))
    leaf = find(recalculate(project.pk), "aggregate").id
    then, now = client.get(node_url(project.pk, leaf, frozen.run_id)), client.get(node_url(project.pk, leaf))
    assert (shown_value(then), shown_value(now)) == ("1,000", "1,200")
    assert "earlier submission" in then.text
    assert "as_of=" in then.context["rows_url"]


def test_another_project_s_run_and_an_unknown_figure_are_not_found(project, owner, client):
    other = freeze(make_generator().periods.get())
    own = recalculate(project.pk).slices[0].nodes["ER"]
    assert client.get(node_url(project.pk, own, other.run_id)).status_code == 404
    assert client.get(node_url(project.pk, "0123456789")).status_code == 404


@pytest.mark.parametrize(("language", "words"), [("en", "m if m &gt; 2 0 otherwise"), ("th", "m ถ้า m &gt; 2 0 มิฉะนั้น")])
def test_a_choice_is_worded_with_no_database(language, words):
    choice = ["if", [">", ["ref", "m"], ["number", "2", "t"]], ["ref", "m"], ["number", "0", ""]]
    trace = Trace({"m": {"symbol": "m", "value": "3", "unit": "t"}, "x": {"expression": choice}})
    with translation.override(language):
        html = Template("{% load formulas %}{% formula trace.x trace %}").render(Context({"trace": trace}))
    assert re.sub("<.*?>", "", html).split() == words.split()


@pytest.mark.parametrize(
    ("subjects", "written"), [(("<north>", "east"), "A[&lt;north&gt;] + A[east]"), (("east", "east"), "A[1] + A[2]")]
)
def test_inputs_with_one_symbol_are_told_apart(subjects, written):
    nodes = {str(n): {"symbol": "A", "subject": verbatim(each).to_json()} for n, each in enumerate(subjects)}
    trace = Trace({**nodes, "x": {"expression": ["add", ["ref", "0"], ["ref", "1"]]}})
    assert re.sub("<.*?>", "", formula(trace["x"], trace)) == written
