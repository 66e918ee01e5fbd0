"""Fossil carbon and stack gases from gasifying or burning waste and RDF (Equations 11, 12 and 14)."""

from collections.abc import Sequence

from methodologies.cdm_am0025 import stacks
from methodologies.cdm_am0025.document import AM0025, MONITORING
from methodologies.cdm_am0025.waste import split_by_type, waste_type
from methodologies.engine.columns import Choice, Number
from methodologies.engine.declarations import Option
from methodologies.engine.equations import Equation, equation
from methodologies.engine.factors import Factor
from methodologies.engine.functions import nothing, sum_over
from methodologies.engine.logs import Log
from methodologies.engine.quantity import Named, Quantity, ratio
from methodologies.engine.scope import Scope
from methodologies.engine.tables import Frequency, log
from methodologies.engine.text import Message, _
from methodologies.tools.decay import WASTE_TYPES
from methodologies.tools.indices import BY_WASTE_TYPE
from methodologies.tools.statistics import squared

_MATERIALS = {"waste": _("Waste"), "rdf": _("RDF")}
_CO2_PER_CARBON = ratio(44, 12, "tCO2/tC")
_RADIOCARBON = _("Radiocarbon tests (ASTM D6866, D7459), four or more a year. They win over the project's factor.")

FOSSIL_FRACTIONS = log(
    "fossil_fractions",
    _("Fossil carbon by waste type"),
    [
        waste_type(_("The type that was tested.")),
        Number(
            "fraction",
            _("Fossil share of the carbon"),
            "%",
            symbol="FCF",
            help=_("100% less the biobased carbon on the laboratory's report."),
        ),
    ],
    per_row=(squared("fraction"),),
    frequency=Frequency("year", MONITORING, samples=4, per=("waste_type",)),
    options={"fossil_carbon": ("by_type",)},
    help=_RADIOCARBON,
)
FOSSIL_CARBON = log(
    "fossil_carbon",
    _("Fossil carbon in the whole feed"),
    [
        Choice("material", _("Material"), _MATERIALS, help=_("What the sample was taken from.")),
        Number(
            "fraction",
            _("Fossil carbon in the wet mass"),
            "tC/t",
            symbol="FCF_MSW",
            maximum=1,
            help=_("Total carbon in the wet sample, times the fossil share of that carbon."),
        ),
    ],
    per_row=(squared("fraction"),),
    frequency=Frequency("year", MONITORING, samples=4, per=("material",)),
    options={"fossil_carbon": ("whole",)},
    help=_RADIOCARBON,
)

OPTIONS = (
    Option(
        "fossil_carbon",
        _("Fossil carbon in what is burned"),
        "by_type",
        {"by_type": _("From the carbon of each waste type"), "whole": _("From tests of the whole feed")},
        help=_("The first uses the sorted composition samples. The second needs radiocarbon tests of mixed samples."),
        sources=("gasification", "rdf", "incineration"),
    ),
)

FACTORS = (
    Factor(
        "carbon_content",
        _("Carbon in wet waste"),
        "tC/t",
        symbol="CCW",
        maximum=1,
        keys=WASTE_TYPES,
        help=_("If the source gives it for dry matter, multiply by the dry share."),
    ),
    Factor(
        "fossil_fraction",
        _("Fossil share of the carbon"),
        symbol="FCF",
        maximum=1,
        keys=WASTE_TYPES,
        help=_("Used for a waste type that has no radiocarbon test in the period."),
    ),
    Factor(
        "fossil_carbon",
        _("Fossil carbon in the wet mass"),
        "tC/t",
        symbol="FCF_MSW",
        maximum=1,
        keys=_MATERIALS,
        help=_("Used for a material that has no radiocarbon test in the period."),
    ),
    Factor(
        "combustion_efficiency",
        _("Combustion efficiency"),
        symbol="EF",
        positive=True,
        maximum=1,
        help=_("The share of the carbon that burns to CO2."),
    ),
)


@equation("PE_i", unit="tCO2e", source=AM0025.equation(11))
def incineration_emissions(fossil_carbon: Quantity, stack: Quantity) -> Quantity:
    """Incineration."""
    return fossil_carbon + stack


gasification_emissions = incineration_emissions.cited(AM0025.equation(11), "PE_g", _("Gasification"))


@equation("PE_f", unit="tCO2e", source=AM0025.equation(12))
def fossil_carbon_by_type(types: Sequence[tuple[Quantity, Quantity, Quantity]], efficiency: Quantity) -> Quantity:
    """CO2 from fossil carbon."""
    return (
        sum_over(BY_WASTE_TYPE, (mass * carbon * fossil for mass, carbon, fossil in types))
        * efficiency
        * _CO2_PER_CARBON
    )


@equation("PE_f", unit="tCO2e", source=AM0025.equation(14))
def fossil_carbon_of_whole(mass: Quantity, fossil_carbon: Quantity, efficiency: Quantity) -> Quantity:
    """CO2 from fossil carbon."""
    return mass * fossil_carbon * efficiency * _CO2_PER_CARBON


def gasification(scope: Scope) -> Named:
    return burning(scope, "gasification", scope.log("waste").where(treatment="gasification"), gasification_emissions)


def incineration(scope: Scope) -> Named:
    return burning(scope, "incineration", scope.log("waste").where(treatment="incineration"), incineration_emissions)


def burning(scope: Scope, process: str, feed: Log, formula: Equation[...]) -> Named:
    """`feed` is a part of the log of waste or of RDF, and `process` one of `stacks.BURNERS`."""
    fossil = scope.part("PE_f", fossil_carbon_by_type.label, lambda: fossil_emissions(scope, feed))
    return formula(fossil, _stack(scope, process, feed))


def fossil_emissions(scope: Scope, feed: Log) -> Named:
    mass, material = feed.sum("mass"), feed.table.name
    if not mass:
        return _nothing_burned("PE_f", fossil_carbon_by_type.label, feed)
    efficiency = scope.factor("combustion_efficiency")
    if scope.option("fossil_carbon") == "whole":
        tests = scope.log("fossil_carbon").where(material=material)
        return fossil_carbon_of_whole(mass, _tested(scope, tests, "fossil_carbon", material), efficiency).about(feed)
    samples, tests = scope.log("rdf_composition" if material == "rdf" else "composition"), scope.log("fossil_fractions")
    types = [
        (
            part,
            scope.factor("carbon_content", kind),
            _tested(scope, tests.where(waste_type=kind), "fossil_fraction", kind),
        )
        for kind, part in sorted(split_by_type(feed, samples.sampled()).items())
    ]
    return fossil_carbon_by_type(types, efficiency).about(feed)


def _tested(scope: Scope, tests: Log, factor: str, key: str) -> Named:
    return tests.sampled().mean("fraction") if tests.over_period() else scope.factor(factor, key)


def _stack(scope: Scope, process: str, feed: Log) -> Named:
    mass, measured = feed.sum("mass"), stacks.is_measured(scope, process)
    if measured and (mass or scope.log("stack").where(process=process)):
        return stacks.from_measurements(scope, process)
    if mass:
        return stacks.from_factors(scope, process, mass)
    return _nothing_burned("PE_s", stacks.default_stack.label, feed)


def _nothing_burned(symbol: str, label: str, feed: Log) -> Named:
    return nothing(symbol, label, Message("Nothing was burned.")).about(feed)
