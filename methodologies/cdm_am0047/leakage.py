"""Emissions elsewhere: making the methanol, replacing the waste oil, and not making the petrodiesel."""

from methodologies.cdm_am0047.baseline import Claim
from methodologies.cdm_am0047.document import AM0047, MONITORING
from methodologies.cdm_am0047.options import EXISTING_USES
from methodologies.cdm_am0047.rulings import REGIONAL_SHORTFALL
from methodologies.engine.columns import Number
from methodologies.engine.equations import equation
from methodologies.engine.functions import choose, minimum, nothing
from methodologies.engine.quantity import Named, Quantity, constant
from methodologies.engine.scope import Scope
from methodologies.engine.tables import Frequency, log
from methodologies.engine.text import Message, _


@equation("LE", unit="tCO2e", source=AM0047.equation(33))
def net_leakage(methanol: Quantity, waste_oil: Quantity, petrodiesel: Quantity) -> Quantity:
    """Leakage emissions."""
    return methanol + waste_oil + petrodiesel


@equation("LE_PD", unit="tCO2e", source=AM0047.equation(34))
def negative_leakage(
    production: Quantity, transport: Quantity, cultivation: Quantity, methanol: Quantity, waste_oil: Quantity
) -> Quantity:
    """Petrodiesel not made or carried, up to its cap."""
    return -minimum(production + transport, cultivation + methanol + waste_oil)


@equation("LE_MeOH", unit="tCO2e", source=AM0047.equation(35))
def methanol_production(methanol: Quantity, factor: Quantity) -> Quantity:
    """Making the methanol."""
    return methanol * factor


@equation("LE_WOF", unit="tCO2e", source=AM0047.equation("36a"))
def waste_oil_replaced_as_fuel(shortfall: Quantity, biodiesel_ncv: Quantity, factor: Quantity) -> Quantity:
    """Fossil fuel burnt in place of waste oil."""
    return shortfall * biodiesel_ncv * factor


@equation("LE_WOF", unit="tCO2e", source=AM0047.equation("36b"))
def waste_oil_replaced_as_material(
    substitution: Quantity, shortfall: Quantity, fuel_ncv: Quantity, factor: Quantity
) -> Quantity:
    """Fossil raw material used in place of waste oil."""
    return substitution * shortfall * fuel_ncv * factor


@equation("WOF_L", unit="t", source=AM0047.equation(37), rulings=(REGIONAL_SHORTFALL,))
def waste_oil_shortfall(demand: Quantity, supply: Quantity, years: Quantity) -> Quantity:
    """Waste oil that others must replace."""
    margin = constant("1.25")
    return choose(margin * demand > supply, (margin * demand - supply) / margin, 0) * years / constant(1, "yr")


@equation("WOF_D", unit="t", source=AM0047.equation(37))
def highest_demand(mean: Quantity, uncertainty: Quantity) -> Quantity:
    """Yearly demand for waste oil, at the top of its range."""
    return mean + uncertainty


@equation("WOF_S", unit="t", source=AM0047.equation(37))
def lowest_supply(mean: Quantity, uncertainty: Quantity) -> Quantity:
    """Yearly supply of waste oil, at the bottom of its range."""
    return mean - uncertainty


@equation("LE_PD-PR", unit="tCO2e", source=AM0047.equation(38))
def petrodiesel_production(biodiesel: Quantity, conversion: Quantity, factor: Quantity) -> Quantity:
    """Making the petrodiesel that was displaced."""
    return biodiesel * conversion * factor


petrodiesel_transport = petrodiesel_production.cited(
    AM0047.equation(39), "LE_PD-TR", _("Carrying the petrodiesel that was displaced")
)

_CONFIDENCE = _("The margin of error in tonnes, at 95% confidence, from the survey's report.")

WASTE_OIL_SURVEY = log(
    "waste_oil_survey",
    _("Waste oil surveys"),
    [
        Number(
            "demand",
            _("Yearly demand in the region"),
            "t",
            symbol="WOF_DS",
            help=_("All waste oil and fat collected for any use, formal or informal, this plant's included."),
        ),
        Number("demand_uncertainty", _("Uncertainty of the demand"), "t", symbol="u_D", help=_CONFIDENCE),
        Number(
            "supply",
            _("Yearly supply in the region"),
            "t",
            symbol="WOF_SS",
            help=_("All waste oil and fat that arises, collected or not, from official data or a survey."),
        ),
        Number("supply_uncertainty", _("Uncertainty of the supply"), "t", symbol="u_S", help=_CONFIDENCE),
    ],
    frequency=Frequency("year", MONITORING),
    options={"material_scenario": EXISTING_USES},
    help=_(
        "One row a year, with the least favourable result of at least two sources. "
        "Credits fall unless supply is at least 25% above demand."
    ),
)


def leakage(scope: Scope, claim: Claim, cultivation: Quantity) -> Named:
    consumed = scope.log("methanol").sum("mass")
    methanol = scope.term("LE_MeOH", lambda: methanol_production(consumed, scope.factor("methanol_production_ef")))
    waste_oil = scope.term("LE_WOF", lambda: _displaced_waste_oil(scope, claim), "waste_oil")
    production = petrodiesel_production(claim.biodiesel, claim.conversion, scope.factor("petrodiesel_production_ef"))
    transport = petrodiesel_transport(claim.biodiesel, claim.conversion, scope.factor("petrodiesel_transport_ef"))
    avoided = scope.term("LE_PD", lambda: negative_leakage(production, transport, cultivation, methanol, waste_oil))
    return net_leakage(methanol, waste_oil, avoided)


def _displaced_waste_oil(scope: Scope, claim: Claim) -> Named:
    scenario = scope.option("material_scenario")
    if scenario not in EXISTING_USES or (scenario == "M2" and not scope.option("fossil_substitute")):
        reason = Message("Under the baseline scenario, no fossil fuel takes the place of waste oil.")
        return nothing("LE_WOF", scope.methodology.terms["LE_WOF"].label, reason)
    surveys = scope.log("waste_oil_survey").sampled()
    shortfall = waste_oil_shortfall(
        highest_demand(surveys.mean("demand"), surveys.mean("demand_uncertainty")),
        lowest_supply(surveys.mean("supply"), surveys.mean("supply_uncertainty")),
        scope.share_of_year(),
    )
    factor = scope.factor("leakage_fuel_ef")
    if scenario == "M2":
        substitution, ncv = scope.factor("substitution_coefficient"), scope.factor("substitute_fuel_ncv")
        return waste_oil_replaced_as_material(substitution, shortfall, ncv, factor)
    return waste_oil_replaced_as_fuel(shortfall, claim.biodiesel_ncv, factor)
