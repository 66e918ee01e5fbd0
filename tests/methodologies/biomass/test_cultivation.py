"""Expected values are worked from the texts' equations and Appendix 1; the arithmetic stands beside each."""

import pytest

from methodologies.biomass.documents import TOOL16, TVER
from methodologies.cdm_tool16 import METHODOLOGY as CDM
from methodologies.tver_02_02 import METHODOLOGY as TGO
from tests.support.calculating import codes, factor, near, problems, rulings, run
from tests.support.worked import worked

DAY = "2023-05-01"
ENERGY_FACTORS = [
    factor("grid_ef", "0.5 tCO2/MWh"),
    factor("fuel_ncv", "36 MJ/L", "diesel"),
    factor("fuel_ef", "0.075 tCO2/GJ", "diesel"),
]


def stratum(name="north", **changes):
    """100 ha of sound grassland on tropical moist LAC soil, ploughed for a low-input crop."""
    return {
        "stratum": name,
        "area": "625 rai",
        "climate": "tropical_moist",
        "soil": "lac",
        "baseline_use": "grassland",
        "baseline_management": "non_degraded",
        "project_use": "cropland_long_term",
        "project_management": "full_tillage",
        "project_input": "low",
        **changes,
    }


def term(name, methodology=TGO, **project):
    return run(methodology, **{"strata": [stratum()], **project}).slices[0].values[name]


FARM = {
    "strata": [stratum()],
    "factors": ENERGY_FACTORS,
    "fertiliser": [
        {"date": DAY, "stratum": "north", "area": 200, "nitrogen": "10 kg/rai"},
        {"date": DAY, "stratum": "north", "area": "16 ha", "nitrogen": "5 kg/rai"},
    ],
    "amendments": [
        {"date": DAY, "stratum": "north", "agent": agent, "area": 100, "rate": f"{rate} kg/rai"}
        for agent, rate in (("limestone", 100), ("dolomite", 200), ("urea", 50))
    ],
    "clearance": [
        {"date": DAY, "stratum": "north", "area": 60, "biomass": 2, "root_shoot": "0.25", "fire": fire}
        for fire in (True, False)
    ],
    "electricity": [{"date": DAY, "activity": "irrigation", "energy": "10 MWh"}],
    "fuel": [{"date": DAY, "activity": "cultivation", "fuel": "diesel", "quantity": 1000, "unit": "L"}],
}


@worked(TVER, 1, 2, 3, 4, 5, 6, 7, 8, 9)
def test_a_plantation_under_the_tgo_tool():
    values = run(TGO, years=5, **FARM).slices[0].values
    # 1.21 x 100 x 38 x (1 - 0.83 x 0.92) = 1086.9672 tC; x 44/12 x 1.179 / 5
    assert near(values["PE_SOC"], "939.79184112")
    assert near(values["PE_SF"], "28.225")  # (2 + 0.5) t N x 11.29
    assert near(values["PE_SA"], "4.8")  # 10 x 0.12 + 20 x 0.13 + 5 x 0.20
    assert near(values["PE_BSH_EC"], "7.85")  # 10 x 0.5 x 1.03 + 36 GJ x 0.075
    assert near(values["PE_BB"], "529.408")  # 44/12 x 0.47 x 120 x (1.31 + 1.25)
    assert near(values["PE_BC"], "1510.07484112")


@worked(TOOL16, 1, 2, 3, 4, 5, 6, 7)
def test_the_same_plantation_under_the_cdm_tool():
    result = run(CDM, **FARM)
    values = result.slices[0].values
    # 1.21 x 100 x 47 x (1 - 0.48 x 0.92) = 3175.6208 tC; x 44/12 x 1.156 / 7
    assert near(values["PE_SOC"], "1922.914004")
    assert near(values["PE_SF"], "33.25")  # 2.5 x 13.3
    assert near(values["PE_SA"], "3.8")  # no urea
    assert near(values["PE_EC"], "8.7")  # 10 x 0.5 x 1.20 + 2.7
    assert near(values["PE_BB"], "531.476")  # 44/12 x 0.47 x 120 x (1.32 + 1.25)
    assert near(values["PE_BC"], "2500.140004")
    assert "urea-not-counted" in codes(result, "warning")
    assert "urea-not-counted" not in codes(run(CDM, **{**FARM, "amendments": FARM["amendments"][:2]}))


