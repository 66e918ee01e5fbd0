"""Nitrous oxide and methane in stack gas, measured or by default (Equations 10, 15 and 16, and Table 3)."""

from collections.abc import Sequence

from methodologies.cdm_am0025.document import AM0025, MONITORING
from methodologies.cdm_am0025.rulings import STACK_BASIS, UNKNOWN_UNCERTAINTY
from methodologies.engine.columns import Choice, Number
from methodologies.engine.declarations import Option
from methodologies.engine.equations import Equation, equation
from methodologies.engine.factors import Factor
from methodologies.engine.functions import choose
from methodologies.engine.quantity import Named, Quantity, constant
from methodologies.engine.scope import Scope
from methodologies.engine.tables import Frequency, log
from methodologies.engine.text import _

BURNERS = {
    "gasification": _("Gasification"),
    "rdf": _("RDF burned on site"),
    "rdf_off_site": _("RDF burned off site"),
    "incineration": _("Incineration"),
}
PROCESSES = {"digestion": _("Biogas engine or flare"), **BURNERS}

_BAND_LIMITS = (10, 30, 50, 100)
_BANDS = {
    "up_to_10": _("Uncertainty up to 10%"),
    "up_to_30": _("Uncertainty over 10%, up to 30%"),
    "up_to_50": _("Uncertainty over 30%, up to 50%"),
    "up_to_100": _("Uncertainty over 50%, up to 100%"),
    "over_100": _("Uncertainty over 100%"),
}
_TESTED = _("From the stack test, at the same temperature, pressure and moisture as the volume.")

STACK = log(
    "stack",
    _("Stack gas"),
    [
        Choice("process", _("Stack of"), PROCESSES, help=_("Of several stacks of one kind, testing one is enough.")),
        Number(
            "volume",
            _("Volume of stack gas"),
            "m3",
            symbol="SG",
            metered=True,
            help=_("Since the last record, for all stacks of this kind. Measured, or worked out from fuel and air."),
            amount=True,
        ),
        Number("n2o", _("Nitrous oxide in stack gas"), "mgN2O/m3", symbol="MC_N2O", required=False, help=_TESTED),
        Number("ch4", _("Methane in stack gas"), "mgCH4/m3", symbol="MC_CH4", required=False, help=_TESTED),
    ],
    frequency=Frequency("quarter", MONITORING, per=("process",)),
    help=_("Needed for a digester's engine or flare, and for furnaces whose stack gas the project measures."),
)

OPTIONS = (
    Option(
        "stack_emissions",
        _("Nitrous oxide and methane from burning waste"),
        "default",
        {"default": _("By factors per tonne burned"), "measured": _("Measured in the stack")},
        help=_("Factors are raised by up to 37% for their uncertainty. Measuring needs a stack test every quarter."),
        sources=("gasification", "rdf", "incineration"),
    ),
)

_PER_TONNE = _("Per tonne of wet waste, for this kind of furnace: IPCC 2006, Volume 5, Chapter 5, or national data.")
FACTORS = (
    Factor("stack_n2o", _("Nitrous oxide per tonne burned"), "kgN2O/t", symbol="EF_N2O", keys=BURNERS, help=_PER_TONNE),
    Factor("stack_ch4", _("Methane per tonne burned"), "kgCH4/t", symbol="EF_CH4", keys=BURNERS, help=_PER_TONNE),
    Factor(
        "stack_uncertainty",
        _("Uncertainty of the stack factors"),
        symbol="U",
        maximum=10,
        help=_("As their source states it, such as 100%. It picks the conservativeness factor."),
    ),
    Factor(
        "stack_conservativeness",
        _("Conservativeness factor of the stack factors"),
        symbol="CF",
        minimum=1,
        maximum=2,
        keys=_BANDS,
        help=_("Given with no key, it replaces the methodology's table. It may be 1 if the factors are not IPCC's."),
    ),
)


@equation("PE_s", unit="tCO2e", source=AM0025.equation(15))
def measured_stack(
    volume: Quantity, nitrous_oxide: Quantity, gwp_n2o: Quantity, methane: Quantity, gwp_ch4: Quantity
) -> Quantity:
    """Nitrous oxide and methane from the stack."""
    return volume * nitrous_oxide * gwp_n2o + volume * methane * gwp_ch4


@equation("PE_s", unit="tCO2e", source=AM0025.equation(16), rulings=(STACK_BASIS,))
def default_stack(
    burned: Quantity,
    *,
    nitrous_oxide: Quantity,
    gwp_n2o: Quantity,
    methane: Quantity,
    gwp_ch4: Quantity,
    conservativeness: Quantity,
) -> Quantity:
    """Nitrous oxide and methane from the stack."""
    return burned * (nitrous_oxide * gwp_n2o + methane * gwp_ch4) * conservativeness


@equation("CF", unit="", source=AM0025.part(_("Table 3")))
def conservativeness_factor(uncertainty: Quantity, bands: Sequence[Quantity]) -> Quantity:
    """Conservativeness factor of the stack factors."""
    factor = bands[-1]
    for limit, band in reversed(list(zip(_BAND_LIMITS, bands, strict=False))):
        factor = choose(uncertainty <= constant(limit, "%"), band, factor)
    return factor


def is_measured(scope: Scope, process: str) -> bool:
    """A buyer's stack is seldom open to the project, so it takes the factors unless it has been tested."""
    tested = process != "rdf_off_site" or scope.log("stack").where(process=process).over_period()
    return process == "digestion" or (scope.option("stack_emissions") == "measured" and bool(tested))


def from_measurements(scope: Scope, process: str, formula: Equation[...] = measured_stack) -> Named:
    gas = scope.log("stack").where(process=process)
    nitrous_oxide, methane = (gas.sampled(name).mean(name) for name in ("n2o", "ch4"))
    emissions = formula(gas.sum("volume"), nitrous_oxide, scope.factor("gwp_n2o"), methane, scope.factor("gwp_ch4"))
    return emissions.about(gas)


def from_factors(scope: Scope, process: str, burned: Named) -> Named:
    nitrous_oxide, methane = (
        scope.factor(name, process if scope.find_factor(name, process) else "") for name in ("stack_n2o", "stack_ch4")
    )
    return default_stack(
        burned,
        nitrous_oxide=nitrous_oxide,
        gwp_n2o=scope.factor("gwp_n2o"),
        methane=methane,
        gwp_ch4=scope.factor("gwp_ch4"),
        conservativeness=_conservativeness(scope),
    ).about(burned)


def _conservativeness(scope: Scope) -> Named:
    if scope.find_factor("stack_conservativeness"):
        return scope.factor("stack_conservativeness")
    bands = [scope.factor("stack_conservativeness", band) for band in _BANDS]
    if scope.find_factor("stack_uncertainty"):
        return conservativeness_factor(scope.factor("stack_uncertainty"), bands)
    return bands[-1].under(UNKNOWN_UNCERTAINTY)
