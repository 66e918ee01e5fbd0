import pytest

from methodologies.engine.tables import Row
from methodologies.tools.fuel.tables import INVOICES
from tests.methodologies.processing.mill import emitted, mill, record, stopped
from tests.support.calculating import codes, factor, near, row, rulings


def burnt(fuel, quantity, unit):
    return [record(fuel=fuel, quantity=quantity, unit=unit)]


def invoice(quantity, unit, **stated):
    return {"date": "2023-03-01", "fuel": "diesel", "quantity": quantity, "unit": unit, **stated}


DIESEL = burnt("diesel", 1000, "L")
DENSITY = factor("fuel_density", "0.84 kg/L", "diesel")


@pytest.mark.parametrize(
    ("fuel", "expected"),
    [
        (DIESEL, "2.724216"),  # 36.42 GJ x 0.0748
        (burnt("lpg", 2000, "kg"), "6.84864"),  # 2 x 52.2 x 0.0656
        (burnt("natural_gas", 100_000, "MJ"), "5.83"),
        (burnt("natural_gas", 1_000_000, "ft3"), "59.466"),  # 1,020 GJ x 0.0583
        (DIESEL + burnt("diesel", 1, "m3") + burnt("diesel", 1, "t"), "8.687272"),  # 2 x 2.724216 + 43.3 x 0.0748
    ],
)
def test_defaults_are_national_or_at_the_upper_bound(fuel, expected):
    assert near(emitted(fuel=fuel), expected)


def test_an_own_value_per_tonne_beats_the_librarys_per_litre():
    own = factor("fuel_ncv", "43 GJ/t", "diesel")
    assert near(emitted(fuel=DIESEL, factors=[own, DENSITY]), "2.701776")  # 0.84 x 43 x 0.0748
    assert "fuel_density" in stopped(fuel=DIESEL, factors=[own])


def test_an_own_value_per_litre_serves_fuel_that_was_weighed():
    own = factor("fuel_ncv", "35.7 MJ/L", "diesel")
    assert near(emitted(fuel=burnt("diesel", 840, "kg"), factors=[own, DENSITY]), "2.67036")  # 35.7 x 0.0748


def test_a_carbon_fraction_comes_before_calorific_values():
    carbon = factor("fuel_carbon", "87 %", "diesel")
    assert near(emitted(fuel=burnt("diesel", 3, "t"), factors=[carbon]), "9.57")  # 3 x 0.87 x 44/12
    assert near(emitted(fuel=DIESEL, factors=[carbon, DENSITY]), "2.6796")  # 0.84 x 0.87 x 44/12


def test_invoices_are_weighted_by_delivery_whatever_their_units():
    invoices = [
        invoice(1000, "L", ncv=36, ncv_unit="MJ/L", ef="0.073"),
        invoice(3, "m3", ncv=38, ncv_unit="GJ/m3", ef="0.075"),
    ]
    result = mill(fuel=DIESEL, fuel_invoices=invoices, factors=[factor("fuel_ncv", "30 MJ/L", "diesel")])
    assert near(result.slices[0].values["PE_BRP"], "2.79375")  # 37.5 x 0.0745
    assert "fuel-invoices" in rulings(result)
    assert not codes(result) & {"fuel-invoices-incomplete", "fuel-below-ipcc-range"}


def test_invoiced_carbon_and_density_give_option_a():
    invoices = [invoice(100, "L", carbon="0.84", density="0.81"), invoice(300, "L", carbon="0.88", density="0.85")]
    assert near(emitted(fuel=DIESEL, fuel_invoices=invoices), "2.6796")  # 0.84 x 0.87 x 44/12


def test_a_value_that_some_invoices_lack_is_not_used():
    result = mill(fuel=DIESEL, fuel_invoices=[invoice(10, "L", ncv=30, ncv_unit="MJ/L"), invoice(990, "L")])
    assert near(result.slices[0].values["PE_BRP"], "2.724216")
    assert "fuel-invoices-incomplete" in codes(result)


@pytest.mark.parametrize(("ncv", "warned"), [("41.3", True), ("41.4", False), ("41.5", False)])
def test_a_value_below_the_ipcc_range_is_queried(ncv, warned):
    own = mill(fuel=burnt("diesel", 1, "t"), factors=[factor("fuel_ncv", f"{ncv} GJ/t", "diesel")])
    invoiced = mill(fuel=burnt("diesel", 1, "t"), fuel_invoices=[invoice(1, "t", ncv=ncv, ncv_unit="MJ/kg")])
    assert ("fuel-below-ipcc-range" in codes(own)) == ("fuel-below-ipcc-range" in codes(invoiced)) == warned


def test_an_invoice_by_the_litre_cannot_state_a_value_per_tonne():
    valid = row(INVOICES, invoice(1, "L", ncv=36, ncv_unit="MJ/L"))
    (problem,) = INVOICES.problems(Row({**valid.values, "ncv_unit": "GJ/t"}))
    assert problem.column == "ncv_unit"


def test_a_fuel_with_no_factor_stops_the_calculation():
    assert "fuel_ncv 'tar'" in stopped(fuel=burnt("tar", 1, "t"))


def test_one_fuel_record_counts_once_however_many_processes_run():
    processes = {"composting": [record(mass=0)], "biogas": [record(volume=0)]}
    (only,) = mill(fuel=DIESEL, **processes).slices
    assert near(only.values["PE"] + only.values["LE"], "2.724216")


def test_an_own_value_per_normal_cubic_metre_never_gives_way_to_the_librarys():
    own = [factor("fuel_ncv", "40 MJ/Nm3", "natural_gas")]
    assert near(emitted(fuel=burnt("natural_gas", 1000, "Nm3"), factors=own), "2.332")  # 40 GJ x 0.0583
    assert "both be in m3" in stopped(fuel=burnt("natural_gas", 1000, "m3"), factors=own)


@pytest.mark.parametrize(("months", "gap"), [((1, 2, 3), False), ((1, 3), True)])
def test_a_month_without_a_fuel_record_is_a_gap(months, gap):
    fuel = [{**DIESEL[0], "date": f"2023-{month:02}-28"} for month in months]
    assert ("data-gap" in codes(mill(periods=[("2023-01-01", "2023-03-31")], fuel=fuel))) == gap
