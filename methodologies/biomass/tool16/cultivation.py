"""Cultivation on a dedicated plantation (section 5, Equations 1 to 7)."""

from collections.abc import Sequence
from dataclasses import replace

from methodologies.biomass import land, soil, soil_carbon
from methodologies.biomass.documents import TOOL16
from methodologies.biomass.organic_soil import SOIL_TESTS, refuse_organic_soil
from methodologies.biomass.plant import CULTIVATION
from methodologies.biomass.plots import PLOTS
from methodologies.engine.citations import Ruling
from methodologies.engine.columns import Flag, Number
from methodologies.engine.components import Component
from methodologies.engine.declarations import Option, Term
from methodologies.engine.equations import equation
from methodologies.engine.factors import Factor
from methodologies.engine.functions import choose, maximum, sum_over
from methodologies.engine.quantity import Named, Quantity, constant, ratio
from methodologies.engine.registers import Entry
from methodologies.engine.scope import Scope
from methodologies.engine.tables import Frequency
from methodologies.engine.text import Message, _
from methodologies.tools.electricity import electricity_emissions
from methodologies.tools.fuel import combustion_emissions, fuel_coefficient, fuel_emissions
from methodologies.tools.indices import BY_STRATUM

LIMING_AGENTS = ("limestone", "dolomite")
CREDITING_YEARS = (7, 10)

CREDITS_ISSUED = Ruling(
    "afforestation-credits",
    TOOL16.section("5"),
    _("Afforestation land is exempt only while that project's credits are issued for the time of harvest."),
)

DEFAULT_DIESEL = Factor("default_diesel", _("Default diesel use on the plantation"), "L/ha/yr", symbol="q_FF")
FARM_FUEL = Option(
    "cultivation_fuel",
    _("Fuel used on the plantation"),
    "records",
    {"records": _("From fuel records"), "default": _("At the default rate")},
    help=_("The default is 50 litres of diesel a hectare a year. A period that has fuel records uses those."),
    sources=("cultivation_energy",),
)


@equation("PE_BC", unit="tCO2e", source=TOOL16.equation(1))
def cultivation_emissions(management: Quantity, energy: Quantity, clearance: Quantity) -> Quantity:
    """Cultivation of biomass."""
    return management + energy + clearance


@equation("PE_SM", unit="tCO2e", source=TOOL16.equation(2))
def soil_management_emissions(carbon: Quantity, fertiliser: Quantity, amendments: Quantity) -> Quantity:
    """Soil management."""
    return carbon + fertiliser + amendments


@equation("PE_SOC", unit="tCO2e", source=TOOL16.equation(3))
def carbon_emissions(losses: Sequence[tuple[Quantity, Quantity]], crediting_years: Quantity) -> Quantity:
    """Loss of soil organic carbon."""
    lost = sum_over(BY_STRATUM, (loss * years for loss, years in losses))
    return maximum(ratio(44, 12, "tCO2e/tC") * (constant("1.156") / crediting_years) * lost, 0)


stratum_carbon_loss = soil_carbon.stratum_carbon_loss.cited(TOOL16.equation(4))
nitrogen_by_default = land.nitrogen_by_default.cited(TOOL16.equation(5))
fertiliser_emissions = land.fertiliser_emissions.cited(TOOL16.equation(5))
liming_emissions = land.amendment_emissions.cited(TOOL16.equation(6))
clearance_emissions = land.clearance_emissions.cited(TOOL16.equation(7))


@equation("PE_EC", unit="tCO2e", source=TOOL16.section("5.2"))
def energy_emissions(electricity: Quantity, fuel: Quantity) -> Quantity:
    """Energy for cultivation."""
    return electricity + fuel


@equation("Q_FF", unit="L", source=TOOL16.section("8.2"))
def diesel_by_default(rate: Quantity, land_years: Sequence[tuple[Quantity, Quantity]]) -> Quantity:
    """Diesel used, at the default rate."""
    return rate * sum_over(BY_STRATUM, (area * years for area, years in land_years)).to("ha*yr")


@equation("B_FR", unit="t", source=TOOL16.equation(7))
def matter_cleared(area: Quantity, biomass: Quantity, root_shoot: Quantity, fire: Quantity) -> Quantity:
    """Dry matter cleared, with its roots and the gases of fire."""
    return area * biomass * (choose(fire, constant("1.07"), 1) + root_shoot)


TABLES = (
    soil.strata_table(
        soil.GRASSLAND_2006,
        [
            Number(
                "disturbed",
                _("Share disturbed"),
                "%",
                required=False,
                help=_("For the record only: this tool counts all land."),
            ),
            land.REGISTERED_AFFORESTATION,
            Flag(
                "ar_credits_issued",
                _("Afforestation credits issued"),
                required=False,
                help=_(
                    "Whether that project's credits were issued for the time of harvest. Add a dated row where they "
                    "end."
                ),
            ),
            land.FERTILISED_AREA,
        ],
    ),
    SOIL_TESTS,
    land.fertiliser_table(land.nitrogen_applied.cited(TOOL16.equation(5)), Frequency("year", TOOL16.section("8.2"))),
    land.amendments_table(land.amendment_applied.cited(TOOL16.equation(6))),
    land.clearance_table(matter_cleared),
    PLOTS,
)


