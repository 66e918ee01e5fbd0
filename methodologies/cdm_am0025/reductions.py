"""One slice: every term, and the totals (Equations 1, 28 and 36)."""

from collections.abc import Callable, Sequence
from functools import partial

from methodologies.cdm_am0025 import (
    ash,
    baseline,
    combustion,
    composting,
    digestion,
    energy,
    landfill,
    limits,
    rdf,
    residues,
    simplification,
    transport,
    utilities,
    wastewater,
)
from methodologies.cdm_am0025.document import AM0025
from methodologies.engine.declarations import Term
from methodologies.engine.equations import equation
from methodologies.engine.functions import nothing, total
from methodologies.engine.quantity import Named, Quantity
from methodologies.engine.scope import Scope
from methodologies.engine.text import Message, _

TERMS = (
    Term("MB", landfill.avoided_methane.label, "BE"),
    Term("BE_EN", _("Power and heat displaced"), "BE"),
    Term("BE_reg", baseline.regulatory_deductions.label, "BE"),
    Term("PE_elec", utilities.electricity_emissions.label, "PE"),
    Term("PE_fuel", utilities.fuel_emissions.label, "PE"),
    Term("PE_c", composting.composting_emissions.label, "PE"),
    Term("PE_a", digestion.digestion_emissions.label, "PE"),
    Term("PE_g", combustion.gasification_emissions.label, "PE"),
    Term("PE_r", rdf.burned_on_site.label, "PE"),
    Term("PE_i", combustion.incineration_emissions.label, "PE"),
    Term("PE_w", wastewater.released.label, "PE"),
    Term("PE_fixed", simplification.fixed_emissions.label, "PE"),
    Term("L_t", transport.transport_leakage.label, "LE"),
    Term("L_r", residues.residue_leakage.label, "LE"),
    Term("L_i", ash.ash_leakage.label, "LE"),
    Term("L_s", rdf.end_use_leakage.label, "LE"),
)


@equation("PE", unit="tCO2e", source=AM0025.equation(1))
def project_emissions(terms: Sequence[Quantity]) -> Quantity:
    """Project emissions."""
    return total(terms)


@equation("LE", unit="tCO2e", source=AM0025.equation(28))
def leakage_emissions(terms: Sequence[Quantity]) -> Quantity:
    """Leakage emissions."""
    return total(terms)


@equation("ER", unit="tCO2e", source=AM0025.equation(36))
def emission_reductions(baseline_emissions: Quantity, project: Quantity, leakage: Quantity) -> Quantity:
    """Emission reductions."""
    return baseline_emissions - project - leakage


def calculate(scope: Scope) -> None:
    composting.carry_tonnage(scope)
    methane = scope.term("MB", lambda: landfill.baseline_methane(scope))
    displaced = scope.term("BE_EN", lambda: energy.displaced_energy(scope), "generation", "heat")
    adjusted = baseline.report_baseline(scope, methane, displaced)

    first_year = simplification.share_in_first_year(scope)
    report = partial(_report, scope, first_year)
    project = [
        report("PE_elec", utilities.electricity_used, "electricity"),
        report("PE_fuel", utilities.fuel_used, "fuel"),
        report("PE_c", partial(composting.composting, landfill_methane=methane), "composting"),
        report("PE_a", digestion.digestion, "digestion"),
        report("PE_g", combustion.gasification, "gasification"),
        report("PE_r", rdf.on_site, "rdf"),
        report("PE_i", combustion.incineration, "incineration"),
        report("PE_w", wastewater.wastewater, "wastewater"),
    ]
    fixed = scope.term("PE_fixed", lambda: _fixed(first_year, adjusted))
    leakage = [
        report("L_t", transport.transport, "transport"),
        report("L_r", residues.residual_waste),
        report("L_i", ash.incinerator_ash, "incineration"),
        report("L_s", rdf.off_site, "rdf"),
    ]
    emitted = scope.term("PE", lambda: project_emissions(project if first_year is None else [*project, fixed]))
    leaked = scope.term("LE", lambda: leakage_emissions(leakage))
    scope.term("ER", lambda: emission_reductions(adjusted, emitted, leaked))
    simplification.carry_totals(scope)
    limits.apply_limits(scope)


def _report(
    scope: Scope, first_year: Named | None, name: str, compute: Callable[[Scope], Named], *sources: str
) -> Named:
    if first_year is None:
        return scope.term(name, lambda: compute(scope), *sources)
    label = scope.methodology.terms[name].label
    monitored = scope.part(name, label, lambda: compute(scope), *sources)
    return scope.term(name, lambda: simplification.unless_fixed(first_year, monitored).about(Message(label)), *sources)


def _fixed(first_year: Named | None, adjusted: Named) -> Named:
    if first_year is None:
        return nothing("PE_fixed", simplification.fixed_emissions.label, Message("The emissions are monitored."))
    return simplification.fixed_emissions(first_year, adjusted)
