import pytest

from methodologies.cdm_am0047 import METHODOLOGY
from methodologies.cdm_am0047.document import AM0047
from tests.methodologies.am0047.plant import (
    FACTORS,
    dated,
    diesel,
    exactly,
    plant,
    power,
    refusal,
    steady_stratum,
    term,
)
from tests.support.calculating import codes, factor, row, rulings
from tests.support.worked import worked


def applied(product, nitrogen=0, p2o5=0, k2o=0, **cells):
    return dated(product=product, kind="synthetic", mass=100, nitrogen=nitrogen, p2o5=p2o5, k2o=k2o) | cells


def harvest(**cells):
    residues = {"above_ratio": 2, "above_nitrogen": 1, "removed": 25, "below_ratio": "0.5", "below_nitrogen": 1}
    return dated(stratum="north", crop="jatropha", dry_mass=1000, burnt=0, combustion_factor="0.8", **residues) | cells


MANURE = applied("manure", 2, None, None, kind="organic", mass=500)


@worked(AM0047, 9)
@pytest.mark.parametrize(
    ("product", "emissions"),
    [
        (applied("urea", 46), "78.2"),
        (applied("ammonium_nitrate", 30), 213),
        (applied("ammonium_nitrate", 30, None, None), 213),
        (applied("phosphate_rock", 0, 30, None), 60),
        (applied("Ammonium sulphate", 20), 40),
        (applied("calcium_nitrate", 10), 117),
        (applied("ammonium_phosphate", 10, 50), 42),
        (applied("liquid_urea_ammonium_nitrate", 30), 147),
        (applied("phosphate_rock", p2o5=30), 60),
        (applied("triple_superphosphate", p2o5=40), 20),
        (applied("single_super_phosphate", p2o5=20), 4),
        (applied("potassium_chloride", k2o=60), 24),
        (applied("potassium_sulphate", k2o=50), 15),
        (MANURE, 0),
    ],
)
def test_making_fertiliser_is_charged_per_tonne_of_each_nutrient(product, emissions):
    assert term("PE_FP", fertiliser_products=[product]) == exactly(emissions)


def test_an_unlisted_product_needs_a_factor_for_each_nutrient_that_it_holds():
    compound = [applied("16-20-0", 16, 20)]
    nitrogen = factor("nitrogen_production_ef", "3 tCO2e/tN", "16-20-0")
    assert "phosphate_production_ef '16-20-0'" in refusal(fertiliser_products=compound, factors=[*FACTORS, nitrogen])
    own = [*FACTORS, nitrogen, factor("phosphate_production_ef", "1 tCO2e/tP2O5", "16-20-0")]
    assert term("PE_FP", fertiliser_products=compound, factors=own) == 68


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        (applied("urea", 46, kind="organic"), "as synthetic"),
        (applied("ammonium_phosphate", 10, None), "Enter 0"),
        (applied("16-20-0", 16, 20, None), "Enter 0"),
    ],
)
def test_a_row_that_would_escape_its_charge_is_refused(cells, cause):
    with pytest.raises(AssertionError, match=cause):
        row(METHODOLOGY.table("fertiliser_products"), cells)


@worked(AM0047, 10, 11, 12, 13, 14, 16, 17, 18)
def test_nitrous_oxide_from_fertiliser_and_residues():
    # N: 50 synthetic, 10 organic, 1000 x (2 x 1% x 0.75 + 0.5 x 1%) = 20 in residues.
    # N2O-N: 0.8 direct, (5 + 2) x 0.01 deposited, 80 x 0.3 x 0.0075 = 0.18 leached; each tonne is 440 tCO2e.
    farm = {"strata": [steady_stratum()], "fertiliser_products": [applied("urea", 50), MANURE], "harvests": [harvest()]}
    assert term("PE_N2O_soil", **farm) == 462
    assert term("PE_N2O_soil", options={"leaching": False}, **farm) == exactly("382.8")


def test_burning_reduces_the_residues_as_printed_and_needs_its_fire_recorded():
    farm = {"strata": [steady_stratum()], "harvests": [harvest(burnt=50)], "options": {"leaching": False}}
    result = plant(**farm)
    assert result.slices[0].values["PE_N2O_soil"] == exactly("79.2")  # 20 x (1 - 0.5 x 0.2) x 4.4
    assert "burnt-residues" in rulings(result)
    fire = dated(stratum="north", area=10, vegetation="agricultural_residues", fuel_mass=5, combustion_factor=1)
    assert "field-burning-missing" in codes(result) - codes(plant(field_burning=[fire], **farm))


@worked(AM0047, 31)
@pytest.mark.parametrize(
    ("product", "emissions"),
    [
        (applied("Urea", 46, mass=150), 110),
        (applied("urea_ammonium_nitrate", 30, mass=150), 110),
        (applied("urea_ammonium_nitrate", 30, urea=30), 22),
        (applied("ammonium_nitrate", 30), 0),
    ],
)
def test_urea_gives_off_its_carbon(product, emissions):
    assert term("PE_urea", fertiliser_products=[product]) == emissions  # urea x 0.2 x 44/12


@worked(AM0047, 32)
def test_lime_gives_off_its_carbon():
    liming = [dated(agent="limestone", mass=100), dated(agent="dolomite", mass=300)]
    assert term("PE_lime", liming=liming) == 187  # (12 + 39) x 44/12


@worked(AM0047, 7, 8)
def test_registered_afforestation_leaves_only_the_soils_nitrous_oxide():
    # 75 t N: N2O 75 x (0.01 + 0.001 + 0.00225) x 440 = 437.25; making 127.5, urea 110, lime 44, fuel 30, pumps 24.6.
    farm = {
        "strata": [steady_stratum()],
        "fertiliser_products": [applied("urea", 50, mass=150)],
        "liming": [dated(agent="limestone", mass=100)],
        "fuel": [diesel("cultivation", 10_000), diesel("irrigation", 200)],
        "electricity": [power("irrigation", 20)],
    }
    assert term("PE_BC", **farm) == exactly("773.35")
    assert term("PE_BC", options={"registered_afforestation": True}, **farm) == exactly("437.25")


def test_an_omitted_source_feeds_no_term():
    farm = {"strata": [steady_stratum()], "fertiliser_products": [applied("urea", 50)], "harvests": [harvest()]}
    result = plant(sources=("plantation",), **farm)
    assert result.slices[0].values["PE_BC"] == 0
    assert "source-omitted" in codes(result)
