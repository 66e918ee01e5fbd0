"""The CDM's draft tool for project and leakage emissions from the cultivation of biomass."""

from pathlib import Path

from methodologies.biomass import checks, displacement, diversion, land, plant, soil, soil_carbon, supply
from methodologies.biomass.conditions import has_plantation, shared_conditions
from methodologies.biomass.documents import TOOL16
from methodologies.cdm_tool16 import cultivation, leakage
from methodologies.engine.columns import Text
from methodologies.engine.methodology import Condition, Methodology
from methodologies.engine.scope import Scope
from methodologies.engine.tables import Frequency
from methodologies.engine.text import _
from methodologies.tools import electricity, fuel, warming
from methodologies.tools.documents import ELECTRICITY_TOOL, FUEL_TOOL

# The tool has no processing term, so all energy but the plantation's is the plant's.
_PLANT_ACTIVITIES = [name for name in plant.ACTIVITIES if name not in plant.CULTIVATION]
_APPLICABILITY, _MONITORING = TOOL16.section("2.2"), TOOL16.section("8.2")
_ROUTE = Text("route", _("Route"), required=False, help=_("For the record only: this tool has no transport term."))


def _calculate(scope: Scope) -> None:
    baseline = scope.term("BE", lambda: plant.baseline(scope))
    own_energy = scope.term("PE_plant", lambda: plant.plant_energy(scope, _PLANT_ACTIVITIES), "plant_energy")
    cultivated = scope.term("PE_BC", lambda: cultivation.cultivation(scope))
    project = scope.term("PE", lambda: plant.project_emissions(own_energy, cultivated))
    displaced = scope.term("LE_BC", lambda: leakage.displaced_activities(scope), "displacement")
    diverted = scope.term("LE_BR", lambda: leakage.DIVERSION.calculate(scope), "residue_diversion")
    leaked = scope.term("LE", lambda: plant.leakage_emissions(displaced, diverted))
    scope.term("ER", lambda: plant.emission_reductions(baseline, project, leaked))


METHODOLOGY = Methodology(
    name="cdm-tool16",
    version="02.0-draft",
    title=_("CDM TOOL16: project and leakage emissions from cultivation of biomass"),
    question=_("Do you burn biomass in a project whose design document cites the CDM's 2014 draft of this tool?"),
    document=TOOL16,
    status="draft",
    own_tables=(
        *supply.supply_tables(_MONITORING, [_ROUTE]),
        supply.categories_table(leakage.FATES),
        *plant.plant_tables(ELECTRICITY_TOOL.part(_("monitored parameters"))),
        electricity.electricity_table(plant.ACTIVITIES, frequency=Frequency("year", _MONITORING, per=("activity",))),
        fuel.fuel_table(plant.ACTIVITIES, frequency=Frequency("year", _MONITORING, per=("activity",))),
        *cultivation.TABLES,
        displacement.displacement_table(_MONITORING),
        *electricity.TABLES,
        *fuel.TABLES,
    ),
    own_terms=(*plant.TERMS, *cultivation.TERMS, *leakage.TERMS),
    sources=(*plant.plant_sources(_PLANT_ACTIVITIES), diversion.SOURCE, *cultivation.SOURCES, displacement.SOURCE),
    calculate=_calculate,
    factors=(
        *electricity.FACTORS,
        *fuel.FACTORS,
        *warming.FACTORS,
        diversion.FACTOR,
        plant.CAPACITY,
        *land.FACTORS,
        cultivation.DEFAULT_DIESEL,
        *soil.SOIL_FACTORS,
    ),
    defaults=(
        electricity.DEFAULTS,
        fuel.DEFAULTS,
        warming.DEFAULTS,
        soil.SOIL_TABLES_2006,
        Path(__file__).with_name("defaults.csv"),
    ),
    options=(supply.QUANTITY_USED, land.NITROGEN, cultivation.FARM_FUEL),
    conditions=(
        *shared_conditions(
            land=_APPLICABILITY,
            afforestation=TOOL16.section("5"),
            residues=_APPLICABILITY,
            fate=TOOL16.section("6.1"),
            displacement=TOOL16.section("7"),
        ),
        Condition("no_forest", _("Is the plantation's land free of forest?"), _APPLICABILITY, applies=has_plantation),
        Condition(
            "no_desalination",
            _("Does the host country get its water without substantial desalination?"),
            _APPLICABILITY,
            applies=has_plantation,
        ),
    ),
    checks=(*checks.CHECKS, cultivation.project_fits_the_tool),
    rulings=(
        land.AFFORESTATION,
        cultivation.CREDITS_ISSUED,
        soil_carbon.GAINS,
        soil.STOCK_FACTORS,
        *leakage.RULINGS,
        plant.EACH_RECORD_ONCE,
        *electricity.RULINGS,
        *fuel.RULINGS,
    ),
    called_documents=(FUEL_TOOL, ELECTRICITY_TOOL),
    opportunities=(diversion.SURPLUS_SURVEY,),
)
