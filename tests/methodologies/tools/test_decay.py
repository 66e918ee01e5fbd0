import json
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise
from math import exp

import pytest

from methodologies.engine.calculation import calculate
from methodologies.engine.citations import Document
from methodologies.engine.columns import Key, Number
from methodologies.engine.functions import nothing
from methodologies.engine.methodology import Methodology
from methodologies.engine.tables import log
from methodologies.engine.text import Message
from methodologies.tools import decay, warming
from tests.support.calculating import dataset, factor, near, rulings, run


def _calculate(scope):
    def deposits(span):
        return {part["kind"]: part.sum("mass") for part in scope.log("waste").within(span).by("kind")}

    carbon = decay.decaying_carbon(scope, "site", deposits).values()
    correction, mcf = scope.factor("swds_phi", "wet"), decay.site_mcf(scope, "managed_anaerobic")
    methane = decay.site_methane(scope, carbon, correction=correction, mcf=mcf)
    for name in ("BE", "ER"):
        scope.term(name, lambda: decay.site_emissions([methane], scope.factor("gwp_ch4")))
    for name in ("PE", "LE"):
        scope.terms[name] = nothing(name, name, Message("None."))


LANDFILL = Methodology(
    name="landfill",
    version="1",
    title="Landfill",
    question="Landfill?",
    document=Document("Landfill"),
    status="current",
    own_tables=(log("waste", "Waste", [Key("kind", "Kind"), Number("mass", "Mass", "t")]),),
    own_terms=(),
    sources=(),
    calculate=_calculate,
    factors=(*decay.FACTORS, *warming.FACTORS),
    defaults=(decay.DEFAULTS, warming.DEFAULTS),
    options=decay.OPTIONS,
)
MONTHLY = {"decay_step": "monthly"}
PER_TONNE_OF_FOOD = 0.85 * 28 * 0.9 * 16 / 12 * 0.5 * 0.5 * 0.15


def years(count):
    return [(f"{year}-01-01", f"{year}-12-31") for year in range(2023, 2023 + count)]


def waste(day, mass, kind="food"):
    return {"date": day, "kind": kind, "mass": mass}


def baselines(**project):
    return [float(each.values["BE"]) for each in run(LANDFILL, **project).slices]


def test_the_odemis_table():
    tonnes = [268434, 269936, 271400, 273015, 274399, 276027, 277422]
    shares = {"food": "0.5112", "paper": "0.0732", "textiles": "0.2468", "garden": "0.0168"}
    rows = [
        waste(f"{2023 + n}-06-30", mass * Decimal(share), kind)
        for n, mass in enumerate(tonnes)
        for kind, share in shares.items()
    ]
    found = baselines(periods=years(7), waste=rows, options={"decay_climate": "temperate_wet"})
    assert found == pytest.approx([35309, 65991, 92759, 116238, 136898, 155196, 171453], rel=2e-4)


def test_the_ipcc_waste_model_for_food():
    own = {"swds_docf": "0.7", "swds_mcf": "0.705", "swds_ox": 0, "gwp_ch4": 1}
    factors = [
        *map(factor, own, own.values()),
        factor("swds_phi", 1, "wet"),
        factor("decay_rate", "0.185 1/yr", "food"),
    ]
    rows = [waste(end, "2300.322") for _start, end in years(5)]
    found = baselines(periods=years(5), waste=rows, factors=factors)
    assert found == pytest.approx([19.173192, 35.108114, 48.351696, 59.358494, 68.506291], abs=1e-5)


def test_the_published_first_year_of_paper():
    factors = [factor("swds_docf", "0.525"), factor("swds_mcf", "0.8")]
    assert baselines(waste=[waste("2023-06-30", "62.5", "paper")], factors=factors) == pytest.approx(
        [10.136871], abs=1e-6
    )


def test_the_slices_of_a_split_year_add_up_to_the_yearly_model():
    rows = [waste("2023-06-30", 1000), waste("2024-02-01", 300), waste("2024-09-01", 500)]
    periods = [("2023-01-01", "2024-03-31"), ("2024-04-01", "2025-12-31")]
    first = PER_TONNE_OF_FOOD * (1 - exp(-0.4))
    old = 1000 * exp(-0.4)
    expected = [1000, 300 + old * 91 / 366, 500 + old * 275 / 366, 1000 * exp(-0.8) + 800 * exp(-0.4)]
    assert baselines(periods=periods, waste=rows) == pytest.approx([first * each for each in expected])
    assert "decay-split-year" in rulings(run(LANDFILL, periods=periods, waste=rows))
    assert "decay-split-year" not in rulings(run(LANDFILL, periods=years(3), waste=rows))


