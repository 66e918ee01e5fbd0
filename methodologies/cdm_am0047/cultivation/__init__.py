"""The nine terms of growing oil seeds in dedicated plantations."""

from collections.abc import Callable
from functools import partial

from methodologies.cdm_am0047.cultivation import clearance, fertiliser, irrigation, nitrous_oxide, soil
from methodologies.cdm_am0047.document import AM0047
from methodologies.cdm_am0047.rulings import AFFORESTATION
from methodologies.engine.declarations import Term
from methodologies.engine.equations import equation
from methodologies.engine.functions import nothing, total
from methodologies.engine.quantity import Named, Quantity
from methodologies.engine.scope import Scope
from methodologies.engine.text import Message, _
from methodologies.tools import fuel


@equation("PE_BC", unit="tCO2e", source=AM0047.equation(7))
def cultivation_emissions(terms: list[Named]) -> Quantity:
    """Growing the oil seeds."""
    return total(terms)


_farm_fuel_emissions = fuel.combustion_emissions.cited(AM0047.equation(8), "PE_FC,PL", _("Fuel for farm machinery"))


def _farm_fuel(scope: Scope) -> Named:
    return fuel.fuel_emissions(scope, scope.log("fuel").where(activity="cultivation"), _farm_fuel_emissions)


# Each term with its label, its calculation and the sources that feed it.
_PARTS: dict[str, tuple[str, Callable[[Scope], Named], tuple[str, ...]]] = {
    "PE_CL": (_("Clearing the land"), clearance.clearance, ("land_clearance",)),
    "PE_FB": (_("Burning in the field"), clearance.field_burning, ("field_burning",)),
    "PE_CO2_soil": (_("Loss of soil carbon"), soil.soil_carbon, ("plantation",)),
    "PE_FC_PL": (_("Fuel for farm machinery"), _farm_fuel, ("farm_fuel",)),
    "PE_FP": (_("Making the synthetic fertiliser"), fertiliser.making_fertiliser, ("fertiliser",)),
    "PE_N2O_soil": (
        _("N2O from the soil"),
        nitrous_oxide.soil_nitrous_oxide,
        ("plantation", "fertiliser", "crop_residues"),
    ),
    "PE_urea": (_("CO2 from urea"), fertiliser.applying_urea, ("fertiliser",)),
    "PE_lime": (_("CO2 from limestone and dolomite"), fertiliser.applying_lime, ("liming",)),
    "PE_IR": (_("Irrigation"), irrigation.irrigation, ("irrigation",)),
}

TERMS = (
    *(Term(name, label, "PE_BC") for name, (label, _compute, _sources) in _PARTS.items()),
    Term("PE_BC", _("Growing the oil seeds"), "PE"),
)
TABLES = (
    soil.STRATA,
    clearance.LAND_CLEARANCE,
    fertiliser.FERTILISER_PRODUCTS,
    fertiliser.LIMING,
    nitrous_oxide.HARVESTS,
    clearance.FIELD_BURNING,
    irrigation.GENERATOR,
)
CHECKS = (soil.soil_keeps_its_carbon, clearance.fires_are_recorded, clearance.clearance_burns_no_more_than_was_lost)


def cultivation(scope: Scope) -> Named:
    afforested = bool(scope.option("registered_afforestation"))
    reason = Message("A registered afforestation project answers for this.")
    terms = []
    for name, (label, compute, sources) in _PARTS.items():
        exempt = afforested and name != "PE_N2O_soil"
        calculation = partial(nothing, name, label, reason) if exempt else partial(compute, scope)
        terms.append(scope.term(name, calculation, *sources))
    emissions = cultivation_emissions(terms)
    return emissions.under(AFFORESTATION) if afforested else emissions
