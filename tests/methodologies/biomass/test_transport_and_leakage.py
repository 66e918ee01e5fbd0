"""Expected values are worked from the texts' equations; the arithmetic stands beside each."""

from dataclasses import replace
from decimal import Decimal

import pytest

from methodologies.biomass.documents import TOOL16, TVER
from methodologies.cdm_tool16 import METHODOLOGY as CDM
from methodologies.engine.calculation import calculate
from methodologies.tver_02_02 import METHODOLOGY as TGO
from tests.support.calculating import codes, dataset, factor, problems, rulings, run
from tests.support.worked import worked

DAY = "2023-05-01"
BASELINE = [{"date": DAY, "emissions": 1000, "source": "example value"}]
HUSK = {
    "category": "husk",
    "material": "residue",
    "fate": "B1",
    "available": 125_000,
    "utilised": 100_000,
    "site_evidence": True,
}
HAULS = {
    "baseline": BASELINE,
    "categories": [HUSK, {"category": "napier", "material": "biomass"}],
    "routes": [
        {"route": "field", "purpose": "biomass", "return_distance": 20, "vehicle": "light"},
        {"route": "mill", "purpose": "residue", "return_distance": 100, "vehicle": "heavy"},
        {"route": "forest", "purpose": "residue_outside", "return_distance": 50, "vehicle": "heavy"},
    ],
    "deliveries": [
        {"date": DAY, "category": "napier", "route": "field", "mass": 1000},
        {"date": DAY, "category": "husk", "route": "mill", "mass": 2000},
    ],
    "freight": [{"date": DAY, "route": "mill", "mass": 500}, {"date": DAY, "route": "forest", "mass": 400}],
}


def figures(result, *names):
    return [result.slices[0].values[name] for name in names]


def decimals(*texts):
    return [Decimal(text) for text in texts]


@worked(TVER, 10, 11, 40)
def test_transport_by_records():
    # 20 x 1000 x 245; 100 x 2500 x 129; 50 x 400 x 129
    assert figures(run(TGO, **HAULS), "PE_BT", "PE_BRT", "LE_BRT") == decimals("4.9", "32.25", "2.58")


def test_the_published_freight_figure():
    route = {"route": "mill", "purpose": "residue", "return_distance": 11966, "vehicle": "heavy"}
    assert figures(run(TGO, routes=[route], freight=[{"date": DAY, "route": "mill", "mass": 2}]), "PE_BRT") == decimals(
        "3.087228"
    )


def test_the_default_rate_counts_each_tonne_once_and_needs_no_distances():
    routes = [{"route": each["route"], "purpose": each["purpose"]} for each in HAULS["routes"]]
    result = run(TGO, options={"transport": "default_factor"}, **{**HAULS, "routes": routes})
    assert figures(result, "PE_BT", "PE_BRT", "LE_BRT") == decimals("14.2", "28.4", "5.68")
    assert "vehicle is needed" in problems(TGO, **{**HAULS, "routes": routes})


def test_a_large_project_may_give_up_a_tenth_instead():
    large = {**HAULS, "scale": "large", "options": {"transport": "net_to_gross"}}
    assert figures(run(TGO, **large), "PE_BT", "PE_BRT", "LE_BRT", "ER") == [0, 0, 0, 900]
    power = {
        "electricity": [{"date": DAY, "activity": "plant", "energy": 2000}],
        "factors": [factor("grid_ef", "1 tCO2/MWh")],
    }
    assert figures(run(TGO, **large, **power), "ER") == [-1060]


@pytest.mark.parametrize(
    ("option", "scale", "allowed"),
    [
        ("default_factor", "micro", True),
        ("default_factor", "small", True),
        ("default_factor", "large", False),
        ("net_to_gross", "micro", False),
        ("net_to_gross", "small", False),
        ("net_to_gross", "large", True),
    ],
)
def test_each_transport_option_is_only_for_its_scales(option, scale, allowed):
    assert (
        "allowed only at these scales" not in problems(TGO, scale=scale, options={"transport": option}, **HAULS)
    ) is allowed


def test_a_changed_distance_counts_from_its_date():
    mill = HAULS["routes"][1]
    loads = [{"date": day, "route": "mill", "mass": 1000} for day in ("2023-06-14", "2023-06-15")]
    longer = {**mill, "return_distance": 200, "from": "2023-06-15"}
    assert figures(run(TGO, routes=[mill, longer], freight=loads), "PE_BRT") == decimals("38.7")
    assert "holds only from 2023-06-15" in problems(TGO, routes=[longer], freight=loads)


@pytest.mark.parametrize(("route", "code"), [(None, "route-missing"), ("field", "route-mismatch")])
def test_a_load_on_no_route_or_the_wrong_one_is_pointed_out(route, code):
    odd = {"date": DAY, "category": "husk", "route": route, "mass": 20}
    assert code in codes(run(TGO, **{**HAULS, "deliveries": [*HAULS["deliveries"], odd]}))
    assert code not in codes(run(TGO, **HAULS))


