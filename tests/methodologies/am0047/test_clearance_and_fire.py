from dataclasses import replace

import pytest

from methodologies.cdm_am0047.document import AM0047
from methodologies.engine.calculation import calculate
from tests.methodologies.am0047.plant import (
    FACTORS,
    dated,
    exactly,
    plant,
    plant_dataset,
    steady_stratum,
    term,
)
from tests.support.calculating import YEAR_2023, codes, factor, rulings
from tests.support.worked import worked

TWO_YEARS = [YEAR_2023, ("2024-01-01", "2024-12-31")]


def cleared(**cells):
    """(10 x 1.4 - 2) x 100 ha x 0.47 x 44/12 = 2068 tCO2, if nothing is burnt."""
    before = {"above_ground_before": 10, "root_shoot": "0.4", "biomass_after": 2, "fuel_mass": 0}
    return {"stratum": "north", "area": "100 ha", "vegetation": "grassland", **before} | cells


def farm(*clearance, **changes):
    return {"strata": [steady_stratum()], "land_clearance": list(clearance), **changes}


@worked(AM0047, 22, 23, 24, 25)
@pytest.mark.parametrize(
    ("vegetation", "emissions"),
    [
        ("grassland", "2126.15"),  # 500 t x (0.00021 x 280 + 0.0023 x 25)
        ("agricultural_residues", "2111.55"),
        ("tropical_forest", "2181"),
        ("other_forest", "2163.15"),
    ],
)
def test_clearance_is_the_carbon_lost_and_the_smoke(vegetation, emissions):
    burnt = cleared(vegetation=vegetation, fuel_mass=10, combustion_factor="0.5")
    assert term("PE_CL", **farm(burnt)) == exactly(emissions)


def test_unsampled_values_take_the_side_of_fewer_credits():
    assert term("PE_CL", **farm(cleared(above_ground_before=15, biomass_after=None, fuel_mass=5))) == exactly("3677.15")


def test_more_biomass_after_planting_earns_nothing():
    result = plant(**farm(cleared(biomass_after=20)))
    assert result.slices[0].values["PE_CL"] == 0
    assert "no-biomass-gain" in rulings(result)


def test_clearance_is_charged_once_even_if_a_warming_potential_rises():
    rising = [*FACTORS, factor("gwp_ch4", "30 tCO2e/tCH4", year=2024)]
    result = plant(**farm(cleared(fuel_mass=5), periods=TWO_YEARS, factors=rising))
    assert [each.values["PE_CL"] for each in result.slices] == [exactly("2126.15"), 0]


@pytest.mark.parametrize(("submitted", "due"), [([], 2068), ([cleared(area="50 ha")], 1034), ([cleared()], 0)])
def test_clearance_entered_after_a_submission_falls_in_the_next_open_slice(submitted, due):
    frozen = plant(**farm(*submitted)).slices
    three_years = [*TWO_YEARS, ("2025-01-01", "2025-12-31")]
    result = calculate(replace(plant_dataset(**farm(cleared(), periods=three_years)), settled=frozen))
    assert [each.values["PE_CL"] for each in result.slices] == [2068 - due, due, 0]


@pytest.mark.parametrize(("fuel_mass", "warned"), [("11.9", False), (12, False), ("12.1", True)])
def test_no_more_can_burn_than_was_cleared(fuel_mass, warned):
    assert ("burnt-over-cleared" in codes(plant(**farm(cleared(fuel_mass=fuel_mass))))) == warned


@worked(AM0047, 19)
def test_every_fire_in_the_field_is_charged():
    fire = dated(
        stratum="north", area="625 rai", vegetation="agricultural_residues", fuel_mass=5, combustion_factor="0.8"
    )
    assert term("PE_FB", **farm(field_burning=[fire, fire])) == exactly("69.68")  # 800 t x (0.0196 + 0.0675)
