import pytest

from methodologies.cdm_am0025 import METHODOLOGY
from tests.methodologies.am0025.plant import TWO_YEARS, load, readings, record, run, sample
from tests.support.calculating import codes, factor

INCINERATOR = {"waste": [load("incineration")]}
RDF = {"waste": [load("rdf")], "rdf": [record(mass=400, use="material", invoiced=True)]}
LANDFILLED_RDF = {"waste": [load("rdf")], "rdf": [record(mass=4, use="landfill"), *RDF["rdf"]]}
STACK = [record(process="incineration", volume=1, n2o=1, ch4=1)]
MEASURED = {"options": {"stack_emissions": "measured"}}
TWO_MONTHLY_YEARS = {
    "periods": TWO_YEARS,
    "options": {"decay_step": "monthly"},
    "waste": [load("composting"), load("composting", date="2024-06-30")],
    "oxygen": [*readings(15), *readings(15, date="2024-06-30")],
}


def ash(*carbon):
    return INCINERATOR | {"ash": [record(mass=10, carbon=each) for each in carbon]}


def auxiliary(quantity, unit="L", activity="incinerator"):
    return INCINERATOR | {
        "fuel": [record(activity=activity, fuel="diesel", quantity=quantity, unit=unit)],
        "generation": [record(energy=100)],
        "heat": [record(energy=440)],
        "factors": [factor("boiler_fuel_ef", "0.07 tCO2/GJ")],
    }


def rdf_test(plant=RDF, **results):
    return plant | {"rdf_tests": [record(**{"absorption": 1, **results})]}


def food_shares(*shares):
    return {
        "composition": [
            row for n, each in enumerate(shares) for row in sample(name=f"S{n}", food=each, inert=100 - each)
        ]
    }


@pytest.mark.parametrize(
    ("code", "parts", "applies"),
    [
        ("ash-carbon-limit", ash("0.99"), True),
        ("ash-carbon-limit", ash("1"), True),
        ("ash-carbon-limit", ash("1.01"), False),
        # Half of 360 + 440 GJ is 400 GJ, or 10,000 L.
        ("auxiliary-fuel-limit", auxiliary(9999), True),
        ("auxiliary-fuel-limit", auxiliary(10_000), False),
        ("auxiliary-fuel-limit", auxiliary(401, "GJ"), False),
        ("auxiliary-fuel-limit", auxiliary(20_000, activity="plant"), True),
        ("rdf-temperature-limit", rdf_test(temperature=299), True),
        ("rdf-temperature-limit", rdf_test(temperature=300), True),
        ("rdf-temperature-limit", rdf_test(temperature=301), False),
        ("rdf-degradability-limit", rdf_test(LANDFILLED_RDF, degradability="0.99"), True),
        ("rdf-degradability-limit", rdf_test(LANDFILLED_RDF, degradability="1"), False),
        ("rdf-degradability-limit", rdf_test(LANDFILLED_RDF, degradability="1.01"), False),
        ("rdf-degradability-limit", rdf_test(degradability="5"), True),
    ],
)
def test_a_limit_of_the_methodology_takes_the_credits_but_leaves_the_figures(code, parts, applies):
    result = run(**parts)
    assert result.slices[0].values["ER"] > 0
    assert (result.slices[0].credits > 0) == applies
    assert (code not in codes(result, "error")) == applies