def by_the_double_sum(deposits, months):
    step = 0.4 / 12
    terms = (
        mass * exp(-step * (month - start)) for month in months for start, mass in deposits.items() if start <= month
    )
    return PER_TONNE_OF_FOOD * sum(terms) * (1 - exp(-step))


ROWS = [waste("2023-02-10", 1000), waste("2023-11-10", 400), waste("2023-11-20", 200), waste("2024-05-01", 700)]
BY_MONTH = {2: 1000, 11: 600, 17: 700}


def test_the_monthly_step_is_the_double_sum_even_across_a_gap():
    periods = [*years(2), ("2025-07-01", "2025-12-31")]
    expected = [by_the_double_sum(BY_MONTH, months) for months in (range(1, 13), range(13, 25), range(31, 37))]
    assert baselines(periods=periods, waste=ROWS, options=MONTHLY) == pytest.approx(expected)


def test_the_parts_of_a_split_month_add_up():
    periods = [("2023-01-01", "2023-11-15"), ("2023-11-16", "2023-11-25"), ("2023-11-26", "2024-12-31")]
    found = baselines(periods=periods, waste=ROWS, options=MONTHLY)
    assert found[0] == pytest.approx(
        by_the_double_sum({2: 1000}, range(1, 11)) + by_the_double_sum({2: 500, 11: 400}, [11])
    )
    assert sum(found) == pytest.approx(by_the_double_sum(BY_MONTH, range(1, 25)))


@pytest.mark.parametrize("step", ["yearly", "monthly"])
def test_a_submitted_period_passes_on_its_waste_as_submitted(step):
    project = {"periods": years(2), "options": {"decay_step": step}}
    submitted = run(LANDFILL, waste=ROWS, **project)
    changed = dataset(LANDFILL, waste=[waste("2023-02-10", 9999), ROWS[-1]], **project)
    later = calculate(replace(changed, settled=submitted.slices[:1]))
    assert near(later.slices[1].values["BE"], submitted.slices[1].values["BE"], "1e-12")


def test_the_step_cannot_change_after_a_submission():
    submitted = run(LANDFILL, periods=years(2), waste=ROWS)
    changed = dataset(LANDFILL, periods=years(2), waste=ROWS, options=MONTHLY)
    assert "other step" in str(calculate(replace(changed, settled=submitted.slices[:1])).problems[0])


def test_twenty_one_years_of_months_leave_a_modest_trace():
    days = [f"{year}-{month:02}-15" for year in range(2023, 2044) for month in range(1, 13)]
    rows = [waste(day, 100, kind) for day in days for kind in ("food", "paper", "garden", "wood", "textiles")]
    trace = run(LANDFILL, periods=years(21), waste=rows, options=MONTHLY).trace
    assert len(trace) < 3500
    assert max(len(json.dumps(node.expression)) for node in trace.values()) < 1500


@pytest.mark.parametrize(("water", "mcf"), [("3 m", 0.8), ("8 m", 0.8), ("9 m", 0.9), ("11 m", 1)])
def test_a_water_table_sets_the_correction_factor(water, mcf):
    factors = [factor("swds_depth", "10 m"), factor("swds_water_table", water)]
    expected = 1000 * PER_TONNE_OF_FOOD * (1 - exp(-0.4)) * mcf
    assert baselines(waste=ROWS[:1], factors=factors) == pytest.approx([expected])


@pytest.mark.parametrize("step", ["yearly", "monthly"])
def test_a_changed_rate_applies_only_to_what_is_left(step):
    factors = [factor("decay_rate", "2 1/yr", "food"), factor("decay_rate", "0.1 1/yr", "food", 2025)]
    project = {"periods": years(4), "waste": [waste("2023-01-01", 1000)], "options": {"decay_step": step}}
    left = [1, exp(-2), exp(-4), exp(-4.1), exp(-4.2)]
    expected = [1000 * PER_TONNE_OF_FOOD * (before - after) for before, after in pairwise(left)]
    assert baselines(factors=factors, **project) == pytest.approx(expected)


def test_a_submitted_year_keeps_the_rate_at_which_it_decayed():
    project = {"periods": years(2), "waste": [waste("2023-01-01", 1000)]}
    submitted = run(LANDFILL, **project)
    changed = dataset(LANDFILL, factors=[factor("decay_rate", "0.1 1/yr", "food")], **project)
    later = calculate(replace(changed, settled=submitted.slices[:1]))
    assert float(later.slices[1].values["BE"]) == pytest.approx(1000 * PER_TONNE_OF_FOOD * exp(-0.4) * (1 - exp(-0.1)))
    assert "decay-rate-changed" in rulings(later) - rulings(submitted)