def burning(**category):
    """1,000 t at 10% and 20% moisture (17.5% by mass) and 200 t untested: 990 t dry, 15,840 GJ, 1,599.84 tCO2."""
    return {
        "categories": [{**HUSK, **category}],
        "deliveries": [
            {"date": DAY, "category": "husk", "mass": mass, "moisture": moisture}
            for mass, moisture in ((250, 10), (750, 20), (200, None))
        ],
        "ncv": [{"date": DAY, "category": "husk", "ncv": value} for value in (15, 16, 17)],
        "factors": [factor("leakage_fuel_ef", "101000 kgCO2/TJ")],
    }


@worked(TVER, 39)
@pytest.mark.parametrize(
    ("category", "expected"),
    [
        ({"fate": "B4"}, "1599.84"),
        ({"available": 124_999}, "1599.84"),
        ({"available": None, "utilised": None}, "1599.84"),
        ({}, "0"),
        ({"available": 125_001}, "0"),
        ({"site_evidence": False}, "0"),
    ],
)
def test_only_a_regional_surplus_frees_a_residue_of_leakage(category, expected):
    result = run(TGO, **burning(**category))
    assert figures(result, "LE_BR_Div") == decimals(expected)
    assert ("moisture-missing" in codes(result, "warning")) is (expected != "0")
    assert ("site-evidence-missing" in codes(result)) is ("site_evidence" in category)


@worked(TOOL16, 8)
@pytest.mark.parametrize(
    ("category", "expected"),
    [
        ({"fate": "B4"}, "1599.84"),
        ({"fate": "B8"}, "1599.84"),
        ({"available": 1}, "0"),
        ({"site_evidence": False}, "0"),
        ({"available": 124_999, "site_evidence": False}, "1599.84"),
    ],
)
def test_under_the_cdm_tool_either_proof_will_do(category, expected):
    assert figures(run(CDM, **burning(**category)), "LE_BR") == decimals(expected)


def test_a_residue_in_surplus_needs_no_laboratory_values():
    assert figures(run(TGO, **{**burning(), "ncv": [], "factors": []}), "LE_BR_Div") == [0]
    stopped = problems(TGO, **{**burning(fate="B4"), "ncv": [], "factors": []})
    assert "leakage_fuel_ef" in stopped
    assert "ncv" in stopped


def test_moisture_comes_from_the_whole_period_and_calorific_value_from_the_slice_if_it_has_any():
    tables = burning(fate="B4")
    tables["deliveries"].append({"date": "2024-02-01", "category": "husk", "mass": 1000, "moisture": "22.5"})
    project = {"periods": [("2023-01-01", "2024-06-30")], **tables}
    result = run(TGO, **project)
    # 20% over the period: 960 and 800 t dry, both at 16 GJ/t
    assert [each.values["LE_BR_Div"] for each in result.slices] == decimals("1551.36", "1292.8")
    assert "samples" in rulings(result)
    tables["ncv"].append({"date": "2024-02-01", "category": "husk", "ncv": 10})
    assert [each.values["LE_BR_Div"] for each in run(TGO, **project).slices] == decimals("1551.36", "808")


def test_metered_use_replaces_deliveries():
    metered = {"options": {"quantity_used": "metered"}, **burning(fate="B4")}
    result = run(TGO, **metered, consumption=[{"date": DAY, "category": "husk", "mass": 600}])
    assert figures(result, "LE_BR_Div") == decimals("799.92")
    assert "deliveries-as-use" not in rulings(result)
    assert "use-unrecorded" not in codes(result)
    assert "use-unrecorded" in codes(run(TGO, **metered), "error")


def test_a_survey_is_suggested_where_it_would_end_the_leakage():
    data = dataset(TGO, baseline=[{**BASELINE[0], "emissions": 2000}], **burning(available=None, utilised=None))
    (survey,) = (each for each in TGO.opportunities if each.name == "surplus-survey")
    ((advice, surveyed),) = survey.suggest(data)
    assert "husk" in str(advice)
    assert [calculate(each).slices[0].credits for each in (data, surveyed)] == [400, 2000]
    assert not survey.suggest(replace(data, registers=surveyed.registers))


def displacing(share, **more):
    """A baseline of 1,000 t, and 200 t from the plant."""
    return {
        "baseline": BASELINE,
        "factors": [factor("grid_ef", "0.5 tCO2/MWh"), factor("tdl", "0")],
        "electricity": [{"date": DAY, "activity": "plant", "energy": 400}],
        "displacement": [
            {"date": DAY, "households": 0, "production": share},
            {"date": DAY, "households": 0, "production": 0},
        ],
        **more,
    }


@pytest.mark.parametrize(
    ("methodology", "scale", "share", "leakage", "credits"),
    [
        (TGO, "small", "9.99", 0, 800),
        (TGO, "small", "10", 120, 680),
        (TGO, "small", "10.01", 120, 680),
        (TGO, "small", "49.99", 120, 680),
        (TGO, "small", "50", 120, 680),
        (TGO, "small", "50.01", 120, 0),
        (TGO, "large", "0", 0, 800),
        (TGO, "large", "0.01", 0, 0),
        (CDM, "large", "9.99", 0, 800),
        (CDM, "large", "10", 120, 0),
        (CDM, "large", "10.01", 120, 0),
        (CDM, "small", "50", 120, 680),
        (CDM, "small", "50.01", 120, 0),
    ],
)
def test_displacement_costs_fifteen_per_cent_or_everything(methodology, scale, share, leakage, credits):
    result = run(methodology, **displacing(share, scale=scale))
    assert figures(result, "LE_BC", "LE", "ER") == [leakage, leakage, 800 - leakage]
    assert result.slices[0].credits == credits
    assert ("displacement-too-high" in codes(result, "error")) is (credits == 0)


