"""Cultivation on a dedicated plantation (section 4.1, Equations 1 to 9)."""

from collections.abc import Sequence

from methodologies.biomass import land, soil, soil_carbon
from methodologies.biomass.documents import TVER
from methodologies.biomass.organic_soil import SOIL_TESTS, refuse_organic_soil
from methodologies.biomass.plant import CULTIVATION
from methodologies.biomass.plots import PLOTS
from methodologies.engine.citations import Ruling
from methodologies.engine.columns import Number
from methodologies.engine.components import Component
from methodologies.engine.declarations import Term
from methodologies.engine.equations import equation
from methodologies.engine.errors import Fix
from methodologies.engine.functions import choose, maximum, sum_over
from methodologies.engine.quantity import Named, Quantity, constant, ratio
from methodologies.engine.registers import Entry
from methodologies.engine.scope import Scope
from methodologies.engine.tables import Frequency
from methodologies.engine.text import Message, _
from methodologies.tools.electricity import consumption_emissions, electricity_emissions
from methodologies.tools.fuel import combustion_emissions, fuel_emissions
from methodologies.tools.indices import BY_STRATUM

LITTLE_DISTURBED = Ruling(
    "little-disturbed", TVER.equation(2), _("A stratum of which under 10% is disturbed loses no soil carbon.")
)
HECTARES = Ruling(
    "hectares",
    TVER.equation(3),
    _("The equation is in hectares and the monitoring table in rai, so areas are converted."),
)
SOIL_TABLES = Ruling(
    "soil-tables",
    TVER.part(_("Appendix 1")),
    _(
        "The tables are used as printed, also in the two cells that differ from IPCC 2019. An empty cell needs a "
        "sourced value from the project."
    ),
)
DEFAULT_NITROGEN = Ruling(
    "default-nitrogen",
    TVER.equation(5),
    _("The default of 0.20 t N is per rai, as printed, though the CDM tool gives it per hectare."),
)
NITROGEN_FACTOR = Ruling(
    "nitrogen-factor",
    TVER.equation(5),
    _("The factor 11.29 is used as printed, though the inputs in Appendix 3 give 12.82."),
)
AMENDMENT_FACTORS = Ruling(
    "amendment-factors",
    TVER.equation(6),
    _("The three factors are used as printed, with no 44/12, though the IPCC gives them in tonnes of carbon."),
)
GRID_LOSSES = Ruling(
    "grid-losses", TVER.equation(8), _("Grid losses, 3% by default, apply to every activity, the plant included.")
)
RULINGS = (
    land.AFFORESTATION,
    LITTLE_DISTURBED,
    soil_carbon.GAINS,
    HECTARES,
    soil.STOCK_FACTORS,
    SOIL_TABLES,
    DEFAULT_NITROGEN,
    NITROGEN_FACTOR,
    AMENDMENT_FACTORS,
    GRID_LOSSES,
)


@equation("PE_BC", unit="tCO2e", source=TVER.equation(1))
def cultivation_emissions(carbon: Quantity, management: Quantity, energy: Quantity, clearance: Quantity) -> Quantity:
    """Cultivation of biomass."""
    return carbon + management + energy + clearance


@equation("PE_SOC", unit="tCO2e", source=TVER.equation(2))
def carbon_emissions(losses: Sequence[tuple[Quantity, Quantity]], crediting_years: Quantity) -> Quantity:
    """Loss of soil organic carbon."""
    lost = sum_over(BY_STRATUM, (loss * years for loss, years in losses))
    return maximum(ratio(44, 12, "tCO2e/tC") * (constant("1.179") / crediting_years) * lost, 0)


@equation("ΔSOC", unit="tC", source=TVER.section("4.1.1"))
def loss_if_disturbed(disturbed: Quantity, loss: Quantity) -> Quantity:
    """Loss of soil organic carbon that counts."""
    return choose(disturbed < constant(10, "%"), 0, loss)


@equation("PE_SM", unit="tCO2e", source=TVER.equation(4))
def soil_management_emissions(fertiliser: Quantity, amendments: Quantity) -> Quantity:
    """Soil management."""
    return fertiliser + amendments


@equation("PE_BSH_EC", unit="tCO2e", source=TVER.equation(7))
def farm_energy_emissions(electricity: Quantity, fuel: Quantity) -> Quantity:
    """Energy for seeding and harvesting."""
    return electricity + fuel


farm_electricity = consumption_emissions.cited(
    TVER.equation(8), "PE_BSH_electricity", _("Electricity for seeding and harvesting"), (GRID_LOSSES,)
)
farm_fuel = combustion_emissions.cited(combustion_emissions.source, "PE_BSH_fuel", _("Fuel for seeding and harvesting"))


@equation("B_FR", unit="t", source=TVER.equation(9))
def matter_cleared(area: Quantity, biomass: Quantity, root_shoot: Quantity, fire: Quantity) -> Quantity:
    """Dry matter cleared, with its roots and the gases of fire."""
    return area * biomass * (choose(fire, constant("1.06"), 1) + root_shoot)


