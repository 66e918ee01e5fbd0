"""Anaerobic digesters (CDM TOOL14): the methane they make and leak, their electricity, and stored digestate."""

from methodologies.engine.citations import Ruling
from methodologies.engine.components import Component
from methodologies.engine.declarations import Option
from methodologies.engine.equations import equation
from methodologies.engine.factors import Factor
from methodologies.engine.functions import choose
from methodologies.engine.quantity import Named, Quantity, constant
from methodologies.engine.scope import Scope
from methodologies.engine.text import _
from methodologies.tools import warming
from methodologies.tools.documents import DEFAULTS_FOLDER, DIGESTER_TOOL
from methodologies.tools.own_values import general_or_keyed

CONSTRUCTIONS = {
    "steel_or_lined": _("Steel, lined concrete or fibreglass, in one piece with its gas holder"),
    "uasb": _("UASB"),
    "floating_holder": _("Floating gas holder with no outside water seal"),
    "covered_lagoon": _("Covered lagoon"),
    "fixed_dome": _("Fixed dome, or unlined concrete or masonry"),
    "unknown": _("Not known"),
}
DESIGNS = {
    "lagoon": _("Covered lagoon, fed by gravity"),
    "conventional": _("Conventional, not stirred"),
    "uasb": _("UASB, filter bed or fluidised bed"),
    "stirred": _("Stirred tank for wastewater"),
    "solid_waste": _("For solid waste that is ground or otherwise prepared"),
}
_TWO_STAGE = {"two_stage": _("Two stages")}

OPTIONS = (
    Option(
        "digester",
        _("Construction of the digester"),
        "unknown",
        CONSTRUCTIONS,
        help=_("From the maker's information. It decides how much methane is taken to leak."),
    ),
    Option(
        "digester_design",
        _("Process in the digester"),
        "unstated",
        {"unstated": _("Not stated"), **DESIGNS},
        help=_("It decides the defaults for electricity and digestate."),
    ),
    Option(
        "digester_two_stage",
        _("The digester has two stages"),
        default=False,
        help=_("Two stages leave less methane in the digestate."),
    ),
)

FACTORS = (
    Factor("biogas_methane", _("Default methane fraction of biogas"), symbol="f_CH4", maximum=1),
    Factor(
        "digester_leak", _("Share of a digester's methane that leaks"), symbol="EF_CH4", keys=CONSTRUCTIONS, maximum=1
    ),
    Factor("digester_electricity", _("Default electricity of a digester"), "MWh/tCH4", symbol="F_EC", keys=DESIGNS),
    Factor(
        "digester_electricity_ef",
        _("Emission factor of a digester's default electricity"),
        "tCO2/MWh",
        symbol="EF_EL",
        maximum=5,
    ),
    Factor(
        "liquid_digestate_methane",
        _("Methane left in liquid digestate"),
        symbol="F_ww",
        keys=DESIGNS | _TWO_STAGE,
        maximum=1,
    ),
    Factor(
        "solid_digestate_methane",
        _("Methane left in solid digestate"),
        symbol="F_SD",
        keys={"one_stage": _("One stage"), **_TWO_STAGE},
        maximum=1,
    ),
)
DEFAULTS = DEFAULTS_FOLDER / "digester.csv"

UNSTATED_DESIGN = Ruling(
    "digester-design",
    DIGESTER_TOOL.part(_("fixed parameters")),
    _("A digester whose process is not stated takes the highest defaults, unless it is a UASB or a covered lagoon."),
)
RULINGS = (UNSTATED_DESIGN,)

MODEL = Component(
    document=DIGESTER_TOOL,
    uses=(warming.POTENTIALS,),
    factors=FACTORS,
    defaults=(DEFAULTS,),
    options=OPTIONS,
    rulings=RULINGS,
)


@equation("Q_CH4", unit="tCH4", source=DIGESTER_TOOL.equation(2))
def methane_by_default(biogas: Quantity, fraction: Quantity) -> Quantity:
    """Methane produced in the digester."""
    return biogas * fraction * constant("0.00067", "tCH4/Nm3")


@equation("PE_EC", unit="tCO2e", source=DIGESTER_TOOL.equation(3))
def electricity_by_default(methane: Quantity, consumption: Quantity, factor: Quantity) -> Quantity:
    """Electricity for the digester."""
    return methane * consumption * factor


@equation("PE_CH4", unit="tCO2e", source=DIGESTER_TOOL.equation(4))
def leak_emissions(methane: Quantity, leaking: Quantity, warming_potential: Quantity) -> Quantity:
    """Methane that leaks from the digester."""
    return methane * leaking * warming_potential


@equation("MCF", unit="", source=DIGESTER_TOOL.part(_("fixed parameters")))
def storage_mcf(depth: Quantity) -> Quantity:
    """Methane correction factor of the digestate pond."""
    return choose(depth >= constant(2, "m"), constant("0.8"), choose(depth >= constant(1, "m"), constant("0.2"), 0))


@equation("E_storage", unit="tCO2e", source=DIGESTER_TOOL.equation(6))
def monitored_digestate(
    volume: Quantity, oxygen_demand: Quantity, capacity: Quantity, mcf: Quantity, warming_potential: Quantity
) -> Quantity:
    """Stored liquid digestate."""
    return volume * oxygen_demand * capacity * mcf * warming_potential


@equation("E_storage", unit="tCO2e", source=DIGESTER_TOOL.equation(7))
def _liquid_digestate(remaining: Quantity, methane: Quantity, warming_potential: Quantity) -> Quantity:
    """Stored liquid digestate."""
    return remaining * methane * warming_potential


_solid_digestate = _liquid_digestate.cited(DIGESTER_TOOL.equation(8), label=_("Stored solid digestate"))


def leaking_share(scope: Scope) -> Named:
    return general_or_keyed(scope, "digester_leak", str(scope.option("digester")))


def default_electricity(scope: Scope, methane: Quantity) -> Named:
    consumption = _by_design(scope, "digester_electricity")
    return electricity_by_default(methane, consumption, scope.factor("digester_electricity_ef"))


def default_liquid_digestate(scope: Scope, methane: Quantity) -> Named:
    name = "liquid_digestate_methane"
    remaining = (
        general_or_keyed(scope, name, "two_stage") if scope.option("digester_two_stage") else _by_design(scope, name)
    )
    return _liquid_digestate(remaining, methane, scope.factor("gwp_ch4"))


def default_solid_digestate(scope: Scope, methane: Quantity) -> Named:
    stages = "two_stage" if scope.option("digester_two_stage") else "one_stage"
    return _solid_digestate(
        general_or_keyed(scope, "solid_digestate_methane", stages), methane, scope.factor("gwp_ch4")
    )


def _by_design(scope: Scope, factor: str) -> Named:
    design = str(scope.option("digester_design"))
    if design in DESIGNS or scope.find_factor(factor):
        return general_or_keyed(scope, factor, design)
    implied = {"uasb": "uasb", "covered_lagoon": "lagoon"}.get(str(scope.option("digester")), "solid_waste")
    return scope.factor(factor, implied).under(UNSTATED_DESIGN)
