"""What a project must show with evidence: applicability, its baseline scenario, and additionality."""

from methodologies.cdm_am0025.document import AM0025, APPLICABILITY, BASELINE_SCENARIO
from methodologies.engine.declarations import Condition, Test
from methodologies.engine.text import _

_ADDITIONALITY = AM0025.part(_("additionality"))
_ENERGY = ("generation", "heat")


def _chose(option: str, *values: str) -> Test:
    return lambda scope: scope.option(option) in values


_APPLICABILITY = (
    Condition(
        "fresh_waste",
        _("Does the plant treat only fresh waste, and claim nothing for gas from waste already in a landfill?"),
        APPLICABILITY,
        help=_("The waste supply contract, and a description of the process."),
    ),
    Condition(
        "waste_types_known",
        _("Can the shares of food, paper and the other kinds of waste be measured?"),
        APPLICABILITY,
        help=_("The plant's procedure for sorting and weighing samples."),
    ),
    Condition(
        "landfilling_continues",
        _(
            "Is landfilling still the local practice, with any rule that demands treatment followed less than half "
            "the time?"
        ),
        APPLICABILITY,
        help=_("Official waste statistics. If there is such a rule, also record the compliance rate each year."),
        renewed=True,
    ),
    Condition(
        "aerobic_composting",
        _("Is the composting aerobic, and does the compost go only to soil or to a landfill?"),
        APPLICABILITY,
        help=_("The turning or aeration procedure, and the list of compost buyers."),
        sources=("composting",),
    ),
    Condition(
        "biogas_collected",
        _("Is all the biogas collected, and then flared or used?"),
        APPLICABILITY,
        help=_("The piping diagram of the digester."),
        sources=("digestion",),
    ),
    Condition(
        "leak_proof_digester",
        _("Does the digester's design rule out any leak of gas?"),
        AM0025.equation(9),
        help=_("The maker's technical details and a leak test. The verifier must see them."),
        sources=("digestion",),
        applies=_chose("digester_leak", "none"),
    ),
    Condition(
        "syngas_used",
        _("Is the syngas from the gasifier put to use?"),
        APPLICABILITY,
        help=_("The process diagram, showing the engine or boiler that burns it."),
        sources=("gasification",),
    ),
    Condition(
        "residue_fate",
        _("Is all residue from digestion, gasification or RDF either composted with air or landfilled?"),
        APPLICABILITY,
        help=_("The disposal contract, or the composting procedure."),
        sources=("digestion", "gasification", "rdf"),
    ),
    Condition(
        "no_industrial_or_hospital_waste",
        _("Is industrial and hospital waste kept out of every process that uses heat?"),
        APPLICABILITY,
        help=_("The plant's permit and its rules for accepting loads."),
        sources=("gasification", "rdf", "incineration"),
    ),
    Condition(
        "rdf_uniform",
        _("Is the RDF of steady quality, dried at no more than 300 °C, and made for use as a fuel or raw material?"),
        APPLICABILITY,
        help=_("The product specification, test reports and the dryer's temperature records."),
        sources=("rdf",),
    ),
    Condition(
        "rdf_storage",
        _("Is the RDF stored so that it cannot rot without air?"),
        APPLICABILITY,
        help=_("Photographs of the store, and how long RDF stays in it."),
        sources=("rdf",),
    ),
    Condition(
        "rdf_permitted",
        _("Do local rules allow the RDF plant and the use of its product?"),
        APPLICABILITY,
        help=_("The factory licence and the buyers' permits."),
        sources=("rdf",),
    ),
    Condition(
        "rdf_no_process_gases",
        _("Does making the RDF give off no greenhouse gas other than CO2 from biomass?"),
        APPLICABILITY,
        help=_("An analysis of the dryer's chimney gas."),
        sources=("rdf",),
    ),
    Condition(
        "rdf_use_monitored",
        _("Can the RDF that is burned for power or heat be monitored?"),
        APPLICABILITY,
        help=_("The feed scale's records, or the buyers' invoices stating its use."),
        sources=("rdf",),
    ),
    Condition(
        "incinerator_type",
        _(
            "Is the incinerator a grate, a hearth, or a rotating or circulating fluidised bed, with its energy put "
            "to use?"
        ),
        APPLICABILITY,
        help=_("The maker's data sheet, and the contract for power or heat."),
        sources=("incineration",),
    ),
    Condition(
        "incinerator_storage",
        _("Is waste burned within 10 days, and kept from rotting without air until then?"),
        APPLICABILITY,
        help=_("The bunker's capacity against the daily feed, and its operating log."),
        sources=("incineration",),
    ),
    Condition(
        "auxiliary_fuel",
        _("Does fossil fuel give less than half of the incinerator's energy?"),
        APPLICABILITY,
        help=_("Burner records. Enter that fuel under the activity 'incinerator', and Husk checks the share."),
        sources=("incineration",),
    ),
)

_BASELINE = (
    Condition(
        "baseline_landfill",
        _("Of all realistic alternatives, is the landfill chosen in the options (M2 or M3) the most plausible?"),
        BASELINE_SCENARIO,
        help=_("The design document's comparison of alternatives. Of several, the one that emits least must be taken."),
        renewed=True,
    ),
    Condition(
        "baseline_capture",
        _("Does the deduction for landfill gas that would be destroyed reflect today's rules, contracts and practice?"),
        AM0025.equation(20),
        help=_("A review of landfill regulations. At each renewal, enter the adjustment factor again with its year."),
        renewed=True,
    ),
    Condition(
        "baseline_energy",
        _("Without the project, would the power and heat most plausibly come from the source chosen in the options?"),
        BASELINE_SCENARIO,
        help=_("The design document's comparison. Answer no if they would come from renewables or district heating."),
        sources=_ENERGY,
        renewed=True,
    ),
    Condition(
        "baseline_fuel",
        _("Is the fossil fuel that would have been burned plentiful in the country, and its choice justified?"),
        BASELINE_SCENARIO,
        help=_("National fuel statistics. If supply is seasonal, use the fuel that emits least."),
        sources=_ENERGY,
        applies=lambda scope: scope.includes("heat") or scope.option("energy_baseline") != "grid",
    ),
)

_ADDITIONAL = (
    Condition(
        "additionality",
        _("Has the CDM additionality tool shown that the plant would not have been built without carbon credits?"),
        _ADDITIONALITY,
        help=_("The validated analysis of tipping fees, technology barriers and common practice."),
    ),
    Condition(
        "rdf_price",
        _("At today's price of RDF, would making it still not pay without carbon credits?"),
        _ADDITIONALITY,
        help=_("A survey of regional prices, repeated at the end of each crediting period."),
        sources=("rdf",),
        renewed=True,
    ),
)

CONDITIONS = (*_APPLICABILITY, *_BASELINE, *_ADDITIONAL)
