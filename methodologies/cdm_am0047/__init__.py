"""CDM AM0047, draft version 02: biodiesel from waste oil or from dedicated plantations."""

from methodologies.biomass import soil
from methodologies.cdm_am0047 import (
    balance,
    baseline,
    blends,
    cultivation,
    factors,
    grazing,
    leakage,
    plant,
    reductions,
    sources,
    transport,
)
from methodologies.cdm_am0047.conditions import CONDITIONS
from methodologies.cdm_am0047.document import AM0047
from methodologies.cdm_am0047.opportunities import OPPORTUNITIES
from methodologies.cdm_am0047.options import CREDITING_KIND, OPTIONS
from methodologies.cdm_am0047.rulings import RULINGS
from methodologies.engine.general_checks.sources import records_fit_the_options
from methodologies.engine.methodology import Methodology
from methodologies.engine.text import _
from methodologies.tools import crediting, electricity, fuel, warming
from methodologies.tools.documents import ELECTRICITY_TOOL, FUEL_TOOL

_TABLES = (
    baseline.BIODIESEL,
    blends.BLENDS,
    blends.REGULATION,
    baseline.BIODIESEL_TESTS,
    *plant.TABLES,
    transport.HAULAGE,
    balance.GLYCEROL,
    balance.MASS_BALANCE,
    leakage.WASTE_OIL_SURVEY,
    *cultivation.TABLES,
    grazing.ANIMALS,
    grazing.HERDS,
    grazing.PARCELS,
)

METHODOLOGY = Methodology(
    name="cdm-am0047",
    version="02-draft",
    title=_("CDM AM0047: biodiesel from waste oil or dedicated plantations"),
    question=_("Do you make biodiesel from used cooking oil, waste fat, or oil seeds planted for the purpose?"),
    document=AM0047,
    status="draft",
    uses=(
        fuel.INVOICED.having(*factors.WITH_DIESELS),
        electricity.MEASURED.having(*factors.WITH_DIESELS),
        warming.POTENTIALS,
        soil.STOCKS_2006,
        crediting.LIMITS.having(CREDITING_KIND),
    ),
    own_tables=_TABLES,
    own_terms=reductions.TERMS,
    sources=sources.SOURCES,
    calculate=reductions.calculate,
    factors=factors.OWN_FACTORS,
    defaults=(factors.OWN_DEFAULTS,),
    options=OPTIONS,
    conditions=CONDITIONS,
    checks=(
        records_fit_the_options(_TABLES),
        sources.feedstock_is_described,
        baseline.biodiesel_is_tested,
        blends.blends_qualify,
        transport.every_leg_is_recorded,
        transport.claimed_biodiesel_was_hauled,
        balance.balance_is_complete,
        balance.stocks_add_up,
        balance.meters_agree_with_the_balance,
        balance.yields_are_possible,
        *cultivation.CHECKS,
    ),
    rulings=RULINGS,
    called_documents=(FUEL_TOOL, ELECTRICITY_TOOL),
    opportunities=OPPORTUNITIES,
)
