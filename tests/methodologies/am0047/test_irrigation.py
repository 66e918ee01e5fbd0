import pytest

from methodologies.cdm_am0047.document import AM0047
from tests.methodologies.am0047.plant import (
    FACTORS,
    dated,
    diesel,
    power,
    refusal,
    term,
)
from tests.support.calculating import factor
from tests.support.worked import worked

GENERATOR = [dated(fuel="diesel", quantity=60_000, unit="L", energy=200)]  # 180 tCO2 / 200 MWh


def pumping(method, supply=None, megawatt_hours=100, **changes):
    return {
        "options": {"irrigation_factor": method},
        "electricity": [power("irrigation", megawatt_hours, supply=supply)],
        "factors": [*FACTORS, factor("small_scale_grid_ef", "0.6 tCO2/MWh")],
        **changes,
    }


@worked(AM0047, 20)
@pytest.mark.parametrize(
    ("method", "supply", "emissions"),
    [
        ("default", None, 123),
        ("grid", None, 53),
        ("small_scale", "grid", 63),
        ("grid", "captive", 123),
        ("captive", "grid", 123),
        ("default", "renewable", 3),
    ],
)
def test_irrigation_has_no_grid_losses_and_a_factor_that_fits_its_supply(method, supply, emissions):
    assert term("PE_IR", **pumping(method, supply, fuel=[diesel("irrigation", 1000)])) == emissions


@worked(AM0047, 21)
def test_a_generator_has_a_factor_of_its_own():
    assert term("PE_IR", **pumping("captive", irrigation_generator=GENERATOR)) == 90


@pytest.mark.parametrize("records", [[], [each | {"energy": 0} for each in GENERATOR]])
def test_a_generator_without_output_has_no_factor(records):
    assert "Record the fuel and the output" in refusal(**pumping("captive", irrigation_generator=records))


@pytest.mark.parametrize(("megawatt_hours", "refused"), [(14_999, False), (15_000, True), (15_001, True)])
def test_the_small_scale_factor_is_for_under_15_gigawatt_hours(megawatt_hours, refused):
    assert ("15 GWh" in refusal(**pumping("small_scale", megawatt_hours=megawatt_hours))) == refused