def _uses_energy(scope: Scope) -> bool:
    return land.ENERGY_SOURCE.has_records(scope) or (
        scope.option(FARM_FUEL.name) == "default" and bool(scope.register("strata"))
    )


SOURCES = (soil_carbon.SOURCE, *land.SOURCES, replace(land.ENERGY_SOURCE, has_records=_uses_energy))

TERMS = (
    Term("PE_SOC", _("Loss of soil organic carbon"), "PE_BC"),
    Term("PE_SF", _("Fertiliser"), "PE_BC"),
    Term("PE_SA", _("Soil amendments"), "PE_BC"),
    Term("PE_EC", _("Energy for cultivation"), "PE_BC"),
    Term("PE_BB", _("Clearance and burning"), "PE_BC"),
    Term("PE_BC", _("Cultivation of biomass"), "PE"),
)


def cultivation(scope: Scope) -> Named:
    plantation = land.Land(scope, _is_exempt)
    refuse_organic_soil(scope)
    _refuse_forest(scope)
    management = soil_management_emissions(
        scope.term("PE_SOC", lambda: _soil_carbon(plantation), "soil_carbon"),
        scope.term("PE_SF", lambda: _fertiliser(plantation), "fertiliser"),
        scope.term(
            "PE_SA", lambda: plantation.ruled(liming_emissions(plantation.amendments(LIMING_AGENTS))), "amendments"
        ),
    )
    figure = cultivation_emissions(
        management,
        scope.term("PE_EC", lambda: _energy(scope), "cultivation_energy"),
        scope.term("PE_BB", lambda: plantation.ruled(clearance_emissions(plantation.cleared())), "clearance"),
    )
    return (
        figure.under(CREDITS_ISSUED) if any(each.flag("registered_ar") for each in scope.register("strata")) else figure
    )


def _is_exempt(stratum: Entry) -> bool:
    return stratum.flag("registered_ar") and stratum.flag("ar_credits_issued")


def _refuse_forest(scope: Scope) -> None:
    for stratum in scope.register("strata"):
        if stratum["baseline_use"] == "forest_plantation":
            cause = Message("The tool does not apply: {stratum} held forest before the project.", stratum=stratum.key)
            scope.not_applicable("forest-land", cause, stratum.fix)


def _soil_carbon(plantation: land.Land) -> Named:
    def loss(stratum: Entry) -> Named:
        return soil_carbon.loss_in(plantation.scope, stratum, stratum_carbon_loss)

    return soil_carbon.carbon_lost(plantation, carbon_emissions, loss)


def _fertiliser(plantation: land.Land) -> Named:
    factor = plantation.scope.factor("fertiliser_ef")
    return plantation.ruled(fertiliser_emissions(plantation.nitrogen(nitrogen_by_default), factor))


def _energy(scope: Scope) -> Named:
    electricity, fuel = (scope.log(table).where(activity=CULTIVATION) for table in ("electricity", "fuel"))
    if scope.option(FARM_FUEL.name) == "default" and not fuel.over_period():
        land_years = [(each.quantity("area"), scope.share_of_year(each.span)) for each in scope.register("strata")]
        diesel = diesel_by_default(scope.factor(DEFAULT_DIESEL.name), land_years)
        burnt = combustion_emissions([(diesel, fuel_coefficient(scope, "diesel", "L"))])
    else:
        burnt = fuel_emissions(scope, fuel)
    return energy_emissions(electricity_emissions(scope, electricity), burnt)


def project_fits_the_tool(scope: Scope) -> None:
    if scope.includes("soil_carbon") and scope.setup.crediting_years not in CREDITING_YEARS:
        scope.flag(
            "error",
            "crediting-years",
            Message("This tool spreads soil carbon over a first crediting period of 7 or 10 years."),
        )
    if urea := scope.log("amendments").where(agent="urea"):
        cause = Message("This tool has no term for urea as an amendment. Count its nitrogen under fertiliser.")
        scope.flag("warning", "urea-not-counted", cause, urea.fix)
    for stratum in scope.register("strata"):
        if stratum.flag("registered_ar") and not _is_exempt(stratum):
            cause = Message(
                "{stratum} is afforestation land, but counts in full until that project's credits are issued.",
                stratum=stratum.key,
            )
            scope.flag("note", "afforestation-not-exempt", cause, stratum.fix)


CULTIVATED = Component(
    document=TOOL16,
    uses=(land.TREATED, soil.STOCKS_2006),
    tables=TABLES,
    terms=TERMS,
    sources=SOURCES,
    factors=(DEFAULT_DIESEL,),
    options=(FARM_FUEL,),
    checks=(project_fits_the_tool,),
    rulings=(land.AFFORESTATION, CREDITS_ISSUED, soil_carbon.GAINS, soil.STOCK_FACTORS),
)
