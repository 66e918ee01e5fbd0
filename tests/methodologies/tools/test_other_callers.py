"""Components in methodologies other than the one that they came with."""

from dataclasses import replace

import pytest

from methodologies.authoring import DeclarationError, Document, Message, Methodology, equation, given, nothing, total
from methodologies.biomass import plant, tver
from methodologies.engine.calculation import calculate
from methodologies.reading.folder import read_folder
from methodologies.tools import composting, digestion
from methodologies.tools.activities import for_activities
from tests.support.calculating import CASES, codes, expected_of, factor, near, run, with_rows

TEXT = Document("A farm (example)")
ACTIVITIES = {"farm": "The farm"}


@equation("PE", unit="tCO2e", source=TEXT.equation(1))
def added(*parts):
    """Project emissions."""
    return total(parts)


def farm(component, emissions):
    def calculate(scope):
        baseline = scope.term("BE", lambda: given("BE", "Baseline emissions", 1000, "tCO2e"))
        project = scope.term("PE", lambda: added(emissions(scope, "farm")))
        leaked = scope.term("LE", lambda: nothing("LE", "Leakage emissions", Message("None.")))
        scope.term("ER", lambda: plant.emission_reductions(baseline, project, leaked))

    uses = (for_activities(component, ACTIVITIES),)
    return Methodology(name="farm", version="1", document=TEXT, uses=uses, calculate=calculate)


def test_a_digester_needs_no_biomass_tool():
    result = run(
        farm(digestion.DIGESTED, digestion.digester_emissions),
        options={"digester": "uasb", "unmetered_supply": "renewable"},
        biogas=[{"date": "2023-06-30", "activity": "farm", "volume": "100000 Nm3"}],
    )

    # 100,000 Nm3 × 0.6 × 0.00067 t/Nm3 × 0.05 leaked × 28
    assert near(result.slices[0].values["PE"], "56.28")
    assert "The farm" in {str(node.subject) for node in result.trace.values()}
    assert not codes(result, "error")


def test_composting_needs_no_biomass_tool():
    result = run(
        farm(composting.COMPOSTED, composting.composting_emissions),
        factors=[factor("grid_ef", "0.5 tCO2/MWh")],
        composting=[{"date": "2023-06-30", "activity": "farm", "mass": "1000 t"}],
    )

    # 1,000 t × (0.002 × 28 + 0.0002 × 265 + 0.01 MWh × 0.5 with the CDM's 20% of grid losses)
    assert near(result.slices[0].values["PE"], "115")
    assert not codes(result, "error")


def calling_the_tool(reductions):
    """The `tver-power` case under a methodology that reports BE and PE only after the tool has run."""

    def calculate(scope):
        totals = tver.Totals(given("BE", "Baseline", 9000, "tCO2e"), added(*tver.project_terms(scope)))
        leaks = tver.leakage_terms(scope, totals)
        scope.term("BE", lambda: totals.baseline)
        scope.term("PE", lambda: totals.project)
        leaked = scope.term("LE", lambda: plant.leakage_emissions(*leaks))
        scope.term("ER", lambda: reductions(scope, totals, leaked))

    caller = Methodology(name="mill", version="1", document=TEXT, uses=(tver.TOOL,), calculate=calculate)
    project = read_folder(CASES / "tver-power")
    return with_rows(replace(project, setup=replace(project.setup, methodology=caller)))


def test_the_biomass_tool_gives_its_terms_to_another_caller_and_is_told_the_totals():
    result = calculate(calling_the_tool(tver.emission_reductions))

    for figures, expected in zip(result.slices, expected_of("tver-power"), strict=True):
        for term in ("PE_BC", "PE_BT", "PE_BRT", "PE_BP", "PE_BRP", "LE_BR_Div", "LE_BRT", "LE_BRP"):
            assert near(figures.values[term], expected["values"][term]), term
    # The last survey found 12% displaced, which costs 15% of baseline less project emissions.
    last = result.slices[-1].values
    assert last["LE_BC"] > 0
    assert near(last["LE_BC"], (9000 - last["PE"]) * 15 / 100)


def test_a_caller_cannot_drop_transport_and_keep_the_tenth():
    def forgetful(scope, totals, leaked):
        return plant.emission_reductions(*totals, leaked)

    project = calling_the_tool(forgetful).with_option("transport", "net_to_gross")
    with pytest.raises(DeclarationError, match="must take ER from the tool"):
        calculate(replace(project, setup=replace(project.setup, scale="large")))
