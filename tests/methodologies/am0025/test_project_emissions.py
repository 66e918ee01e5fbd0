import pytest

from methodologies.cdm_am0025.document import AM0025
from tests.methodologies.am0025.plant import TWO_YEARS, assert_terms, load, problems, readings, record, run, sample
from tests.support.calculating import factor, rulings
from tests.support.worked import worked

INCINERATED = [load("incineration")]
NO_STACK = [factor("stack_n2o", "0 g/t"), factor("stack_ch4", "0 g/t")]
CLEAN_ENGINE = [record(process="digestion", volume=1, n2o=0, ch4=0)]
DIGESTER = {
    "waste": [load("digestion")],
    "digester_gas": [record(volume=100_000, methane=60, leaked=2)],
    "stack": CLEAN_ENGINE,
}


@worked(AM0025, 1, 2, 3, 36)
def test_electricity_has_no_grid_losses_and_every_activity_counts():
    result = run(
        electricity=[
            record(activity="plant", energy=100),
            record(activity="irrigation", energy=20),
            record(activity="plant", energy=10, supply="captive"),
        ],
        fuel=[record(activity="plant", fuel="diesel", quantity=2000, unit="L")],
    )
    assert_terms(result, PE_elec=68, PE_fuel=6, PE=74, ER=726)  # 120 x 0.5 + 10 x 0.8; 80 GJ x 0.075


@worked(AM0025, 4, 5, 6, 7)
def test_composting_emits_nitrous_oxide_and_its_deficient_share_of_the_landfills_methane():
    result = run(
        waste=[load("composting", 250), load("incineration", 750)],
        compost=[record(mass=100, end_use="soil")],
        oxygen=readings(5, 12, 15, 18, 20),
    )
    assert_terms(result, PE_c="41.29")  # 100 x 0.000043 x 300 + 800 x 1/4 x 1/5


@pytest.mark.parametrize(("oxygen", "methane"), [("9.99", 800), ("10", 0), ("10.01", 0)])
def test_only_readings_under_10_per_cent_are_deficient(oxygen, methane):
    assert_terms(run(oxygen=readings(oxygen)), PE_c=methane)


def test_a_year_with_no_waste_takes_the_composted_share_of_all_years():
    result = run(
        periods=TWO_YEARS,
        waste=[load("composting", 250), load("incineration", 750)],
        oxygen=readings(15) + readings(5, 15, date="2024-06-30"),
    )
    assert_terms(result, PE_c=[0, 50])  # 400 x 1/4 x 1/2


def test_oxygen_readings_are_needed_only_where_waste_is_composted():
    assert "Oxygen in the compost heaps" in problems(oxygen=[])
    later = [load("composting"), load("incineration", date="2024-06-30")]
    assert_terms(run(periods=TWO_YEARS, waste=later, oxygen=readings(5)), PE_c=[800, 0])


@worked(AM0025, 8, 9)
@pytest.mark.parametrize(("factors", "leak"), [([], "193.229538"), ([factor("digester_leak", "2.8 %")], "36.069514")])
def test_a_digester_leaks_a_share_of_its_methane_by_default(factors, leak):
    # 60,000 Nm3 of methane at 101,325 x 16.04 / (8,314 x 273.15) kg/m3 are 42.939897 t.
    assert_terms(run(**DIGESTER, factors=factors), PE_a=leak)


@pytest.mark.parametrize(("option", "leak"), [("measured", 60), ("none", 0)])
def test_a_digesters_leak_may_be_measured_or_ruled_out(option, leak):
    assert_terms(run(**DIGESTER, options={"digester_leak": option}), PE_a=leak)


def test_a_digesters_gas_its_measured_leak_and_its_stack_are_never_taken_as_zero():
    digester = {"waste": [load("digestion")], "stack": CLEAN_ENGINE}
    assert "digester_gas" in problems(**digester)
    assert "leaked" in problems(
        **digester, digester_gas=[record(volume=1, methane=60)], options={"digester_leak": "measured"}
    )
    assert "stack" in problems(waste=[load("digestion")], options={"digester_leak": "none"})


@worked(AM0025, 10)
def test_a_digesters_stack_is_its_volume_times_the_mean_contents():
    stack = [
        record(process="digestion", volume=4_000_000, n2o=1, ch4=100),
        record(process="digestion", volume=1_000_000, n2o=3, ch4=300),
        record(process="digestion", volume=5_000_000),
    ]
    result = run(waste=[load("digestion")], stack=stack, options={"digester_leak": "none"})
    assert_terms(result, PE_a=66)  # 0.02 t x 300 + 2 t x 30


