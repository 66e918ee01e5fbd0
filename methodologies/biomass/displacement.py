"""Leakage from people or production that the plantation pushes elsewhere."""

from collections.abc import Callable
from typing import Any, NamedTuple

from methodologies.biomass.documents import TVER
from methodologies.engine.citations import Citation, Ruling
from methodologies.engine.columns import Number
from methodologies.engine.declarations import Source, recorded
from methodologies.engine.equations import Equation, equation
from methodologies.engine.errors import Fix
from methodologies.engine.functions import choose, maximum, nothing
from methodologies.engine.quantity import Named, Quantity, constant
from methodologies.engine.scope import Scope
from methodologies.engine.tables import Frequency, Table, log
from methodologies.engine.text import Message, _

NEGLIGIBLE_BELOW, APPLICABLE_UP_TO = constant(10, "%"), constant(50, "%")

SOURCE = Source(
    "displacement",
    _("Displaced activities"),
    _("Was the plantation's land farmed, grazed or lived on before the project?"),
    ("displacement",),
    recorded("displacement"),
    follows=("soil_carbon",),
)

TEN_PER_CENT = Ruling(
    "displacement",
    TVER.section("5.1"),
    _(
        "The highest indicator of the slice counts, and exactly 10% is leakage. "
        "It is 15% of baseline less project emissions, the plant's own included, and at least 0."
    ),
)


class Totals(NamedTuple):
    """The referring methodology's baseline and project emissions, the tool's own included."""

    baseline: Quantity
    project: Quantity


def displacement_table(source: Citation) -> Table:
    return log(
        "displacement",
        _("Displacement surveys"),
        [
            Number(
                "households",
                _("Households displaced"),
                "%",
                symbol="H",
                help=_("Of the families that the project affects, those that had to move out."),
            ),
            Number(
                "production",
                _("Production displaced"),
                "%",
                symbol="P",
                help=_("Of the land's earlier main product, the share now produced elsewhere."),
            ),
        ],
        frequency=Frequency("year", source),
        help=_(
            "A yearly survey. If the land was abandoned, or its earlier use goes on within the project, declare this "
            "source nil."
        ),
    )


@equation("LE_BC", unit="tCO2e", source=TVER.section("5.1"), rulings=(TEN_PER_CENT,))
def displacement_leakage(households: Quantity, production: Quantity, baseline: Quantity, project: Quantity) -> Quantity:
    """Shift of pre-project activities."""
    displaced = maximum(households, production)
    return choose(displaced < NEGLIGIBLE_BELOW, 0, constant(15, "%") * maximum(baseline - project, 0))


def displacement(
    scope: Scope,
    leakage: Equation[Any],
    too_much_if_large: Callable[[Quantity], Quantity],
    totals: Totals | None = None,
) -> Named:
    """Without `totals`, BE and PE must have been reported already."""
    surveys = scope.log("displacement").sampled()
    if not surveys and scope.log("nil").over_period().where(source=SOURCE.name):
        return nothing(leakage.symbol, leakage.label, Message("Declared nil for this period."))
    households, production = surveys.maximum("households"), surveys.maximum("production")
    displaced = maximum(households, production)
    if too_much_if_large(displaced) if scope.setup.scale == "large" else displaced > APPLICABLE_UP_TO:
        cause = Message(
            "The tool does not apply: {share}% was displaced, which is more than it allows at this scale.",
            share=displaced.value,
        )
        scope.not_applicable("displacement-too-high", cause, surveys.fix)
    return leakage(households, production, *(totals or (scope.terms["BE"], scope.terms["PE"])))


def plantation_has_a_survey(scope: Scope) -> None:
    surveyed = scope.includes(SOURCE.name) or scope.log("nil").where(source=SOURCE.name)
    if scope.register("strata") and not surveyed and scope.setup.sources is None:
        cause = Message("The project has a plantation but no displacement survey. Add one, or declare that source nil.")
        scope.flag(
            "error", "displacement-unknown", cause, Fix("displacement", start=scope.span.start, end=scope.span.end)
        )
