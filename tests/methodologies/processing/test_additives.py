"""Making the additive takes 10 MWh (5.15 tCO2) and 1,000 L of diesel (2.724216 tCO2)."""

import pytest

from methodologies.biomass.documents import TVER
from tests.methodologies.processing.mill import BIOMASS, OUTSIDE, RESIDUES, emitted, record, stopped
from tests.support.calculating import near
from tests.support.worked import worked

MAKING = {"energy": 10, "fuel": "diesel", "quantity": 1000, "unit": "L"}


def pellets(tonnes, activity=RESIDUES, **cells):
    return {
        "additives": [record(activity, additive="starch", mass=tonnes, **cells)],
        "processed": [record(activity, mass=1000, volume=5000)],
        "routes": [{"route": "maker", "purpose": "additive", "return_distance": 100, "vehicle": "light"}],
    }


@worked(TVER, 33, 34, 35, 36, 37, 38)
def test_above_ten_per_cent_everything_counts():
    for activity in (BIOMASS, RESIDUES, OUTSIDE):
        # Transport is 100 km x 200 t x 245 g = 4.9.
        assert near(emitted(activity, **pellets(200, activity, route="maker", **MAKING)), "12.774216")


@pytest.mark.parametrize(
    ("tonnes", "expected"),
    [("19.9", "0"), (20, "0"), ("20.1", "7.874216"), ("99.9", "7.874216"), (100, "7.874216"), ("100.1", "10.326666")],
)
def test_the_three_bands(tonnes, expected):
    assert near(emitted(**pellets(tonnes, route="maker", **MAKING)), expected)


def test_only_what_the_band_counts_is_needed():
    assert near(emitted(**pellets(20)), "0")
    assert near(emitted(**pellets(100, **MAKING)), "7.874216")
    lacking = stopped(**pellets(21))
    assert "Electricity to make it" in lacking
    assert "needs the fuel" in lacking
    assert "needs its route" in stopped(**pellets(101, **MAKING))
    assert "not the biomass processed" in stopped(additives=pellets(1)["additives"])


def test_the_share_may_be_by_volume():
    assert near(emitted(options={"additive_basis": "volume"}, **pellets(200, volume=150, **MAKING)), "7.874216")


def test_the_transport_alternatives():
    project = pellets(200, **MAKING)
    assert near(emitted(options={"transport": "default_factor"}, **project), "22.074216")  # + 1,000 t x 0.0142
    assert near(emitted(options={"transport": "net_to_gross"}, scale="large", **project), "7.874216")


def test_additives_need_some_biomass_to_be_a_share_of():
    assert "not the biomass processed" in stopped(**{**pellets(10), "processed": [record(mass=0)]})