@worked(AM0025, 11, 12, 16)
@pytest.mark.parametrize(("treatment", "term"), [("incineration", "PE_i"), ("gasification", "PE_g")])
def test_burning_emits_fossil_carbon_by_type_and_stack_gases(treatment, term):
    factors = [factor("combustion_efficiency", "0.9"), factor("stack_conservativeness", "1.5")]
    # 200 t x 0.75 x 0.9 x 44/12 = 495, and (0.05 t x 300 + 0.1 t x 30) x 1.5 = 27.
    assert_terms(run(waste=[load(treatment)], factors=factors), **{term: 522}, PE=522)


def test_radiocarbon_tests_win_over_the_factor():
    tests = [record(waste_type="plastics", fraction=share) for share in (70, 90)]
    assert_terms(run(waste=INCINERATED, fossil_fractions=tests, factors=NO_STACK), PE_i=440)


@worked(AM0025, 14)
def test_fossil_carbon_may_come_from_the_whole_feed():
    plant = {"waste": INCINERATED, "options": {"fossil_carbon": "whole"}}
    tests = [record(material="waste", fraction=share) for share in ("10 %", "14 %")]
    assert_terms(run(**plant, fossil_carbon=tests, factors=NO_STACK), PE_i=440)
    assert_terms(run(**plant, factors=[*NO_STACK, factor("fossil_carbon", "0.09", "waste")]), PE_i=330)
    assert "fossil_carbon" in problems(**plant)


@pytest.mark.parametrize(
    ("uncertainty", "conservativeness"),
    [
        *[("9.9", 102), ("10", 102), ("10.1", 106), ("29.9", 106), ("30", 106), ("30.1", 112)],
        *[("49.9", 112), ("50", 112), ("50.1", 121), ("99.9", 121), ("100", 121), ("100.1", 137), (None, 137)],
    ],
)
def test_the_uncertainty_of_the_stack_factors_picks_their_conservativeness(uncertainty, conservativeness):
    factors = [factor("stack_n2o", "0.2 kg/t", "incineration"), factor("stack_ch4", "0 g/t")]
    factors += [factor("stack_uncertainty", f"{uncertainty} %")] if uncertainty else []
    result = run(waste=[load("incineration", 5000, waste_type="food")], factors=factors)
    assert_terms(result, PE_i=3 * conservativeness)  # a tonne of N2O
    assert ("am0025-unknown-uncertainty" in rulings(result)) == (uncertainty is None)


@worked(AM0025, 15)
def test_a_measured_stack_takes_no_conservativeness_factor():
    plant = {"waste": INCINERATED, "options": {"stack_emissions": "measured"}}
    assert_terms(run(**plant, stack=[record(process="incineration", volume=5_000_000, n2o=8, ch4=2)]), PE_i="562.3")
    assert "stack" in problems(**plant)


def test_rdf_burned_on_site_has_its_own_composition():
    plant = {"waste": [load("rdf")], "rdf": [record(mass=400, use="fuel_on_site")]}
    result = run(**plant, rdf_composition=sample(food=50, plastics=50))
    assert_terms(result, PE_r="559.864", L_s=0)  # 200 x 0.75 x 44/12 + 7.2 x 1.37
    assert "RDF composition" in problems(**plant)


@worked(AM0025, 17, 18)
def test_wastewater_is_total_volume_times_mean_demand_for_each_treatment():
    water = [
        record(volume=900, cod="4000 mg/L", treatment="deep_lagoon"),
        record(volume=100, cod="16000 mg/L", treatment="deep_lagoon"),
        record(volume=1000, cod="1000 mg/L", treatment="sea_river_lake"),
        record(volume=5000, treatment="aerobic_well_managed"),
    ]
    assert_terms(run(wastewater=water), PE_w="64.395")  # (10 x 0.8 + 1 x 0.1) x 0.265 x 30
    assert_terms(run(wastewater=water, factors=[factor("b0", "0.2 tCH4/tCOD")]), PE_w="48.6")


def test_each_activitys_wastewater_has_its_own_mean():
    water = [
        record(volume=900, cod="4000 mg/L", treatment="unknown", activity="plant"),
        record(volume=100, cod="16000 mg/L", treatment="unknown", activity="residue_processing"),
    ]
    assert_terms(run(wastewater=water), PE_w="41.34")  # 5.2 x 0.265 x 30


@pytest.mark.parametrize(("gas", "emissions"), [(None, "71.55"), (2000, "52.218"), (10_000, "18.69")])
def test_a_flare_removes_only_the_methane_that_it_is_shown_to_burn(gas, emissions):
    # Equation 17 gives 2.12 t under the cover and 0.265 t in the open.
    # 1,000 Nm3 of gas hold 0.358 t, of which 90% burns.
    water = [
        record(volume=1000, cod="10000 mg/L", treatment="deep_lagoon", flared=True),
        record(volume=1000, cod="1000 mg/L", treatment="unknown"),
    ]
    hour = record("2023-06-30T10:00", flare="enclosed", volume=gas, methane=50, minutes_out=0, in_specification=True)
    assert_terms(run(wastewater=water, flare_hours=[hour] if gas else []), PE_w=emissions)
