"""Every process at once, as in a plant that combines them."""

import json
from dataclasses import replace
from datetime import date

import pytest

from methodologies.cdm_am0025 import METHODOLOGY
from methodologies.engine.calculation import calculate
from methodologies.engine.periods import Period
from methodologies.engine.result import Result
from methodologies.engine.rulings import GENERAL_RULINGS
from tests.methodologies.am0025.plant import TWO_YEARS, dataset, load, readings, record, sample
from tests.support.calculating import factor, near

DAYS = ("2023-03-15", "2023-09-15", "2024-03-15", "2024-09-15")
each_step = pytest.mark.parametrize("step", ["yearly", "monthly"])


def plant(step):
    def on_each_day(*rows):
        return [row | {"date": day} for day in DAYS for row in rows]

    return dataset(
        periods=TWO_YEARS,
        options={"decay_step": step},
        factors=[factor("adjustment_factor", "0.1"), factor("boiler_fuel_ef", "0.07 tCO2/GJ")],
        waste=on_each_day(*map(load, ["composting", "digestion", "gasification", "rdf", "incineration"])),
        composition=on_each_day(*sample(food=90, plastics=10)),
        compost=on_each_day(record(mass=200, end_use="soil"), record(mass=20, end_use="landfill")),
        oxygen=on_each_day(*readings(5, 15, 15, 15)),
        digester_gas=on_each_day(record(volume=50_000, methane=55)),
        stack=on_each_day(record(process="digestion", volume=500_000, n2o=1, ch4=200)),
        rdf=on_each_day(record(mass=100, use="fuel_on_site"), record(mass=50, use="fuel_off_site")),
        rdf_composition=on_each_day(*sample(food=70, plastics=30)),
        residues=on_each_day(*(record(waste_type="food", mass=30, fate=fate) for fate in ("composted", "landfill"))),
        residue_oxygen=on_each_day(*readings(5, 15)),
        ash=on_each_day(record(mass=150, carbon="0.6")),
        generation=on_each_day(record(energy=900)),
        heat=on_each_day(record(energy=2000)),
        electricity=on_each_day(record(activity="plant", energy=40)),
        fuel=on_each_day(record(activity="incinerator", fuel="diesel", quantity=900, unit="L")),
        wastewater=on_each_day(record(volume=300, cod="9000 mg/L", treatment="shallow_lagoon")),
        trips=on_each_day(record(trips=90, extra_distance=12, fuel_use="0.3", fuel="diesel")),
        compliance=on_each_day(record(rate=5)),
    )


@each_step
def test_every_term_counts_once_in_its_total(step):
    result = calculate(plant(step))
    assert result.complete
    assert result.trace.rulings.keys() <= {each.code for each in (*GENERAL_RULINGS, *METHODOLOGY.rulings)}
    for each in result.slices:
        assert {name for name, value in each.values.items() if not value} == {"PE_fixed"}
        for name in ("BE", "PE", "LE"):
            parts = [each.values[term.name] for term in METHODOLOGY.own_terms if term.part_of == name]
            assert near(sum(parts), each.values[name])


@each_step
def test_splitting_the_years_changes_no_total(step):
    whole = plant(step)
    halves = tuple(
        Period(date(year, *start), date(year, *end))
        for year in (2023, 2024)
        for start, end in (((1, 1), (6, 10)), ((6, 11), (12, 31)))
    )
    split = calculate(replace(whole, setup=replace(whole.setup, periods=halves)))
    results = (split, calculate(whole))
    for term in METHODOLOGY.terms:
        assert near(*(sum(each.values[term] for each in result.slices) for result in results)), term


@each_step
def test_submitting_a_period_changes_no_later_figure(step):
    live = calculate(plant(step))
    frozen = Result.from_json(json.loads(json.dumps(live.to_json()))).slices[:1]
    later = calculate(replace(plant(step), settled=frozen)).slices[1]
    assert all(near(later.values[term], value) for term, value in live.slices[1].values.items())
