"""The conditions of section 3, and of the tool's rules for missing data."""

from methodologies.biomass.conditions import has_plantation, shared_conditions
from methodologies.biomass.documents import TVER
from methodologies.engine.declarations import Condition
from methodologies.engine.general_checks.substitutions import substituted
from methodologies.engine.scope import Scope
from methodologies.engine.text import _

_APPLICABILITY = TVER.section("3")


def _was_a_forest_plantation(scope: Scope) -> bool:
    return any(stratum["baseline_use"] == "forest_plantation" for stratum in scope.register("strata"))


def _fills_gaps(scope: Scope) -> bool:
    """Any project may put rainfall in the place of a failed run-off meter."""
    return any(records.table.name != "runoff" for records in substituted(scope))


CONDITIONS = (
    *shared_conditions(
        land=_APPLICABILITY,
        afforestation=TVER.section("4.1"),
        residues=_APPLICABILITY,
        fate=TVER.section("5.2.1"),
        displacement=TVER.section("5.1"),
    ),
    Condition(
        "no_forest",
        _(
            "Has the plantation's land been free of forest since 25 May 2022, apart from strata marked as a former "
            "forest plantation?"
        ),
        _APPLICABILITY,
        help=_("Official land-use maps, dated satellite images or cadastral records show this."),
        applies=has_plantation,
    ),
    Condition(
        "plantation_would_end",
        _("Would the forest plantation have been felled before the project, and neither replanted nor left to regrow?"),
        _APPLICABILITY,
        help=_(
            "Compare the options for the land, assess the plantation's economics with TVER-TOOL-01-01, and give "
            "land-use records."
        ),
        applies=_was_a_forest_plantation,
    ),
    Condition(
        "felling_is_common_practice",
        _("Is felling without replanting the common practice for that species in the region?"),
        _APPLICABILITY,
        applies=_was_a_forest_plantation,
    ),
    Condition(
        "substitution_allowed",
        _("Are the project's end users households, communities, or small and medium enterprises?"),
        TVER.section("6.2"),
        help=_("Only such projects may fill gaps in their data with substituted values."),
        applies=_fills_gaps,
    ),
)