def test_displacement_is_never_a_gain():
    assert figures(run(TGO, **displacing(20, baseline=[])), "LE_BC") == [0]


def test_a_plantation_needs_a_displacement_survey_or_a_nil_declaration():
    strata = [
        {
            "stratum": "a",
            "area": 1,
            "climate": "tropical_dry",
            "soil": "lac",
            "baseline_use": "forest_plantation",
            "project_use": "forest_plantation",
        }
    ]
    nil = [{"date": DAY, "source": "displacement", "reason": "Abandoned land"}]
    assert "displacement-unknown" in codes(run(TGO, strata=strata), "error")
    assert "displacement-unknown" not in codes(run(TGO, strata=strata, nil=nil))
    assert "Households displaced" in problems(TGO, sources=("displacement",))
    assert not problems(TGO, sources=("displacement",), nil=nil)


def test_energy_that_fits_no_term_joins_the_plants():
    reading = [{"date": DAY, "activity": "residue_processing", "energy": 100}]
    result = run(CDM, electricity=reading, factors=[factor("grid_ef", "0.5 tCO2/MWh")])
    assert figures(result, "PE_plant", "PE") == [60, 60]
    assert "energy-counts-once" in rulings(result)


@pytest.mark.parametrize(
    ("closing", "expected"), [(159, set()), (160, set()), (161, {"mass-balance"}), (None, {"stock-uncounted"})]
)
def test_stock_changes_must_agree_with_the_quantity_counted(closing, expected):
    counts = [
        {"date": day, "category": "husk", "mass": mass}
        for day, mass in (("2023-01-01", 100), ("2023-12-31", closing))
        if mass
    ]
    assert codes(run(TGO, **burning(), stocks=counts)) & {"mass-balance", "stock-uncounted"} == expected


# 15,840 GJ is 4,400 MWh: 5% is 220 and 45% is 1,980.
@pytest.mark.parametrize(
    ("generated", "odd"), [(219, True), (220, False), (221, False), (1979, False), (1980, False), (1981, True)]
)
def test_generation_must_fit_the_energy_in_the_biomass(generated, odd):
    tables = burning()
    tables["factors"].append(factor("grid_ef", "0.5 tCO2/MWh"))
    assert ("energy-balance" in codes(run(TGO, **tables, generation=[{"date": DAY, "energy": generated}]))) is odd


@pytest.mark.parametrize("delivered", [True, False])
def test_generation_with_no_biomass_at_all_needs_an_explanation(delivered):
    tables = burning() | ({} if delivered else {"deliveries": []})
    tables["factors"].append(factor("grid_ef", "0.5 tCO2/MWh"))
    found = codes(run(TGO, **tables, generation=[{"date": DAY, "energy": 1000}]))
    assert ("biomass-unrecorded" in found) is not delivered


@pytest.mark.parametrize(("utilised", "too_low"), [(1199, True), (1200, False), (1201, False)])
def test_the_regions_use_must_include_the_projects(utilised, too_low):
    assert ("survey-too-low" in codes(run(TGO, **burning(utilised=utilised)))) is too_low


@pytest.mark.parametrize(
    ("scale", "megawatts", "passed"),
    [
        ("micro", "4.9", False),
        ("micro", "5", False),
        ("micro", "5.1", True),
        ("small", "15", False),
        ("small", "15.1", True),
    ],
)
def test_capacity_above_the_scale_is_pointed_out(scale, megawatts, passed):
    assert (
        "capacity-exceeded" in codes(run(TGO, scale=scale, factors=[factor("capacity", f"{megawatts} MW")]))
    ) is passed


def test_plantation_biomass_needs_its_land():
    assert "plantation-missing" in codes(run(TGO, **HAULS))
    assert "plantation-missing" not in codes(run(TGO, **burning()))


@pytest.mark.parametrize(("table", "cells"), [("deliveries", {"category": "husk"}), ("freight", {})])
def test_a_load_on_a_route_for_additives_is_refused_rather_than_hauled_for_nothing(table, cells):
    routes = [*HAULS["routes"], {"route": "maker", "purpose": "additive"}]
    load = {"date": DAY, "route": "maker", "mass": 20, **cells}
    assert problems(TGO, **{**HAULS, "routes": routes, table: [load]}).startswith(f"{table}, column route: maker")


@pytest.mark.parametrize("methodology", [TGO, CDM], ids=lambda each: each.name)
def test_every_column_says_what_to_enter(methodology):
    tables = methodology.tables.values()
    assert [(table.name, column.name) for table in tables for column in table.columns if not column.help] == []
