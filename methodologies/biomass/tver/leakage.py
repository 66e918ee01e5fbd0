"""Leakage (section 5)."""

from methodologies.biomass import displacement, diversion, supply
from methodologies.biomass.documents import TVER
from methodologies.engine.citations import Ruling
from methodologies.engine.components import Component
from methodologies.engine.declarations import Term
from methodologies.engine.quantity import Named
from methodologies.engine.scope import Scope
from methodologies.engine.text import Message, _

FATES = supply.UNUSED_FATES | {"B4": _("B4: used by others, or of unknown fate")}

SURPLUS_ONLY = Ruling(
    "surplus",
    TVER.section("5.2"),
    _(
        "A residue of fate B1 to B3 is free of leakage only with a regional surplus of 25%. Evidence from its sites "
        "is not enough."
    ),
)
LARGE_DISPLACES_NOTHING = Ruling(
    "large-displacement", TVER.section("5.1"), _("A large project may displace nothing at all.")
)
RULINGS = (
    displacement.TEN_PER_CENT,
    LARGE_DISPLACES_NOTHING,
    SURPLUS_ONLY,
    diversion.DRY_MASS,
    diversion.DELIVERIES_AS_USE,
)

TERMS = (
    Term("LE_BC", _("Displaced activities"), "LE"),
    Term("LE_BR_Div", _("Residues diverted from other uses"), "LE"),
    Term("LE_BRT", _("Transport of residues outside the boundary"), "LE"),
    Term("LE_BRP", _("Processing of residues outside the boundary"), "LE"),
)

DIVERSION = diversion.Diversion(
    diversion.dry_mass,
    diversion.residue_energy,
    diversion.diverted_unless_in_surplus.cited(TVER.section("5.2.1"), rulings=(SURPLUS_ONLY,)),
    diversion.diversion_leakage,
)


def displaced_activities(scope: Scope, totals: displacement.Totals | None = None) -> Named:
    figure = displacement.displacement(
        scope, displacement.displacement_leakage, lambda displaced: displaced > 0, totals
    )
    return figure.under(LARGE_DISPLACES_NOTHING) if scope.setup.scale == "large" else figure


def sites_left_their_residues_unused(scope: Scope) -> None:
    for category, _records in scope.join(supply.used(scope), "category"):
        if (
            category["material"] == "residue"
            and category["fate"] in supply.UNUSED_FATES
            and not category.flag("site_evidence")
        ):
            cause = Message("{category}: nothing shows that its source sites left it unused.", category=category.key)
            scope.flag("warning", "site-evidence-missing", cause, category.fix)


LEAKED = Component(
    document=TVER,
    tables=(displacement.displacement_table(TVER.section("6.2.1")),),
    terms=TERMS,
    sources=(displacement.SOURCE,),
    checks=(sites_left_their_residues_unused,),
    rulings=RULINGS,
)