def test_the_published_figures_of_the_guardian_workbooks():
    land = {"date": DAY, "stratum": "north"}
    assert near(
        term("PE_BB", clearance=[{**land, "area": "4.9 ha", "biomass": "14 t/ha", "root_shoot": "0.2", "fire": True}]),
        "148.95804",
    )
    assert near(term("PE_SF", fertiliser=[{**land, "area": "12 ha", "nitrogen": "0.6 t/ha"}]), "81.288")
    assert near(term("PE_SA", amendments=[{**land, "agent": "urea", "area": "44 ha", "rate": "5 t/ha"}]), "44")
    cells = {
        "soc_reference": {"lac": "33 tC/ha"},
        "land_use_factor": {"cropland_set_aside": "0.77", "cropland_long_term": "0.88"},
        "management_factor": {"no_tillage": "0.59"},
        "input_factor": {"medium": "0.63", "low": "0.01"},
    }
    own = [
        factor(name, value, f"tropical_moist/{key}") for name, values in cells.items() for key, value in values.items()
    ]
    cropland = stratum(
        area="12 ha", baseline_use="cropland_set_aside", baseline_management="no_tillage", baseline_input="medium"
    )
    assert near(term("PE_SOC", years=10, strata=[cropland], factors=own), "57.462741")


@pytest.mark.parametrize(
    ("disturbed", "expected"), [("9.99", "0"), ("10", "939.791841"), ("10.01", "939.791841"), (None, "939.791841")]
)
def test_a_stratum_under_a_tenth_disturbed_loses_nothing(disturbed, expected):
    assert near(term("PE_SOC", years=5, strata=[stratum(disturbed=disturbed)]), expected)


def test_the_cdm_tool_has_no_rule_for_little_disturbance():
    assert near(term("PE_SOC", CDM, strata=[stratum(disturbed=1)]), "1922.914004")


def test_gains_offset_losses_before_the_floor():
    # Severely degraded: 1.21 x 100 x 38 x (0.70 - 0.7636) = -292.4328 tC
    gaining = stratum("south", baseline_management="severely_degraded")
    assert near(term("PE_SOC", years=5, strata=[stratum(), gaining]), "686.954442")  # 794.5344 x 0.8646
    assert term("PE_SOC", strata=[gaining]) == 0


def test_a_forest_plantation_counts_as_one_and_grassland_input_only_if_improved():
    forest = {"project_use": "forest_plantation", "project_management": "no_tillage", "project_input": "low"}
    # 4598 x (1.17 x 1.11 - 1) x 0.8646
    assert near(
        term("PE_SOC", years=5, strata=[stratum(baseline_management="improved", baseline_input="high", **forest)]),
        "1187.461180",
    )
    assert term("PE_SOC", strata=[stratum(baseline_input="high", **forest)]) == 0


def test_soil_carbon_is_shared_by_days_and_ends_with_the_first_crediting_period():
    result = run(TGO, years=1, periods=[("2023-07-01", "2024-12-31"), ("2025-01-01", "2025-12-31")], strata=[stratum()])
    # 4698.9592056 a year: x 184/365, x 182/366, then nothing
    assert all(map(near, (each.values["PE_SOC"] for each in result.slices), ("2368.790394", "2336.640916", "0")))


def test_a_changed_area_counts_from_its_date():
    doubled = stratum(area="200 ha", **{"from": "2023-10-20"})  # 73 days, a fifth of the year
    assert near(term("PE_SOC", years=5, strata=[stratum(), doubled]), "1127.750209")


