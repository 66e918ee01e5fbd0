"""The seven terms of processing (Equations 12 to 15, and section 5.4)."""

from collections.abc import Callable
from typing import Any

from methodologies.biomass.documents import TVER
from methodologies.biomass.tver.processing.additives import ADDITIVES, additive_emissions
from methodologies.biomass.tver.processing.effluent import WASTEWATER, wastewater_emissions
from methodologies.biomass.tver.processing.storage import anaerobic_decay, storage_emissions
from methodologies.engine.citations import Ruling
from methodologies.engine.equations import Equation, equation
from methodologies.engine.quantity import Named, Quantity
from methodologies.engine.scope import Scope
from methodologies.engine.text import _
from methodologies.tools.activities import ACTIVITIES, OUTSIDE, by_activity, subject, unrecorded
from methodologies.tools.composting import COMPOSTING, composting_emissions
from methodologies.tools.digestion import DIGESTION, digestate_emissions, digester_emissions
from methodologies.tools.electricity import consumption_emissions, electricity_emissions
from methodologies.tools.fuel import combustion_emissions, fuel_emissions

ALL_TERMS_OUTSIDE = Ruling(
    "outside-processing",
    TVER.section("5.4"),
    _("The list leaves out wastewater and additives. They count outside the boundary as they do inside it."),
)


@equation("PE_P", unit="tCO2e", source=TVER.section("4.3"))
def processing(
    *,
    electricity: Quantity,
    fuel: Quantity,
    decay: Quantity,
    composting: Quantity,
    digester: Quantity,
    wastewater: Quantity,
    additives: Quantity,
) -> Quantity:
    """Processing."""
    return electricity + fuel + decay + composting + digester + wastewater + additives


PROCESSING = {
    activity: each.cited(each.source, label=ACTIVITIES[activity])
    for activity, each in by_activity(processing, "", 12, 13).items()
}
_ELECTRICITY = by_activity(consumption_emissions, "_electricity", 14, 15)
_FUEL = {
    name: combustion_emissions.cited(TVER.section("4.3.4"), f"{each.symbol}_fuel") for name, each in PROCESSING.items()
}
_DECAY = {name: anaerobic_decay.cited(TVER.section("4.3.5"), f"{each.symbol}_CH4") for name, each in PROCESSING.items()}


def processing_emissions(scope: Scope, activity: str) -> Named:
    """PE_BP, PE_BRP or LE_BRP. Call it in every slice, as stored biomass goes on decaying."""

    def part(formulas: dict[str, Equation[Any]], compute: Callable[[Scope, str], Named], *sources: str) -> Quantity:
        return scope.part(
            formulas[activity].symbol, formulas[activity].label, lambda: compute(scope, activity), *sources
        )

    wastewater = part(WASTEWATER, wastewater_emissions, "wastewater")
    additives = part(ADDITIVES, additive_emissions, "additives")
    result = PROCESSING[activity](
        electricity=part(_ELECTRICITY, _electricity),
        fuel=part(_FUEL, _fuel),
        decay=part(_DECAY, _decay, "storage", "digester"),
        composting=part(COMPOSTING, composting_emissions, "composting"),
        digester=part(DIGESTION, digester_emissions, "digester"),
        wastewater=wastewater,
        additives=additives,
    )
    return (
        result.under(ALL_TERMS_OUTSIDE) if activity == OUTSIDE and (wastewater.number or additives.number) else result
    )


def _electricity(scope: Scope, activity: str) -> Named:
    return electricity_emissions(scope, scope.log("electricity").where(activity=activity), _ELECTRICITY[activity])


def _fuel(scope: Scope, activity: str) -> Named:
    return fuel_emissions(scope, scope.log("fuel").where(activity=activity), _FUEL[activity])


def _decay(scope: Scope, activity: str) -> Named:
    formula = _DECAY[activity]
    parts = storage_emissions(scope, activity) if scope.includes("storage") else []
    parts += digestate_emissions(scope, activity) if scope.includes("digester") else []
    return formula(parts).about(subject(activity)) if parts else unrecorded(formula.symbol, formula.label, activity)