@pytest.mark.parametrize(
    ("code", "trips", "passes"),
    [
        ("output-unrecorded", {}, {"compost": [record(mass=0)]}),
        ("output-unrecorded", INCINERATOR, ash(1)),
        ("output-unrecorded", RDF, RDF | {"residues": [record(waste_type="inert", mass=1, fate="landfill")]}),
        ("output-exceeds-feed", {"compost": [record(mass=1001)]}, {"compost": [record(mass=1000)]}),
        ("rdf-degradability-untested", rdf_test(LANDFILLED_RDF), rdf_test(LANDFILLED_RDF, degradability=0)),
        ("rdf-absorption-untested", RDF, rdf_test()),
        ("rdf-absorbs-moisture", rdf_test(absorption="3.1"), rdf_test(absorption=3)),
        (
            "capture-not-deducted",
            {"options": {"waste_baseline": "M2"}},
            {"options": {"waste_baseline": "M2"}, "factors": [factor("adjustment_factor", "0.1")]},
        ),
        (
            "adjustment-factor-to-renew",
            {"periods": TWO_YEARS, "years": 1},
            {"periods": TWO_YEARS, "years": 1, "factors": [factor("adjustment_factor", 0, year=2024)]},
        ),
        (
            "auxiliary-fuel-unknown",
            INCINERATOR
            | {
                "fuel": [record(activity="incinerator", fuel="coke", quantity=1, unit="t")],
                "factors": [factor("fuel_carbon", "0.8", "coke")],
            },
            auxiliary(1),
        ),
        ("records-unused", INCINERATOR | {"stack": STACK}, INCINERATOR | {"stack": STACK} | MEASURED),
        ("records-unused", {"stack": STACK} | MEASURED, {}),
        ("records-unused", INCINERATOR | {"oxygen": readings(15)}, INCINERATOR),
        ("records-unused", INCINERATOR | {"fossil_carbon": [record(material="waste", fraction="0.1")]}, INCINERATOR),
        # With a fifth deficient, 1.96² x 0.8 / (0.2² x 0.2) = 384.16 readings are needed.
        (
            "oxygen-sample-size",
            {"oxygen": readings(*[5, 15, 15, 15, 15] * 76)},
            {"oxygen": readings(*[5, 15, 15, 15, 15] * 77)},
        ),
        ("oxygen-sample-size", {"oxygen": readings(*[15] * 24)}, {"oxygen": readings(*[15] * 25)}),
        ("composition-stale", TWO_MONTHLY_YEARS | {"composition": sample(food=100)}, TWO_MONTHLY_YEARS),
        ("crediting-too-long", {"years": 10}, {"years": 10, "options": {"crediting": "single"}}),
        (
            "crediting-ended",
            {"periods": TWO_YEARS, "years": 1, "options": {"crediting": "single"}},
            {"periods": TWO_YEARS, "years": 1},
        ),
        ("fractions-not-whole", {"composition": sample(food="99.4")}, {"composition": sample(food="99.5")}),
        (
            "fractions-not-whole",
            {"composition": sample(food=80, inert=21)},
            {"composition": sample(food=80, inert="20.5")},
        ),
        # Four samples at a mean ± d have a half interval of 3.182 x d / √3 = 1.837 d: 22% and 18.4% of 50.
        ("samples-uncertain", food_shares(44, 44, 56, 56), food_shares(45, 45, 55, 55)),
        ("samples-uncertain", ash("0.44", "0.44", "0.56", "0.56"), ash("0.45", "0.45", "0.55", "0.55")),
    ],
)
def test_a_check_trips_on_the_fault_and_only_on_it(code, trips, passes):
    assert code in codes(run(**trips))
    assert code not in codes(run(**passes))


@pytest.mark.parametrize(
    ("table", "parts"),
    [
        ("ash", lambda count: ash(*["0.5"] * count, None)),
        (
            "rdf_composition",
            lambda count: (
                RDF | {"rdf_composition": [row for n in range(count) for row in sample(name=f"S{n}", food=100)]}
            ),
        ),
        (
            "stack",
            lambda count: (
                INCINERATOR
                | MEASURED
                | {
                    "stack": [
                        record(
                            f"2023-{month:02}-15",
                            process="incineration",
                            volume=1,
                            **({"n2o": 1, "ch4": 1} if n < count else {}),
                        )
                        for n, month in enumerate((2, 5, 8, 11))
                    ]
                }
            ),
        ),
    ],
)
@pytest.mark.parametrize("count", [3, 4])
def test_four_samples_a_year_are_needed(table, parts, count):
    short = {check.fix.table for check in run(**parts(count)).checks if check.code == "too-few-samples"}
    assert (table in short) == (count < 4)


@pytest.mark.parametrize("in_last_quarter", [2, 3])
def test_the_decay_tool_needs_three_samples_every_quarter(in_last_quarter):
    months = [*range(1, 10), *[11] * in_last_quarter]
    samples = [row for n, month in enumerate(months) for row in sample(f"2023-{month:02}-15", f"S{n}", food=100)]
    short = {check.fix.table for check in run(composition=samples).checks if check.code == "too-few-samples"}
    assert ("composition" in short) == (in_last_quarter < 3)


def asked(result, code="condition-unanswered"):
    return {dict(check.fix.where)["condition"] for check in result.checks if check.code == code}


def test_a_plant_is_asked_only_about_its_own_processes():
    assert asked(run(**INCINERATOR)) - asked(run()) == {
        "no_industrial_or_hospital_waste",
        "incinerator_type",
        "incinerator_storage",
        "auxiliary_fuel",
    }
    assert {"additionality", "baseline_landfill", "aerobic_composting"} <= asked(run())


def test_a_renewal_asks_again_for_the_baseline_and_the_price_of_rdf():
    answers = [
        {"condition": each.name, "answer": True, "evidence": "Design document"} for each in METHODOLOGY.conditions
    ]
    result = run(**RDF, periods=TWO_YEARS, years=1, answers=answers)
    assert asked(result, "condition-to-renew") == {
        "landfilling_continues",
        "baseline_landfill",
        "baseline_capture",
        "rdf_price",
    }
