"""Leakage from the carbon left in incinerator ash (Equations 31 and 32)."""

from methodologies.cdm_am0025.document import AM0025, MONITORING
from methodologies.cdm_am0025.rulings import ASH_CARBON, ASH_METHANE
from methodologies.cdm_am0025.waste import TICKET, weighed
from methodologies.engine.columns import Number
from methodologies.engine.equations import equation
from methodologies.engine.functions import choose, nothing
from methodologies.engine.quantity import Named, Quantity, constant, ratio
from methodologies.engine.scope import Scope
from methodologies.engine.tables import Frequency, log
from methodologies.engine.text import Message, _
from methodologies.tools.statistics import squared

_AS_CARBON = constant(1, "tC/t")
_CO2_PER_CARBON = ratio(44, 12, "tCO2/tC")
_BECOMES_CO2 = constant(5, "%")

ASH = log(
    "ash",
    _("Incinerator ash"),
    [
        weighed(_("Ash"), "A_residual", outgoing=True),
        Number(
            "carbon",
            _("Unburned carbon in ash"),
            "%",
            symbol="FC_residual",
            weight="mass",
            required=False,
            help=_(
                "The laboratory's result for this ash, four times a year or more. A mean above 1% earns no credits."
            ),
        ),
        TICKET,
    ],
    identity="ticket",
    per_row=(squared("carbon"),),
    frequency=Frequency("year", MONITORING, samples=4, measures=("carbon",)),
    help=_("Bottom ash and fly ash leaving the incinerator."),
)


@equation("L_i,CO2", unit="tCO2e", source=AM0025.equation(31))
def low_carbon_ash(ash: Quantity, carbon: Quantity) -> Quantity:
    """Ash with up to 5% carbon."""
    return ash * carbon * _AS_CARBON * _CO2_PER_CARBON


@equation("L_i,CH4", unit="tCO2e", source=AM0025.equation(32), rulings=(ASH_METHANE,))
def high_carbon_ash(ash: Quantity, carbon: Quantity, gwp: Quantity) -> Quantity:
    """Ash with more than 5% carbon."""
    as_co2 = ash * _BECOMES_CO2 * _AS_CARBON * _CO2_PER_CARBON
    return as_co2 + ash * (carbon - _BECOMES_CO2) * _AS_CARBON * ratio(16, 12, "tCH4/tC") * gwp


@equation("L_i", unit="tCO2e", source=AM0025.equation(31), rulings=(ASH_CARBON,))
def ash_leakage(carbon: Quantity, low: Quantity, high: Quantity) -> Quantity:
    """Incinerator ash."""
    return choose(carbon <= _BECOMES_CO2, low, high)


def residual_carbon(scope: Scope) -> Named:
    return scope.log("ash").sampled("carbon").weighted_mean("carbon")


def incinerator_ash(scope: Scope) -> Named:
    ash, carbon = scope.log("ash").sum("mass"), residual_carbon(scope)
    if not ash:
        return nothing("L_i", ash_leakage.label, Message("No ash is recorded."))
    return ash_leakage(carbon, low_carbon_ash(ash, carbon), high_carbon_ash(ash, carbon, scope.factor("gwp_ch4")))
