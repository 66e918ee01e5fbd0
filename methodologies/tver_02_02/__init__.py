"""TGO's tool for project and leakage emissions from biomass."""

from pathlib import Path

from methodologies.biomass import checks, displacement, diversion, land, plant, soil, supply
from methodologies.biomass.documents import TVER
from methodologies.engine.methodology import Methodology
from methodologies.engine.tables import Frequency
from methodologies.engine.text import _
from methodologies.tools import electricity, fuel, warming
from methodologies.tools.documents import FUEL_TOOL
from methodologies.tver_02_02 import cultivation, leakage, processing, reductions, transport
from methodologies.tver_02_02.applicability import CONDITIONS

_ACTIVITIES = plant.ACTIVITIES | dict(processing.ACTIVITIES)
_HIGHEST_EARLIER = {"previous_highest": _("The highest value of earlier years")}
_MASS_SUBSTITUTES = {
    "mass_balance": _("A yearly mass balance"),
    "truck_capacity": _("The trucks' capacity"),
} | _HIGHEST_EARLIER
_NCV_SUBSTITUTES = {"ipcc_upper": _("The IPCC default at its upper bound")} | _HIGHEST_EARLIER

METHODOLOGY = Methodology(
    name="tver-02-02",
    version="01",
    title=_("TVER-TOOL-02-02: project and leakage emissions from biomass"),
    question=_(
        "Do you burn or process biomass, such as rice husk, bagasse, wood chips or an energy crop, under T-VER?"
    ),
    document=TVER,
    status="current",
    programme="T-VER",
    own_tables=(
        *supply.supply_tables(TVER.section("6.2.1"), [transport.ROUTE], _MASS_SUBSTITUTES, _NCV_SUBSTITUTES),
        supply.categories_table(leakage.FATES),
        *transport.TABLES,
        *plant.plant_tables(TVER.section("6.2.2")),
        electricity.electricity_table(
            _ACTIVITIES, frequency=Frequency("month", TVER.section("6.2.2"), per=("activity",), continuous=True)
        ),
        fuel.fuel_table(
            _ACTIVITIES,
            frequency=Frequency("month", FUEL_TOOL.part(_("monitored parameters")), per=("activity",), continuous=True),
        ),
        *cultivation.TABLES,
        displacement.displacement_table(TVER.section("6.2.1")),
        *processing.TABLES,
        *electricity.TABLES,
        *fuel.TABLES,
    ),
    own_terms=(*plant.TERMS, *cultivation.TERMS, *reductions.TERMS, *leakage.TERMS),
    sources=(
        *plant.plant_sources(["plant"]),
        diversion.SOURCE,
        *cultivation.SOURCES,
        displacement.SOURCE,
        *transport.SOURCES,
        *processing.SOURCES,
    ),
    calculate=reductions.calculate,
    factors=(
        *electricity.FACTORS,
        *fuel.FACTORS,
        *warming.FACTORS,
        diversion.FACTOR,
        plant.CAPACITY,
        *transport.FACTORS,
        *land.FACTORS,
        *soil.SOIL_FACTORS,
        *processing.FACTORS,
    ),
    defaults=(
        electricity.DEFAULTS,
        fuel.DEFAULTS,
        warming.DEFAULTS,
        *processing.DEFAULTS,
        soil.SOIL_TABLES_2019,
        Path(__file__).with_name("defaults.csv"),
    ),
    options=(transport.OPTION, supply.QUANTITY_USED, land.NITROGEN, *processing.OPTIONS),
    conditions=CONDITIONS,
    checks=(
        *checks.CHECKS,
        cultivation.soils_are_not_wetland,
        transport.routes_fit_the_loads,
        leakage.sites_left_their_residues_unused,
        *processing.CHECKS,
    ),
    rulings=(
        *cultivation.RULINGS,
        transport.ONCE_PER_TONNE,
        transport.NET_TO_GROSS,
        *processing.RULINGS,
        *leakage.RULINGS,
        *electricity.RULINGS,
        *fuel.RULINGS,
    ),
    opportunities=(diversion.SURPLUS_SURVEY,),
)
