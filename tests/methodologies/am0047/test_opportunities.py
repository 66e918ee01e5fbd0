import pytest

from methodologies.cdm_am0047 import METHODOLOGY
from methodologies.engine.calculation import calculate
from tests.methodologies.am0047.plant import (
    blend,
    dated,
    exactly,
    plant_dataset,
    power,
    steady_stratum,
)

SURVEY = dated(demand=9500, demand_uncertainty=500, supply=12_000, supply_uncertainty=500)
TANKER = dated(cargo="biodiesel", mass=1000, truck_load=20, return_distance=100, factor=1)
DRY = steady_stratum(climate="tropical_dry")
MANURE = dated(product="manure", kind="organic", mass=5000, nitrogen=2)


def gains(**changes):
    data = plant_dataset(**changes)
    now = calculate(data).slices[0].values["ER"]
    chances = [better for each in METHODOLOGY.opportunities for _advice, better in each.suggest(data)]
    return [calculate(better).slices[0].values["ER"] - now for better in chances]


@pytest.mark.parametrize(
    ("changes", "gain"),
    [
        ({"blends": [blend(4500), blend(200, 40)]}, 216),  # 80 t x 2.7
        ({"electricity": [power("irrigation", 1000)]}, 700),
        ({"haulage": [TANKER]}, 5),
        ({"equipment": [{"equipment": "pumps", "capacity": 50}]}, "262.8"),
        ({"regulation": [dated(required=5)]}, "602.75"),
        ({"strata": [DRY], "fertiliser_products": [MANURE]}, 99),  # 100 t N x 0.00225 x 440
        # 800 t short: 2229.12, less the 176.8 of negative leakage that the cap then stops allowing.
        ({"waste_oil_survey": [SURVEY], "options": {"material_scenario": "M1"}}, "2052.32"),
    ],
)
def test_a_costly_default_is_pointed_out_with_what_it_could_recover(changes, gain):
    assert gains(**changes) == [exactly(gain)]


def test_nothing_is_suggested_where_nothing_is_lost():
    assert gains(strata=[steady_stratum()], regulation=[dated(required=5, national_average=5)]) == []
