"""Methane that leaks from a digester, and the gases in its stack (Equations 8 to 10)."""

from methodologies.cdm_am0025 import stacks
from methodologies.cdm_am0025.document import AM0025, MONITORING
from methodologies.cdm_am0025.waste import required
from methodologies.engine.columns import Number
from methodologies.engine.declarations import Option
from methodologies.engine.equations import equation
from methodologies.engine.factors import Factor
from methodologies.engine.functions import nothing
from methodologies.engine.quantity import Named, Quantity
from methodologies.engine.scope import Scope
from methodologies.engine.tables import Frequency, PerRow, log
from methodologies.engine.text import Message, _
from methodologies.tools.gas_flow.equations import mass_of_gas, normal_density, volume_of_gas

DIGESTER_GAS = log(
    "digester_gas",
    _("Biogas produced"),
    [
        Number(
            "volume",
            _("Volume of biogas"),
            "Nm3",
            symbol="V_biogas",
            metered=True,
            help=_(
                "All the gas from the digester since the last record, from a meter that corrects to 0 °C and 1 atm."
            ),
            amount=True,
        ),
        Number(
            "methane",
            _("Methane by volume"),
            "%",
            symbol="v_CH4",
            metered=True,
            usual=(30, 85),
            help=_("The gas analyser's mean over the same time."),
        ),
        Number(
            "leaked",
            _("Methane leaked"),
            "tCH4",
            symbol="Q_leak",
            required=False,
            help=_("From the leak survey, over the same time. Needed only if the project measures its leaks."),
            amount=True,
        ),
    ],
    per_row=(PerRow("methane_volume", volume_of_gas, ("volume", "methane")),),
    frequency=Frequency("month", MONITORING, continuous=True),
    help=_("The digester's gas, whether it is used or flared."),
)

OPTIONS = (
    Option(
        "digester_leak",
        _("Methane that leaks from the digester"),
        "default",
        {
            "measured": _("Measured"),
            "default": _("A share of the methane produced"),
            "none": _("None, as the design rules it out"),
        },
        help=_("The methodology prefers them in this order. The share is 15% unless the project justifies another."),
        sources=("digestion",),
    ),
)

FACTORS = (
    Factor(
        "digester_leak",
        _("Share of the digester's methane that leaks"),
        symbol="P_l",
        maximum=1,
        help=_("An IPCC value that suits the digester, with the reason for choosing it."),
        namesake=True,  # the digester tool's goes by the kind of digester
    ),
)

digester_stack = stacks.measured_stack.cited(AM0025.equation(10), "PE_a,s")


@equation("PE_a", unit="tCO2e", source=AM0025.equation(8))
def digestion_emissions(leaked: Quantity, stack: Quantity) -> Quantity:
    """Anaerobic digestion."""
    return leaked + stack


@equation("PE_a,l", unit="tCO2e", source=AM0025.equation(9))
def default_leak(share: Quantity, produced: Quantity, gwp: Quantity) -> Quantity:
    """Methane that leaks from the digester."""
    return share * produced * gwp


@equation("PE_a,l", unit="tCO2e", source=AM0025.equation(8))
def measured_leak(leaked: Quantity, gwp: Quantity) -> Quantity:
    """Methane that leaks from the digester."""
    return leaked * gwp


def digestion(scope: Scope) -> Named:
    fed, burned = scope.log("waste").where(treatment="digestion"), scope.log("stack").where(process="digestion")
    if not (fed or burned or scope.log("digester_gas")):
        return nothing("PE_a", digestion_emissions.label, Message("The digester has no records in this slice."))
    return digestion_emissions(
        scope.part("PE_a,l", default_leak.label, lambda: _leak(scope)),
        stacks.from_measurements(scope, "digestion", digester_stack),
    )


def _leak(scope: Scope) -> Named:
    if scope.option("digester_leak") == "none":
        return nothing("PE_a,l", default_leak.label, Message("The digester's design rules out leaks."))
    gas, gwp = scope.log("digester_gas"), scope.factor("gwp_ch4")
    required(gas.over_period())
    if scope.option("digester_leak") == "measured":
        return measured_leak(gas.sum("leaked"), gwp)
    produced = mass_of_gas([gas.sum("methane_volume")], normal_density("CH4"), "CH4")
    return default_leak(scope.factor("digester_leak"), produced, gwp)
