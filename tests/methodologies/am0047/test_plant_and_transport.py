import pytest

from methodologies.cdm_am0047.document import AM0047
from tests.methodologies.am0047.plant import (
    dated,
    diesel,
    exactly,
    plant,
    power,
    term,
)
from tests.support.calculating import codes, rulings
from tests.support.worked import worked

BY_FUEL = {"haulage_method": "fuel"}


def haul(cargo, mass=1200, **cells):
    return dated(cargo=cargo, mass=mass, truck_load=12, return_distance=100, factor="0.9") | cells


HAULS = [haul("feedstock"), haul("biodiesel", 960, truck_load=24, return_distance=50, factor=1)]
TRUCK_FUEL = [diesel("feedstock_transport", 2000), diesel("biodiesel_transport", 1000)]


@worked(AM0047, 3, 4)
def test_project_emissions_add_up_five_terms():
    values = (
        plant(
            fuel=[diesel("plant", 10_000), diesel("cultivation", 1000)],
            electricity=[power("plant", 100)],
            haulage=HAULS,
        )
        .slices[0]
        .values
    )
    parts = [values[name] for name in ("PE_fuel", "PE_elec", "PE_MeOH", "PE_Tr", "PE_BC", "PE")]
    assert parts == [30, 60, 154, 11, 3, 258]  # electricity 100 x 0.5 x 1.2; methanol 112 x 12/32 x 44/12


def test_energy_that_fits_no_term_joins_the_plants():
    result = plant(fuel=[diesel("outside_processing", 1000)], electricity=[power("cultivation", 10)])
    assert [result.slices[0].values[name] for name in ("PE_fuel", "PE_elec", "PE_BC")] == [3, 6, 0]
    assert "energy-joins-the-plant" in rulings(result)
    assert "energy-joins-the-plant" not in rulings(plant(fuel=[diesel("biomass_processing", 1000)]))


def test_unmetered_equipment_runs_at_its_rated_capacity_all_year():
    assert term("PE_elec", equipment=[{"equipment": "pumps", "capacity": 50}]) == exactly("262.8")  # 438 x 0.6


def test_rated_capacity_stops_when_a_meter_takes_over():
    equipment = [{"equipment": "pumps", "capacity": 50}, {"equipment": "pumps", "capacity": 0, "from": "2023-03-15"}]
    assert term("PE_elec", equipment=equipment, electricity=[power("plant", 100)]) == exactly("112.56")  # 73 days


@worked(AM0047, 5)
def test_transport_by_distance():
    assert term("PE_Tr", haulage=HAULS) == 11  # 100 trips x 100 km x 0.9 kg + 40 x 50 x 1


@worked(AM0047, 6)
def test_transport_by_fuel():
    values = plant(fuel=TRUCK_FUEL, options=BY_FUEL).slices[0].values
    assert (values["PE_Tr"], values["PE_fuel"]) == (9, 0)


def test_carrying_biodiesel_is_free_where_diesel_makes_the_same_trip():
    result = plant(haulage=HAULS, options={"similar_distribution": True})
    assert result.slices[0].values["PE_Tr"] == 9
    assert "biodiesel-transport-exempt" in codes(result) - codes(plant(haulage=HAULS))
    assert term("PE_Tr", fuel=TRUCK_FUEL, options=BY_FUEL | {"similar_distribution": True}) == 6


def test_records_of_the_other_method_are_never_lost_in_silence():
    by_distance = plant(haulage=HAULS, fuel=TRUCK_FUEL)
    assert by_distance.slices[0].values["PE_fuel"] == 9
    assert "transport-counted-twice" in codes(by_distance) - codes(plant(haulage=HAULS))
    assert "records-not-counted" in codes(plant(haulage=HAULS, options=BY_FUEL)) - codes(by_distance)


@pytest.mark.parametrize(("hauled", "warned"), [(949, True), (950, False), (951, False)])
def test_all_claimed_biodiesel_must_have_been_hauled(hauled, warned):
    assert ("hauled-under-claimed" in codes(plant(haulage=[haul("biodiesel", hauled)]))) == warned


def test_both_legs_must_be_recorded():
    assert "transport-leg-missing" in codes(plant(haulage=HAULS[1:])) - codes(plant(haulage=HAULS))
