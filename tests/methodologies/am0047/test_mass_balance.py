import pytest

from tests.methodologies.am0047.plant import (
    biodiesel,
    dated,
    plant,
)
from tests.support.calculating import codes

CODES = {
    "mass-balance-incomplete",
    "mass-balance-open",
    "meter-against-balance",
    "consumed-over-produced",
    "methanol-too-low",
    "glycerol-too-low",
    "glycerol-missing",
    "glycerol-discarded",
    "output-over-input",
}
USED = {"waste_oil": 1030, "methanol": 112, "catalyst": 8, "blend": 5000}


def books(**used):
    amounts = {name: mass for name, mass in (USED | used).items() if mass}
    return [dated(material=name, opening=0, received=mass, used=mass, closing=0) for name, mass in amounts.items()]


def glycerol(**cells):
    return [dated(opening=20, produced=105, sold=90, incinerated=10, discarded=0, closing=25) | cells]


def raised(**changes):
    whole = {"mass_balance": books(), "glycerol": glycerol(), "options": {"material_scenario": "M5"}}
    return codes(plant(**whole | changes)) & CODES


def methanol(mass):
    return {"methanol": [dated(mass=mass)], "mass_balance": books(methanol=mass)}


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({}, None),
        ({"mass_balance": books(catalyst=None)}, "mass-balance-incomplete"),
        ({"mass_balance": books(waste_oil=None)}, "mass-balance-incomplete"),
        ({"glycerol": []}, "glycerol-missing"),
        ({"glycerol": glycerol(sold="87.6")}, None),
        ({"glycerol": glycerol(sold="87.5")}, None),
        ({"glycerol": glycerol(sold="87.4")}, "mass-balance-open"),
        ({"mass_balance": books(blend=5100)}, None),
        ({"mass_balance": books(blend=5101)}, "meter-against-balance"),
        ({"mass_balance": books(methanol=120)}, "meter-against-balance"),
        ({"biodiesel": [biodiesel(consumed=1020)]}, None),
        ({"biodiesel": [biodiesel(consumed=1021)]}, "consumed-over-produced"),
        (methanol(101), None),
        (methanol(100), None),
        (methanol(99), "methanol-too-low"),
        (methanol(99) | {"biodiesel": [biodiesel(other_alcohol=10)]}, None),
        ({"glycerol": glycerol(produced=80, sold=65)}, None),
        ({"glycerol": glycerol(produced=79, sold=64)}, "glycerol-too-low"),
        ({"mass_balance": books(waste_oil=964)}, None),
        ({"mass_balance": books(waste_oil=963)}, "output-over-input"),
    ],
)
def test_the_balance_tests_the_figures_that_credits_rest_on(changes, code):
    assert raised(**changes) == {code} - {None}


def test_stock_that_vanishes_between_two_rows_is_found():
    first = {"date": "2023-03-31", "material": "catalyst", "opening": 0, "received": 10, "used": 4, "closing": 6}
    assert raised(mass_balance=[first, *books()]) == {"mass-balance-open"}


def test_discarded_glycerol_takes_the_credits_away():
    result = plant(glycerol=glycerol(sold=89, discarded=1))
    assert (result.slices[0].values["ER"], result.slices[0].credits) == (2411, 0)
    assert "glycerol-discarded" in codes(result, "error")
    assert plant(glycerol=glycerol()).slices[0].credits == 2411