TABLES = (
    soil.strata_table(
        soil.GRASSLAND_2019,
        [
            Number(
                "disturbed",
                _("Share disturbed"),
                "%",
                symbol="a_dist",
                required=False,
                help=_("The share whose soil the project disturbs. Empty counts as all of it."),
            ),
            land.REGISTERED_AFFORESTATION,
            land.FERTILISED_AREA,
        ],
        climates=soil.CLIMATES | {"polar": _("Polar")},
        soils=soil.SOILS | {"wetland": _("Wetland soil")},
    ),
    SOIL_TESTS,
    land.fertiliser_table(land.nitrogen_applied, Frequency("year", TVER.section("6.2.1"))),
    land.amendments_table(land.amendment_applied),
    land.clearance_table(matter_cleared),
    PLOTS,
)

SOURCES = (soil_carbon.SOURCE, *land.SOURCES, land.ENERGY_SOURCE)

TERMS = (
    Term("PE_SOC", _("Loss of soil organic carbon"), "PE_BC"),
    Term("PE_SF", _("Fertiliser"), "PE_BC"),
    Term("PE_SA", _("Soil amendments"), "PE_BC"),
    Term("PE_BSH_EC", _("Energy for seeding and harvesting"), "PE_BC"),
    Term("PE_BB", _("Clearance and burning"), "PE_BC"),
    Term("PE_BC", _("Cultivation of biomass"), "PE"),
)


def cultivation(scope: Scope) -> Named:
    plantation = land.Land(scope, lambda stratum: stratum.flag("registered_ar"))
    refuse_organic_soil(scope)
    carbon = scope.term("PE_SOC", lambda: _soil_carbon(plantation), "soil_carbon")
    fertiliser = scope.term("PE_SF", lambda: _fertiliser(plantation), "fertiliser")
    amendments = scope.term("PE_SA", lambda: _amendments(plantation), "amendments")
    energy = scope.term("PE_BSH_EC", lambda: _energy(scope), "cultivation_energy")
    clearance = scope.term(
        "PE_BB", lambda: plantation.ruled(land.clearance_emissions(plantation.cleared())), "clearance"
    )
    return cultivation_emissions(carbon, soil_management_emissions(fertiliser, amendments), energy, clearance)


def _soil_carbon(plantation: land.Land) -> Named:
    def counted_loss(stratum: Entry) -> Named:
        loss = soil_carbon.loss_in(plantation.scope, stratum, soil_carbon.stratum_carbon_loss).under(
            HECTARES, SOIL_TABLES
        )
        if not stratum.has("disturbed"):
            return loss
        counted = loss_if_disturbed(stratum.quantity("disturbed"), loss).about(stratum)
        return counted if counted.number == loss.number else counted.under(LITTLE_DISTURBED)

    return soil_carbon.carbon_lost(plantation, carbon_emissions, counted_loss)


def _fertiliser(plantation: land.Land) -> Named:
    scope = plantation.scope
    figure = land.fertiliser_emissions(plantation.nitrogen(land.nitrogen_by_default), scope.factor("fertiliser_ef"))
    if scope.option("nitrogen") == "default":
        cause = Message(
            "The default of 0.20 t N per rai is 6.25 times the CDM tool's. Fertiliser records will cost fewer credits."
        )
        scope.flag("warning", "default-nitrogen", cause, Fix(option="nitrogen"))
        figure = figure.under(DEFAULT_NITROGEN)
    return _as_printed(plantation, figure, NITROGEN_FACTOR)


def _amendments(plantation: land.Land) -> Named:
    return _as_printed(
        plantation, land.amendment_emissions(plantation.amendments(list(land.AGENTS))), AMENDMENT_FACTORS
    )


def _as_printed(plantation: land.Land, figure: Named, ruling: Ruling) -> Named:
    if figure.number:
        note = Message("{place}: {cause}", place=ruling.place.message, cause=Message(ruling.reading))
        plantation.scope.flag("note", ruling.code, note)
        figure = figure.under(ruling)
    return plantation.ruled(figure)


def _energy(scope: Scope) -> Named:
    electricity, fuel = (scope.log(table).where(activity=CULTIVATION) for table in ("electricity", "fuel"))
    return farm_energy_emissions(
        electricity_emissions(scope, electricity, farm_electricity), fuel_emissions(scope, fuel, farm_fuel)
    )


def soils_are_not_wetland(scope: Scope) -> None:
    for stratum in scope.register("strata"):
        if stratum["soil"] == "wetland":
            cause = Message(
                "{stratum} has a wetland soil. Show that the land itself is not wetland.", stratum=stratum.key
            )
            scope.flag("warning", "wetland-soil", cause, stratum.fix)


CULTIVATED = Component(
    document=TVER,
    uses=(land.TREATED, soil.STOCKS_2019),
    tables=TABLES,
    terms=TERMS,
    sources=SOURCES,
    checks=(soils_are_not_wetland,),
    rulings=RULINGS,
)
