"""Leakage (sections 6 and 7, Equation 8)."""

from methodologies.biomass import displacement, diversion, supply
from methodologies.biomass.documents import TOOL16
from methodologies.engine.citations import Ruling
from methodologies.engine.components import Component
from methodologies.engine.declarations import Term
from methodologies.engine.quantity import Named
from methodologies.engine.scope import Scope
from methodologies.engine.text import _

FATES = supply.UNUSED_FATES | {
    "B4": _("B4: used for power at the project site"),
    "B5": _("B5: used for power or heat elsewhere"),
    "B6": _("B6: used for other energy, such as biofuel"),
    "B7": _("B7: used as fertiliser, feedstock or the like"),
    "B8": _("B8: of unknown origin or fate"),
}

EITHER_PROOF = Ruling(
    "surplus-or-sites",
    TOOL16.section("6.1"),
    _(
        "A residue of fate B1 to B3 is free of leakage with either a regional surplus of 25% or evidence from its "
        "sites."
    ),
)
SECTION_7_GOVERNS = Ruling(
    "section-7",
    TOOL16.section("7"),
    _(
        "Paragraph 6, which forbids any shift, is deleted text. Section 7 governs, and a large project may displace "
        "under 10%."
    ),
)
RULINGS = (EITHER_PROOF, diversion.DRY_MASS, diversion.DELIVERIES_AS_USE, displacement.TEN_PER_CENT, SECTION_7_GOVERNS)

TERMS = (Term("LE_BC", _("Displaced activities"), "LE"), Term("LE_BR", _("Residues diverted from other uses"), "LE"))

DIVERSION = diversion.Diversion(
    diversion.dry_mass.cited(TOOL16.equation(8)),
    diversion.residue_energy.cited(TOOL16.equation(8)),
    diversion.diverted_unless_in_surplus.cited(TOOL16.section("6.1")),
    diversion.diversion_leakage.cited(TOOL16.equation(8), "LE_BR", rulings=(EITHER_PROOF,)),
    site_evidence_suffices=True,
)

displacement_leakage = displacement.displacement_leakage.cited(
    TOOL16.section("7"), rulings=(displacement.TEN_PER_CENT, SECTION_7_GOVERNS)
)


def displaced_activities(scope: Scope, totals: displacement.Totals | None = None) -> Named:
    return displacement.displacement(
        scope, displacement_leakage, lambda displaced: displaced >= displacement.NEGLIGIBLE_BELOW, totals
    )


LEAKED = Component(
    document=TOOL16,
    tables=(displacement.displacement_table(TOOL16.section("8.2")),),
    terms=TERMS,
    sources=(displacement.SOURCE,),
    rulings=RULINGS,
)
