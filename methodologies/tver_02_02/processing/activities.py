"""The three places where processing can count, and one equation under the name that each gives it."""

from typing import ParamSpec

from methodologies.biomass.documents import TVER
from methodologies.engine.citations import Ruling
from methodologies.engine.equations import Equation
from methodologies.engine.functions import nothing
from methodologies.engine.quantity import Named
from methodologies.engine.scope import Scope
from methodologies.engine.text import Message, _
from methodologies.tools.fuel.tables import activity_column

P = ParamSpec("P")

BIOMASS, RESIDUES, OUTSIDE = "biomass_processing", "residue_processing", "outside_processing"
ACTIVITIES = {
    BIOMASS: _("Processing of biomass"),
    RESIDUES: _("Processing of residues"),
    OUTSIDE: _("Processing of residues outside the boundary"),
}
ACTIVITY = activity_column(ACTIVITIES)

COUNTED_ONCE = Ruling(
    "processing-counted-once",
    TVER.section("4.3"),
    _(
        "Each electricity and fuel record counts once, under its activity. "
        "A composter or digester whose activity has electricity records gets no default on top."
    ),
)


def by_activity(
    formula: Equation[P], suffix: str, biomass: int, residues: int, label: str = ""
) -> dict[str, Equation[P]]:
    """The tool prints each equation twice, and section 5.4 applies the second outside the boundary."""
    return {
        BIOMASS: formula.cited(TVER.equation(biomass), f"PE_BP{suffix}", label),
        RESIDUES: formula.cited(TVER.equation(residues), f"PE_BRP{suffix}", label),
        OUTSIDE: formula.cited(TVER.section("5.4"), f"LE_BRP{suffix}", label),
    }


def subject(activity: str) -> Message:
    return Message(ACTIVITIES[activity])


def is_metered(scope: Scope, activity: str) -> bool:
    return bool(scope.log("electricity").where(activity=activity))


def counted_elsewhere(symbol: str, label: str, activity: str) -> Named:
    reason = Message("Counted with the other records of this activity.")
    return nothing(symbol, label, reason).about(subject(activity)).under(COUNTED_ONCE)


def unrecorded(symbol: str, label: str, activity: str) -> Named:
    return nothing(symbol, label, Message("This activity has no such records.")).about(subject(activity))
