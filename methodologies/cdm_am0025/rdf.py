"""Refuse-derived fuel and stabilised biomass: burned on site, or leaving it (Equations 11 and 33 to 35)."""

from methodologies.cdm_am0025.combustion import burning, fossil_emissions, incineration_emissions
from methodologies.cdm_am0025.document import AM0025, MONITORING
from methodologies.cdm_am0025.landfill import leaked_methane, mixed_waste
from methodologies.cdm_am0025.rulings import RDF_OFF_SITE, RDF_UNACCOUNTED
from methodologies.cdm_am0025.waste import TICKET, composition_table, required, weighed
from methodologies.engine.columns import Choice, Flag, Key, Number
from methodologies.engine.equations import equation
from methodologies.engine.functions import total
from methodologies.engine.periods import Period
from methodologies.engine.quantity import Named, Quantity
from methodologies.engine.scope import Scope, refuse
from methodologies.engine.tables import Frequency, log
from methodologies.engine.text import Message, _
from methodologies.tools import decay

_SOLD = {
    "fuel_off_site": _("Sold as fuel"),
    "material": _("Sold as a raw material that is shown never to be burned"),
    "furniture": _("Sold for furniture or other goods that may be burned in the end"),
}
_USES = {"fuel_on_site": _("Burned on site"), **_SOLD, "landfill": _("Landfill")}

RDF = log(
    "rdf",
    _("RDF produced"),
    [
        weighed(_("RDF"), "R", outgoing=True),
        Choice("use", _("Use"), _USES, help=_("For a sale, the purpose that the invoice states.")),
        Flag(
            "invoiced",
            _("Sale invoice on file"),
            required=False,
            help=_("It must name the buyer, place, amount and purpose. A sale without one counts as landfilled."),
        ),
        TICKET,
    ],
    identity="ticket",
    frequency=Frequency("week", MONITORING),
    help=_("All the RDF or stabilised biomass, weighed as it is burned or leaves the site."),
)
RDF_COMPOSITION = composition_table(
    "rdf_composition",
    _("RDF composition"),
    _("Samples of the RDF itself, which holds more plastic than the waste. Needed to find its fossil carbon by type."),
    Frequency("year", MONITORING, samples=4, distinct="sample"),
)
RDF_TESTS = log(
    "rdf_tests",
    _("RDF stability tests"),
    [
        Key("product", _("Product"), required=False, help=_("Needed only if the plant makes several kinds.")),
        Number(
            "absorption",
            _("Moisture taken up again"),
            "%",
            required=False,
            help=_("From the laboratory's absorption test. Above 3%, the fate of the RDF must be followed."),
        ),
        Number(
            "degradability",
            _("Methane over its life"),
            "%",
            required=False,
            help=_("As a share of the related emissions, from the degradability test. Under 1% for landfilled RDF."),
        ),
        Number(
            "temperature",
            _("Highest drying temperature"),
            "degC",
            required=False,
            help=_("From the dryer's records, if heat is used. It may not pass 300 °C."),
        ),
    ],
    frequency=Frequency("year", MONITORING, per=("product",)),
    help=_("The yearly analysis that shows that the RDF will not rot."),
)

burned_on_site = incineration_emissions.cited(AM0025.equation(11), "PE_r", _("RDF burned on site"))
burned_off_site = incineration_emissions.cited(AM0025.equation(11), "L_s,c", _("RDF burned off site"), (RDF_OFF_SITE,))
unaccounted_methane = decay.site_emissions.cited(AM0025.equation(35), "L_s,CH4", _("RDF that is not accounted for"))


@equation("A_s", unit="t", source=AM0025.equation(33))
def unaccounted_waste(share: Quantity, waste: Quantity) -> Quantity:
    """Waste behind the RDF that is not accounted for."""
    return share * waste


@equation("SA", unit="", source=AM0025.equation(34), rulings=(RDF_UNACCOUNTED,))
def unaccounted_share(sold: Quantity, landfilled: Quantity, produced: Quantity) -> Quantity:
    """Share of the RDF that is not accounted for."""
    return total([sold, landfilled]) / produced


@equation("L_s", unit="tCO2e", source=AM0025.equation(28))
def end_use_leakage(burned: Quantity, in_goods: Quantity, unaccounted: Quantity) -> Quantity:
    """End use of RDF."""
    return burned + in_goods + unaccounted


def on_site(scope: Scope) -> Named:
    return burning(scope, "rdf", scope.log("rdf").where(use="fuel_on_site"), burned_on_site)


def off_site(scope: Scope) -> Named:
    decay.require_periods_for(scope, scope.log("waste").where(treatment="rdf"))
    methane = leaked_methane(scope, "rdf", lambda span: _unaccounted(scope, span))
    produced = scope.log("rdf")
    return end_use_leakage(
        burning(scope, "rdf_off_site", produced.where(use="fuel_off_site"), burned_off_site),
        fossil_emissions(scope, produced.where(use="furniture")),
        unaccounted_methane([methane], scope.factor("gwp_ch4")),
    )


def _unaccounted(scope: Scope, span: Period) -> dict[str, Named]:
    waste = mixed_waste(scope, scope.log("waste").where(treatment="rdf"), span)
    if not waste:
        return {}
    records = scope.log("rdf")
    produced = records if records.sum("mass") else required(records.over_period())
    if not produced.sum("mass"):
        cause = Message(
            "Waste went to make RDF, but the RDF from {start} to {end} weighs nothing. Record what was produced.",
            start=scope.period.start,
            end=scope.period.end,
        )
        raise refuse(cause, produced.fix)
    sold = produced.where(use=_SOLD)
    if scope.log("rdf_tests").over_period().filled("absorption"):
        sold = sold.where(invoiced=(False, None))
    share = unaccounted_share(
        sold.sum("mass", symbol="R_n"),
        produced.where(use="landfill").sum("mass", symbol="R_l"),
        produced.sum("mass", symbol="R_t"),
    )
    return {kind: unaccounted_waste(share, mass).about(mass) for kind, mass in waste.items()}
