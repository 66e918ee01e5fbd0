from dataclasses import replace

import pytest

from methodologies.authoring import (
    Component,
    Condition,
    DeclarationError,
    Document,
    Factor,
    Methodology,
    Number,
    Option,
    Ruling,
    Source,
    Term,
    given,
    log,
    recorded,
)
from methodologies.catalogue import find_methodology
from methodologies.engine.calculation import calculate
from methodologies.reading.folder import read_folder
from methodologies.tools import electricity, fuel
from tests.support.calculating import CASES

TEXT, TOOL = Document("A text"), Document("A tool")


def methodology(**declared):
    return Methodology(
        **{"name": "kiln", "version": "1", "document": TEXT, "calculate": lambda scope: None, **declared}
    )


def names(declarations):
    return [declared.name for declared in declarations]


def test_a_component_brings_all_that_it_declares_and_what_it_uses_once():
    kiln = methodology(uses=(fuel.BURNT, electricity.CONSUMED))

    assert names(kiln.own_tables) == ["fuel", "fuel_invoices", "electricity", "captive_plant", "grid_losses"]
    assert names(kiln.sources) == ["fuel", "electricity"]
    assert names(kiln.factors).count("fuel_ncv") == 1
    assert {ruling.code for ruling in kiln.rulings} == {"fuel-invoices", "renewable-supply"}
    assert kiln.checks == (*fuel.CHECKS, *electricity.CHECKS)
    assert kiln.document_of("grid_ef").name == "CDM TOOL05 v01"
    assert "captive_ef" in {value.factor for value in kiln.default_values}


def test_a_callers_default_wins_over_that_of_what_it_uses(tmp_path):
    def defaults(value):
        path = tmp_path / f"{value}.csv"
        path.write_text(f"factor,key,year,value,unit,status,source\nshare,,,{value},,example,example\n")
        return (path,)

    inner = Component(document=TOOL, factors=(Factor("share", "Share"),), defaults=defaults(1))
    outer = Component(document=TOOL, uses=(inner,), defaults=defaults(2))

    assert methodology(uses=(outer, inner)).default_values[-1].value == 2
    assert methodology(uses=(outer, inner), defaults=defaults(3)).default_values[-1].value == 3


CLASHES = {
    "tables": lambda label: log("water", label, [Number("volume", "Volume", "m3")]),
    "terms": lambda label: Term("PE_x", label, "PE"),
    "sources": lambda label: Source("water", label, "Any?", (), recorded()),
    "factors": lambda label: Factor("compost_n2o", label),
    "options": lambda label: Option("metered", label, False),
    "conditions": lambda label: Condition("legal", label, TEXT.section("1")),
    "rulings": lambda label: Ruling("doubt", TEXT.section("1"), label),
}


@pytest.mark.parametrize("kind", CLASHES)
def test_two_things_of_one_name_are_refused_when_the_methodology_is_declared(kind):
    first, second = (CLASHES[kind](label) for label in ("One", "Another"))
    tool, rival = (Component(document=TOOL, **{kind: (declared,)}) for declared in (first, second))
    own = {"tables": "own_tables", "terms": "own_terms"}.get(kind, kind)
    name = getattr(first, "name", "doubt")

    for declared in ({"uses": (tool, rival)}, {"uses": (tool,), own: (second,)}, {own: (first, second)}):
        with pytest.raises(DeclarationError, match=f"kiln 1 declares two different things as the {kind[:-1]} '{name}'"):
            methodology(**declared)
    assert getattr(methodology(uses=(tool, replace(tool)), **{own: (first,)}), own) == (first,)


@pytest.mark.parametrize("declared", [{"own_terms": (Term("BE", "Mine"),)}, {"own_tables": (log("nil", "Mine", []),)}])
def test_a_name_that_every_methodology_has_is_taken(declared):
    with pytest.raises(DeclarationError, match=r"'(BE|nil)'"):
        methodology(**declared)


def test_a_term_reported_twice_raises():
    project = read_folder(CASES / "tver-power")
    released = project.setup.methodology

    def twice(scope):
        released.calculate(scope)
        scope.term("BE", lambda: given("BE", "Baseline emissions", 1, "tCO2e"))

    with pytest.raises(DeclarationError, match="reports the term BE twice"):
        calculate(replace(project, setup=replace(project.setup, methodology=replace(released, calculate=twice))))


def test_a_declaration_can_be_swapped_or_left_out_at_any_depth():
    table = electricity.electricity_table({"kiln": "The kiln"})
    losses = electricity.CONSUMED.factor("tdl")
    kiln = methodology(uses=(electricity.CONSUMED.having(table).without(losses),))

    assert kiln.table("electricity") is table
    assert "tdl" not in names(kiln.factors)
    assert "tdl" in names(methodology(uses=(electricity.CONSUMED,)).factors)
    with pytest.raises(DeclarationError, match="does not declare tdl"):
        fuel.BURNT.without(losses)


def test_another_version_may_change_its_components_or_a_list():
    first = methodology(uses=(electricity.CONSUMED,), options=(Option("own", "Own", False),))
    second = replace(first, version="2", uses=(fuel.BURNT,))

    assert names(second.own_tables) == ["fuel", "fuel_invoices"]
    assert (names(second.options), second.defaults) == (["own"], (fuel.DEFAULTS,))
    assert "grid_ef" not in names(second.factors)
    assert replace(find_methodology("tver-02-02", "01"), conditions=()).conditions == ()
