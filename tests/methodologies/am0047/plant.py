"""A biodiesel plant in round numbers, which each test changes in one respect.

It claims min(1000, 980, 5000 x 20%) - 10 - 20 = 950 t. A tonne displaces 36 GJ x 0.075 = 2.7 tCO2, and a litre of
diesel emits 0.04 GJ x 0.075 = 0.003 tCO2. Methanol's 112 t emit 154 tCO2, and the cap cancels its leakage.
"""

from decimal import Decimal

from methodologies.cdm_am0047 import METHODOLOGY
from methodologies.engine.numbers import ARITHMETIC, settle
from tests.support.calculating import dataset, factor, problems, run

DAY = "2023-06-30"
FACTORS = [
    factor("fuel_ncv", "36 GJ/t", "biodiesel"),
    factor("fuel_ncv", "45 GJ/t", "petrodiesel"),
    factor("fuel_ef", "0.075 tCO2/GJ", "petrodiesel"),
    factor("fuel_ncv", "40 MJ/L", "diesel"),
    factor("fuel_ef", "0.075 tCO2/GJ", "diesel"),
    factor("grid_ef", "0.5 tCO2/MWh"),
    factor("gwp_ch4", "25 tCO2e/tCH4"),
    factor("gwp_n2o", "280 tCO2e/tN2O"),
]


def dated(**cells):
    return {"date": DAY, **cells}


def biodiesel(**cells):
    return dated(produced=1000, consumed=980, self_consumed=10, ineligible=20) | cells


def blend(mass=5000, fraction=20, use="vehicle", **cells):
    return dated(mass=mass, fraction=fraction, use=use, **cells)


def diesel(activity, litres):
    return dated(activity=activity, fuel="diesel", quantity=litres, unit="L")


def power(activity, megawatt_hours, **cells):
    return dated(activity=activity, energy=megawatt_hours, **cells)


def stratum(name="north", **cells):
    """100 ha that go from 47 x 0.7 = 32.9 tC/ha to 47 x 0.48 = 22.56."""
    return {
        "stratum": name,
        "area": "100 ha",
        "climate": "tropical_moist",
        "soil": "lac",
        "baseline_use": "grassland",
        "baseline_management": "severely_degraded",
        "project_use": "cropland_long_term",
        "project_management": "full_tillage",
        "project_input": "medium",
    } | cells


def steady_stratum(name="north", **cells):
    """One that neither gains carbon nor loses it."""
    before = {"baseline_use": "cropland_long_term", "baseline_management": "full_tillage", "baseline_input": "medium"}
    return stratum(name, **before | cells)


def _described(changes):
    return {
        "scale": "large",
        "factors": FACTORS,
        "biodiesel": [biodiesel()],
        "blends": [blend()],
        "regulation": [dated(required=0)],
        "methanol": [dated(mass=112)],
    } | changes


def plant_dataset(**changes):
    return dataset(METHODOLOGY, **_described(changes))


def plant(**changes):
    return run(METHODOLOGY, **_described(changes))


def refusal(**changes):
    return problems(METHODOLOGY, **_described(changes))


def term(name, **changes):
    (only,) = plant(**changes).slices
    return only.values[name]


def exactly(above, below=1):
    return settle(ARITHMETIC.divide(Decimal(str(above)), Decimal(str(below))))
