"""Loss of soil organic carbon, spread over the first crediting period."""

from collections.abc import Callable, Sequence
from typing import Any

from methodologies.biomass.documents import TVER
from methodologies.biomass.land import Land
from methodologies.biomass.soil import STOCK_FACTORS, reference_stock, stock_change_factors
from methodologies.engine.citations import Ruling
from methodologies.engine.declarations import Source, recorded
from methodologies.engine.equations import Equation, equation
from methodologies.engine.functions import given, nothing, product
from methodologies.engine.quantity import Named, Quantity, constant
from methodologies.engine.registers import Entry
from methodologies.engine.scope import Scope
from methodologies.engine.text import Message, _

SOURCE = Source(
    "soil_carbon",
    _("Loss of soil carbon"),
    _("Do you grow biomass on a plantation of the project's own?"),
    ("strata", "soil_tests"),
    recorded("strata"),
)

GAINS = Ruling(
    "soil-carbon-gains",
    TVER.equation(2),
    _(
        "Gains in some strata offset losses in others before the floor at 0. The term ends with the first crediting "
        "period."
    ),
)


@equation("ΔSOC", unit="tC", source=TVER.equation(3))
def stratum_carbon_loss(
    area: Quantity, reference: Quantity, baseline: Sequence[Quantity], project: Sequence[Quantity]
) -> Quantity:
    """Loss of soil organic carbon in a stratum."""
    return constant("1.21") * area.to("ha") * reference * (product(baseline) - product(project))


def loss_in(scope: Scope, stratum: Entry, loss: Equation[Any]) -> Named:
    sides = stock_change_factors(scope, stratum, "baseline"), stock_change_factors(scope, stratum, "project")
    figure = loss(stratum.quantity("area"), reference_stock(scope, stratum), *sides).about(stratum)
    only_cropland = all(stratum[use].startswith("cropland") for use in ("baseline_use", "project_use"))
    return figure if only_cropland else figure.under(STOCK_FACTORS)


def carbon_lost(land: Land, emissions: Equation[Any], loss: Callable[[Entry], Named]) -> Named:
    """`emissions` is the text's own equation, of each stratum's loss and years, and of the crediting period."""
    scope = land.scope
    first_period = scope.setup.crediting_period()
    losses = [
        (loss(stratum), scope.share_of_year(days))
        for stratum in land.strata
        if (days := stratum.span.overlap(first_period)).days
    ]
    if not losses:
        reason = Message("No stratum counts in this slice, or the first crediting period is over.")
        return land.ruled(nothing(emissions.symbol, emissions.label, reason))
    years = given("T", _("Length of the first crediting period"), scope.setup.crediting_years, "yr")
    figure = land.ruled(emissions(losses, years))
    gains = any((each.number or 0) < 0 for each, _years in losses)
    return figure.under(GAINS) if gains or scope.span.end > first_period.end else figure
