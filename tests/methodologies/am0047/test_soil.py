import pytest

from methodologies.cdm_am0047.document import AM0047
from methodologies.engine.calculation import calculate
from tests.methodologies.am0047.plant import (
    FACTORS,
    exactly,
    plant,
    plant_dataset,
    steady_stratum,
    stratum,
    term,
)
from tests.support.calculating import YEAR_2023, codes, factor, near
from tests.support.worked import worked

NO_LEACHING = {"leaching": False}
FOREST = {"project_use": "forest_plantation", "project_management": None, "project_input": None}


@worked(AM0047, 26, 27, 28, 29)
@pytest.mark.parametrize(("crediting", "years"), [("renewable", 20), ("single", 10)])
def test_the_loss_of_soil_carbon_is_spread_over_the_transition(crediting, years):
    result = plant(strata=[stratum()], options={"crediting": crediting})
    assert result.slices[0].values["PE_CO2_soil"] == exactly(1034 * 44, 12 * years)  # (32.9 - 22.56) x 100 ha
    assert "soil-carbon-loss" in codes(result, "warning")


def test_a_gain_offsets_nothing():
    gaining = steady_stratum("south", project_management="no_tillage")
    both, alone = plant(strata=[stratum(), gaining]), plant(strata=[gaining])
    assert both.slices[0].values == plant(strata=[stratum()]).slices[0].values
    assert alone.slices[0].values["PE_BC"] == 0
    assert "soil-carbon-loss" not in codes(alone)


def test_the_loss_and_its_nitrogen_stop_t_years_after_the_start():
    periods = [("2013-03-15", "2013-03-15"), YEAR_2023, ("2024-01-01", "2024-12-31")]
    _first, last, after = plant(periods=periods, strata=[stratum()], options={"crediting": "single"}).slices
    assert last.values["PE_CO2_soil"] == exactly(1034 * 44, 12 * 10 * 5)  # 73 days of 365
    assert (after.values["PE_CO2_soil"], after.values["PE_N2O_soil"]) == (0, 0)


def test_an_area_counts_from_its_own_day():
    strata = [stratum(), stratum(area="200 ha", **{"from": "2023-03-15"})]
    assert term("PE_CO2_soil", strata=strata) == exactly("341.22")  # 51.7 tC x 44/12 x (0.2 + 2 x 0.8)


@worked(AM0047, 15)
def test_converted_grassland_frees_a_fifteenth_of_its_lost_carbon_as_nitrogen():
    # 280 x 44/28 = 440 tCO2e per tonne of N2O-N, so 4.4 per tonne of N that is not leached.
    assert term("PE_N2O_soil", strata=[stratum()], options=NO_LEACHING) == exactly("227.48", 15)  # 51.7 x 4.4


def test_cropland_frees_a_tenth():
    tilled = steady_stratum(baseline_management="reduced_tillage")  # 22.56 x 0.15 / 20 x 100 = 16.92 tC
    assert term("PE_N2O_soil", strata=[tilled], options=NO_LEACHING) == exactly("7.4448")


@worked(AM0047, 30)
def test_organic_soil_loses_carbon_every_year():
    own = [*FACTORS, factor("organic_soil_carbon_ef", "18 tC/ha/yr", "tropical_moist/cropland")]
    assert term("PE_CO2_soil", strata=[stratum(soil="organic")], factors=own) == 6600


@pytest.mark.parametrize(
    ("land", "emissions"),
    [
        ({}, "7333.333333"),
        ({"climate": "warm_temperate_dry"}, "3666.666667"),
        ({"climate": "cold_temperate_moist"}, "1833.333333"),
        (FOREST, "498.666667"),
        ({"climate": "cold_temperate_dry", **FOREST}, "249.333333"),
        ({"climate": "boreal_moist", **FOREST}, "58.666667"),
    ],
)
def test_organic_soil_takes_ipccs_loss_for_its_climate_and_cover(land, emissions):
    # 100 ha x 44/12 x 20, 10 and 5 tC for cropland, and 1.36, 0.68 and 0.16 tC for forest.
    assert near(term("PE_CO2_soil", strata=[stratum(soil="organic", **land)]), emissions)


@pytest.mark.parametrize(
    ("land", "kilograms"),
    [
        ({"soil": "organic"}, 16),
        ({"soil": "organic", "climate": "warm_temperate_moist"}, 8),
        ({"soil": "organic_nutrient_poor", **FOREST}, 8),
        ({"soil": "organic", "climate": "boreal_moist", **FOREST}, "0.6"),
        ({"soil": "organic_nutrient_poor", "climate": "boreal_moist", **FOREST}, "0.1"),
    ],
)
def test_nitrous_oxide_from_organic_soil_is_in_kilograms_and_is_not_leached(land, kilograms):
    values = calculate(plant_dataset(strata=[stratum(**land)])).slices[0].values
    assert values["PE_N2O_soil"] == exactly(kilograms) * 44  # 100 ha x 440 / 1000
