"""Electricity and fuel for watering the plantations."""

from dataclasses import replace

from methodologies.cdm_am0047.document import AM0047
from methodologies.cdm_am0047.rulings import IRRIGATION_POWER
from methodologies.engine.equations import equation
from methodologies.engine.errors import Fix
from methodologies.engine.functions import total
from methodologies.engine.logs import Log
from methodologies.engine.quantity import Named, Quantity, constant
from methodologies.engine.scope import Scope, refuse
from methodologies.engine.text import Message, _
from methodologies.tools import electricity, fuel

Use = tuple[Quantity, Quantity]

_SMALL_SCALE_LIMIT = constant(15, "GWh/yr")

GENERATOR = replace(
    electricity.CAPTIVE_PLANT,
    name="irrigation_generator",
    label=_("Generator for irrigation"),
    options={"irrigation_factor": ("captive",)},
    help=_("The fuel that it burns and all that it generates. Do not enter this fuel elsewhere."),
)


@equation("PE_IR", unit="tCO2e", source=AM0047.equation(20))
def irrigation_emissions(power: list[Use], fuels: list[Use]) -> Quantity:
    """Irrigation."""
    return total(amount * factor for amount, factor in (*power, *fuels))


generator_factor = electricity.captive_factor.cited(
    AM0047.equation(21), "EF_CO2,EL,IR", _("Emission factor of the generator for irrigation")
)


def irrigation(scope: Scope) -> Named:
    supplies = scope.log("electricity").where(activity="irrigation").by("supply")
    power: list[Use] = [(part.sum("energy", symbol="EC_IR"), _factor(scope, part)) for part in supplies]
    emissions = irrigation_emissions(power, fuel.fuels_burnt(scope, scope.log("fuel").where(activity="irrigation")))
    return emissions.under(IRRIGATION_POWER) if power else emissions


def _factor(scope: Scope, records: Log) -> Quantity:
    """The chosen factor where it fits the supply, and the default, which fits any, where it does not."""
    method, supply = scope.option("irrigation_factor"), records["supply"]
    if supply == "renewable":
        return electricity.supply_of(scope, records.sum("energy"), supply).factor
    if method == "captive" and supply in ("", "captive"):
        return _generator_factor(scope)
    if method in ("grid", "small_scale") and supply in ("", "grid"):
        return scope.factor("grid_ef") if method == "grid" else _small_scale_factor(scope)
    return scope.factor("irrigation_default_ef")


def _generator_factor(scope: Scope) -> Named:
    records = scope.log(GENERATOR.name).sampled()
    if not records.sum("energy"):
        cause = Message(
            "Record the fuel and the output of the generator for irrigation from {start} to {end}.",
            start=scope.period.start,
            end=scope.period.end,
        )
        raise refuse(cause, records.fix)
    return generator_factor(fuel.fuel_emissions(scope, records), records.sum("energy"))


def _small_scale_factor(scope: Scope) -> Named:
    if scope.log("electricity").sum("energy") >= _SMALL_SCALE_LIMIT * scope.share_of_year():
        cause = Message("The project uses 15 GWh a year or more, so AMS-I.D does not apply. Choose another factor.")
        raise refuse(cause, Fix(option="irrigation_factor"))
    return scope.factor("small_scale_grid_ef")
