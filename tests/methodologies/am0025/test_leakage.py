import pytest

from methodologies.cdm_am0025.document import AM0025
from tests.methodologies.am0025.plant import TWO_YEARS, assert_terms, load, problems, readings, record, run, sample
from tests.support.calculating import codes, factor
from tests.support.worked import worked

GASIFIED = [load("gasification")]
STABLE = [record(absorption=2)]


def rdf_plant(*products, **parts):
    rows = [record(mass=mass, use=use, invoiced=invoiced) for mass, use, invoiced in products]
    return {"waste": [load("rdf")], "rdf": rows, "rdf_composition": sample(plastics=100), "rdf_tests": STABLE, **parts}


@worked(AM0025, 28, 29)
def test_each_row_of_trips_is_multiplied_out_before_the_sum():
    trips = [
        record(trips=100, extra_distance=20, fuel_use="0.25", fuel="diesel"),
        record(trips=10, extra_distance=100, fuel_use="0.5", fuel="diesel"),
    ]
    assert_terms(run(trips=trips), L_t=3, LE=3, ER=797)  # 1,000 L x 40 MJ x 0.075 t/GJ
    by_mass = [factor("fuel_ncv", "45 MJ/kg", "diesel"), factor("fuel_density", "0.8 kg/L", "diesel")]
    assert_terms(run(trips=trips, factors=by_mass), L_t="2.7")


@worked(AM0025, 30)
def test_composted_residue_leaks_nitrous_oxide_and_its_deficient_share_of_methane():
    plant = {"waste": GASIFIED, "residues": [record(waste_type="food", mass=100, fate="composted")]}
    assert_terms(run(**plant, residue_oxygen=readings(9, 10, 11, 12)), L_r="26.29")  # 1.29 + 100 x 1/4
    assert "Oxygen in composted residue" in problems(**plant)


def test_landfilled_residue_decays_for_years_with_no_model_correction():
    plant = {"waste": GASIFIED, "residues": [record(waste_type="food", mass=100, fate="landfill")]}
    assert_terms(run(**plant, periods=TWO_YEARS, factors=[factor("swds_phi", "0.9")]), L_r=[100, 50], MB=[720, 360])
    assert_terms(run(**plant, options={"residue_landfill": "semi_aerobic"}), L_r=50, MB=800)


@pytest.mark.parametrize(("use", "leakage"), [("soil", 0), ("landfill", 80), ("stored", 80), (None, 80)])
def test_compost_counts_as_landfilled_unless_it_goes_to_soil(use, leakage):
    result = run(compost=[record(mass=100, end_use=use), record(mass=50, end_use="soil")])
    assert_terms(result, L_r=leakage)
    assert ("compost-fate-unknown" in codes(result)) == (use in ("stored", None))


def test_landfilled_compost_decays_by_its_own_factors_if_it_has_any():
    factors = [factor("doc", "0.1", "compost"), factor("decay_rate", "0.1 1/yr", "compost")]
    assert_terms(run(compost=[record(mass=100, end_use="landfill")], factors=factors), L_r="9.516258")


@worked(AM0025, 31, 32)
@pytest.mark.parametrize(("carbon", "leakage"), [("4.9", "53.9"), ("5", 55), ("5.1", 67), ("8", 415)])
def test_ash_carbon_above_5_per_cent_counts_as_methane(carbon, leakage):
    # 15 t of carbon give 55 t of CO2, and each tonne beyond them 16/12 x 30 = 40.
    assert_terms(run(waste=[load("incineration")], ash=[record(mass=300, carbon=carbon)]), L_i=leakage)


def test_ash_carbon_is_weighted_by_mass_and_applied_to_untested_loads():
    ash = [record(mass=90, carbon="0.5"), record(mass=10, carbon="1.5"), record(mass=50)]
    result = run(waste=[load("incineration")], ash=ash)
    assert_terms(result, L_i="3.3")  # 150 t x 0.6% x 44/12
    assert result.slices[0].applicable


def test_rdf_sold_as_fuel_leaks_its_fossil_carbon_and_stack_gases():
    plant = rdf_plant((100, "fuel_off_site", True))
    assert_terms(run(**plant), L_s="277.466", PE_r=0)  # 275 + 1.8 x 1.37
    tested = [record(process="rdf_off_site", volume=1_000_000, n2o=10, ch4=0)]
    assert_terms(run(**plant, options={"stack_emissions": "measured"}, stack=tested), L_s=278)
    assert_terms(run(**plant, options={"stack_emissions": "measured"}), L_s="277.466")


@pytest.mark.parametrize(("use", "leakage"), [("furniture", 275), ("material", 0)])
def test_rdf_in_goods_leaks_its_fossil_carbon_unless_they_are_never_burned(use, leakage):
    assert_terms(run(**rdf_plant((100, use, True))), L_s=leakage)


@worked(AM0025, 33, 34, 35)
@pytest.mark.parametrize("unaccounted", [("material", False), ("material", None), ("landfill", True)])
def test_rdf_with_no_invoice_gives_back_its_share_of_the_methane_year_after_year(unaccounted):
    plant = rdf_plant((300, "material", True), (100, *unaccounted), periods=TWO_YEARS)
    assert_terms(run(**plant), L_s=[200, 100])


def test_all_rdf_sold_is_unaccounted_for_without_an_absorption_test():
    assert_terms(run(**rdf_plant((400, "material", True), rdf_tests=[])), L_s=800)


def test_waste_made_into_rdf_needs_a_record_of_the_rdf():
    assert "RDF produced" in problems(waste=[load("rdf")])


def test_a_slice_that_made_no_rdf_takes_its_periods_unaccounted_share():
    # All is sold untested, so the 800 tCO2e of 2023 go back, and 182/366 of the 400 that follow in 2024.
    made = [record("2023-12-31", mass=0, use="material"), record("2024-01-31", mass=400, use="material")]
    plant = {"periods": [("2023-01-01", "2024-06-30")], "waste": [load("rdf")]}
    assert_terms(run(**plant, rdf=made), L_s=[800, "198.907104"])
    assert "weighs nothing" in problems(**plant, rdf=made[:1])


@pytest.mark.parametrize(
    ("table", "cells", "stops"),
    [
        ("residues", {"waste_type": "food", "fate": "landfill"}, True),
        ("residues", {"waste_type": "food", "fate": "composted"}, True),
        ("compost", {"end_use": "landfill"}, True),
        ("compost", {"end_use": "soil"}, False),
    ],
)
def test_what_is_left_to_decay_between_periods_stops_the_later_one(table, cells, stops):
    periods = [("2023-01-01", "2023-06-30"), ("2024-01-01", "2024-12-31")]
    found = problems(periods=periods, **{table: [record("2023-09-01", mass=100, **cells)]})
    assert "outside every monitoring period" in found if stops else not found
