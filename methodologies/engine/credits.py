"""From emission reductions to credits: the deficit carried forward, and the rounding down."""

from methodologies.engine.citations import RULINGS
from methodologies.engine.equations import equation
from methodologies.engine.functions import maximum, round_down
from methodologies.engine.quantity import Named, Quantity, constant
from methodologies.engine.rulings import DEFICIT, NOT_APPLICABLE, ROUNDING, SLICES
from methodologies.engine.text import _

_ALL = RULINGS.part(_("all methodologies"))


@equation("Credits", unit="tCO2e", source=_ALL, rulings=(SLICES, ROUNDING))
def credits_earned(reductions: Quantity, deficit: Quantity) -> Quantity:
    """Credits."""
    return round_down(maximum(reductions - deficit, 0))


@equation("Deficit", unit="tCO2e", source=_ALL)
def deficit_left(reductions: Quantity, deficit: Quantity) -> Quantity:
    """Deficit carried forward."""
    return maximum(deficit - reductions, 0)


@equation("Credits", unit="tCO2e", source=_ALL, rulings=(NOT_APPLICABLE,))
def no_credits() -> Quantity:
    """Credits."""
    return constant(0)


@equation("Deficit", unit="tCO2e", source=_ALL, rulings=(NOT_APPLICABLE,))
def deficit_left_while_not_applicable(reductions: Quantity, deficit: Quantity) -> Quantity:
    """Deficit carried forward."""
    return deficit + maximum(-reductions, 0)


def credits_and_deficit(reductions: Quantity, deficit: Quantity, *, applicable: bool) -> tuple[Named, Named]:
    if not applicable:
        return no_credits(), deficit_left_while_not_applicable(reductions, deficit)
    earned, left = credits_earned(reductions, deficit), deficit_left(reductions, deficit)
    return earned.under(DEFICIT) if deficit.number else earned, left.under(DEFICIT) if left.number else left