def test_land_can_leave_the_project_but_not_enter_it_without_an_area():
    gone = stratum(area=0, **{"from": "2023-10-20"})
    assert near(term("PE_SOC", years=5, strata=[stratum(), gone]), "751.833473")  # 4698.9592056 / 5 x 292/365
    with pytest.raises(AssertionError, match="more than 0"):
        term("PE_SOC", strata=[stratum(area=0)])


@pytest.mark.parametrize(
    ("changes", "column", "key"),
    [
        ({"soil": "spodic"}, "soil", "tropical_moist/spodic"),
        ({"climate": "tropical_montane"}, "project_use", "tropical_montane/cropland_long_term"),
    ],
)
def test_an_empty_cell_of_the_soil_tables_asks_for_a_value_at_its_stratum(changes, column, key):
    said = problems(TGO, strata=[stratum(**changes)])
    assert said.startswith(f"strata, column {column}: north")
    assert key in said


def test_the_projects_value_fills_an_empty_cell():
    own = factor("soc_reference", "76 tC/ha", "tropical_moist/spodic")  # twice the 38 of LAC soil
    assert near(term("PE_SOC", years=1, strata=[stratum(soil="spodic")], factors=[own]), "9397.918411")


@pytest.mark.parametrize(
    ("own", "queried"),
    [
        (factor("tdl", "9 %", "grid"), True),
        (factor("tdl", "9 %"), False),
        (factor("amendment_ef", "0.5 tCO2e/t"), True),
        (factor("amendment_ef", "0.5 tCO2e/t", "urea"), False),
        (factor("soc_reference", "50 tC/ha", "lac"), True),
        (factor("soc_reference", "50 tC/ha", "tropical_dry/lac"), False),
    ],
)
def test_an_own_value_that_loses_to_the_librarys_through_its_key_is_queried(own, queried):
    result = run(TGO, **{**FARM, "factors": [*ENERGY_FACTORS, own]})
    assert ("factor-key-unknown" in codes(result)) == queried


def test_afforestation_land_is_left_out_of_all_but_energy():
    result = run(TGO, **{**FARM, "strata": [stratum(registered_ar=True)]})
    assert near(result.slices[0].values["PE_BC"], "7.85")
    assert "afforestation-land" in rulings(result)
    assert "afforestation-land" not in rulings(run(TGO, **FARM))


@pytest.mark.parametrize(("issued", "expected"), [(True, "8.7"), (False, "2500.140004")])
def test_the_cdm_exemption_needs_credits_issued(issued, expected):
    result = run(CDM, **{**FARM, "strata": [stratum(registered_ar=True, ar_credits_issued=issued)]})
    assert near(result.slices[0].values["PE_BC"], expected)
    assert ("afforestation-not-exempt" in codes(result)) is not issued


def test_default_nitrogen_is_per_rai_in_one_tool_and_per_hectare_in_the_other():
    default = {"options": {"nitrogen": "default"}, "strata": [stratum()]}
    assert near(term("PE_SF", **default), "1411.25")  # 0.2 x 625 x 11.29
    assert near(term("PE_SF", CDM, **default), "266")  # 0.2 x 100 x 13.3
    assert near(term("PE_SF", options={"nitrogen": "default"}, strata=[stratum(fertilised_area=100)]), "225.8")
    assert near(term("PE_SF", periods=[("2023-01-01", "2023-03-14")], **default), "282.25")  # 73 days
    assert "default-nitrogen" in codes(run(TGO, **default), "warning")
    assert not {"default-nitrogen", "records-unused"} & codes(run(TGO, **FARM))
    assert "records-unused" in codes(run(TGO, **{**FARM, **default}))


def test_doubtful_printed_factors_are_noted_where_they_count():
    assert {"nitrogen-factor", "amendment-factors"} <= codes(run(TGO, **FARM), "note")
    assert not {"nitrogen-factor", "amendment-factors"} & codes(run(TGO, strata=[stratum()]))


def test_the_cdm_default_for_diesel_gives_way_to_records():
    default = {"options": {"cultivation_fuel": "default"}, "factors": ENERGY_FACTORS}
    assert near(term("PE_EC", CDM, **default), "13.5")  # 50 x 100 L x 36 MJ x 0.075
    assert near(term("PE_EC", CDM, **default, fuel=FARM["fuel"]), "2.7")


