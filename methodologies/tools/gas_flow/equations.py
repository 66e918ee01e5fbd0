"""Each way of measuring a stream leads to its volume at normal conditions, on the basis of its gas fractions."""

from collections.abc import Sequence

from methodologies.engine.citations import Ruling
from methodologies.engine.equations import equation
from methodologies.engine.functions import total
from methodologies.engine.quantity import Quantity, constant
from methodologies.engine.text import _
from methodologies.tools.documents import MASS_FLOW_TOOL

MOLECULAR_MASSES = Ruling(
    "molecular-masses",
    MASS_FLOW_TOOL.part(_("fixed parameters")),
    _(
        "Methane, nitrous oxide and CO2 weigh 16.04, 44.02 and 44.01 kg/kmol, as later versions of the tool are "
        "reported to say. This version rounds them to 16, 44 and 44."
    ),
)
DRY_VOLUME = Ruling(
    "dry-volume",
    MASS_FLOW_TOOL.equation(3),
    _("The equation prints fractions where its legend has volumes. The dry volume is the wet one ÷ (1 + vapour)."),
)
RULINGS = (MOLECULAR_MASSES, DRY_VOLUME)

MOLECULAR_MASS = {"CH4": "16.04", "N2O": "44.02", "CO2": "44.01", "N2": "28", "H2O": "18"}

_NORMAL_PRESSURE = constant(101325, "Pa")
_NORMAL_TEMPERATURE = constant("273.15", "K")
_GAS_CONSTANT = constant(8314, "Pa*Nm3/kmol/K")


def _weight(gas: str) -> Quantity:
    return constant(MOLECULAR_MASS[gas], "kg/kmol")


def _density(molecular_mass: Quantity) -> Quantity:
    return _NORMAL_PRESSURE * molecular_mass / (_GAS_CONSTANT * _NORMAL_TEMPERATURE)


@equation("ρ_n", unit=None, source=MASS_FLOW_TOOL.equation(12), rulings=(MOLECULAR_MASSES,))
def normal_density(gas: str) -> Quantity:
    """Density at normal conditions."""
    return _density(constant(MOLECULAR_MASS[gas], f"kg{gas}/kmol"))


@equation("V_n", unit="Nm3", source=MASS_FLOW_TOOL.equation(13))
def normal_volume(volume: Quantity, temperature: Quantity, pressure: Quantity) -> Quantity:
    """Volume at normal conditions."""
    return volume * (_NORMAL_TEMPERATURE / temperature) * (pressure / _NORMAL_PRESSURE) * constant(1, "Nm3/m3")


@equation("v_H2O", unit="", source=MASS_FLOW_TOOL.equation(4))
def measured_vapour(moisture: Quantity) -> Quantity:
    """Water vapour per volume of dry gas."""
    return moisture / _density(_weight("H2O"))


@equation("v_H2O", unit="", source=MASS_FLOW_TOOL.equation(10))
def saturated_vapour(saturation_pressure: Quantity, pressure: Quantity) -> Quantity:
    """Water vapour per volume of dry gas, when saturated."""
    return saturation_pressure / (pressure - saturation_pressure)


@equation("V_db", unit="Nm3", source=MASS_FLOW_TOOL.equation(3), rulings=(DRY_VOLUME,))
def dry_volume(wet: Quantity, vapour: Quantity) -> Quantity:
    """Volume of dry gas."""
    return wet / (1 + vapour)


def _mixture(fractions: dict[str, Quantity]) -> Quantity:
    shares = {gas: fraction.to("") for gas, fraction in fractions.items()}
    return total(share * _weight(gas) for gas, share in shares.items()) + (1 - total(shares.values())) * _weight("N2")


@equation("MM_db", unit="kg/kmol", source=MASS_FLOW_TOOL.equation(5))
def dry_molecular_mass(carbon_dioxide: Quantity, *others: Quantity) -> Quantity:
    """Molecular mass of the dry gas."""
    return _mixture({"CO2": carbon_dioxide, **dict(zip(("CH4", "N2O"), others, strict=False))})


@equation("MM_wb", unit="kg/kmol", source=MASS_FLOW_TOOL.equation(19))
def wet_molecular_mass(water: Quantity, carbon_dioxide: Quantity, *others: Quantity) -> Quantity:
    """Molecular mass of the wet gas."""
    return _mixture({"H2O": water, "CO2": carbon_dioxide, **dict(zip(("CH4", "N2O"), others, strict=False))})


@equation("V_n", unit="Nm3", source=MASS_FLOW_TOOL.equation(14))
def volume_of_mass(mass: Quantity, molecular_mass: Quantity) -> Quantity:
    """Volume at normal conditions."""
    return mass / _density(molecular_mass)


@equation("V_db", unit="Nm3", source=MASS_FLOW_TOOL.equation(15))
def dry_volume_of_wet_mass(mass: Quantity, molecular_mass: Quantity, vapour: Quantity) -> Quantity:
    """Volume of dry gas."""
    return mass / (1 + vapour * _weight("H2O") / molecular_mass) / _density(molecular_mass)


@equation("V_i", unit="Nm3", source=MASS_FLOW_TOOL.equation(11))
def volume_of_gas(stream: Quantity, fraction: Quantity) -> Quantity:
    """Volume of the greenhouse gas."""
    return stream * fraction


@equation("F_i", unit=None, source=MASS_FLOW_TOOL.equation(11))
def mass_of_gas(volumes: Sequence[Quantity], density: Quantity, gas: str) -> Quantity:
    """Mass of the greenhouse gas."""
    return (total(volumes).to("Nm3") * density).to(f"t{gas}")