def test_an_omitted_source_is_not_added():
    result = run(TGO, sources=("fertiliser",), **FARM)
    assert near(result.slices[0].values["PE"], "28.225")
    assert "source-omitted" in codes(result, "warning")
    assert "source-omitted" not in codes(run(TGO, **FARM))


@pytest.mark.parametrize(
    ("thickness", "mixed", "saturated", "carbon", "clay", "organic"),
    [
        ("9.9", None, False, "50", None, False),
        ("10", "12", False, "50", None, True),
        ("19.9", "11.9", False, "50", None, False),
        ("20", None, False, "20", None, False),
        ("20", None, False, "20.1", None, True),
        ("30", None, True, "11.9", "0", False),
        ("30", None, True, "12", "0", True),
        ("30", None, True, "14.9", "30", False),
        ("30", None, True, "15", "30", True),
        ("30", None, True, "17.9", "80", False),
        ("30", None, True, "18", "80", True),
    ],
)
def test_organic_soil_is_worked_out_from_the_definition(thickness, mixed, saturated, carbon, clay, organic):
    test = {
        "stratum": "north",
        "sample": "1",
        "thickness": thickness,
        "mixed_carbon": mixed,
        "saturated": saturated,
        "carbon": carbon,
        "clay": clay,
    }
    result = run(TGO, strata=[stratum()], soil_tests=[test], baseline=[{"date": DAY, "emissions": 5000, "source": "x"}])
    assert ("organic-soil" in codes(result, "error")) is (result.slices[0].credits == 0) is organic


def asked(result):
    return {dict(check.fix.where)["condition"] for check in result.checks if check.code == "condition-unanswered"}


def test_each_project_is_asked_only_what_concerns_it():
    plain = asked(run(TGO, strata=[stratum()], scale="large"))
    assert plain == {"no_wetland", "no_organic_soil", "no_flood_irrigation", "no_forest", "displacement_assessed"}
    felled = asked(run(TGO, strata=[stratum(baseline_use="forest_plantation", registered_ar=True)], scale="large"))
    assert felled - plain == {"plantation_would_end", "felling_is_common_practice", "afforestation_registered"}
    assert asked(run(TGO)) == {"scale_confirmed"}


@pytest.mark.parametrize(
    ("methodology", "code", "tripping"),
    [
        (CDM, "forest-land", {"strata": [stratum(baseline_use="forest_plantation")]}),
        (CDM, "crediting-years", {"years": 5}),
        (TGO, "wetland-soil", {"strata": [stratum(soil="wetland")]}),
        (TGO, "area-exceeds-stratum", {"strata": [stratum(area=199)]}),
    ],
)
def test_land_that_does_not_fit_is_pointed_out(methodology, code, tripping):
    assert code in codes(run(methodology, **{**FARM, **tripping}))
    assert code not in codes(run(methodology, **FARM))


@pytest.mark.parametrize(
    ("values", "imprecise"),
    # Three plots: t = 2.920, so 10% of a mean of 2 allows a standard deviation of 0.2 x sqrt(3) / 2.920 = 0.11863.
    [(["1.882", "2", "2.118"], False), (["1.881", "2", "2.119"], True), (["2"], True)],
)
def test_sample_plots_must_be_within_a_tenth_at_ninety_per_cent(values, imprecise):
    plots = [{"date": DAY, "stratum": "north", "biomass": value} for value in values]
    assert ("plots-imprecise" in codes(run(TGO, **FARM, plots=plots), "error")) is imprecise


@pytest.mark.parametrize(("mean", "below"), [("2", False), ("2.1", True)])
def test_a_clearance_may_not_take_less_than_its_plots(mean, below):
    plots = [{"date": DAY, "stratum": "north", "biomass": mean}] * 3
    assert ("below-plot-mean" in codes(run(TGO, **FARM, plots=plots))) is below
