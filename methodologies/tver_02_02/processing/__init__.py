"""Processing of biomass and residues, inside and outside the boundary (sections 4.3 and 5.4).

The methodology declares the fuel, electricity and warming tools itself. The other tools come with these lists.
"""

from pathlib import Path

from methodologies.engine.general_checks.sources import records_fit_the_options
from methodologies.engine.methodology import Option, Source, recorded
from methodologies.engine.tables import Table
from methodologies.engine.text import _
from methodologies.tools import decay, digester, flaring, gas_flow, wastewater
from methodologies.tools.electricity import SUPPLIES
from methodologies.tver_02_02.processing import additives, composting, cycles, digestion, effluent, runoff, storage
from methodologies.tver_02_02.processing.activities import ACTIVITIES, BIOMASS, COUNTED_ONCE, OUTSIDE, RESIDUES
from methodologies.tver_02_02.processing.total import ALL_TERMS_OUTSIDE, processing_emissions

__all__ = [
    "ACTIVITIES",
    "CHECKS",
    "DEFAULTS",
    "FACTORS",
    "OPTIONS",
    "RULINGS",
    "SOURCES",
    "TABLES",
    "processing_emissions",
]

_COMPOSTING = (*composting.TABLES, runoff.TABLE, *cycles.TABLES)
TABLES = (*_COMPOSTING, *digestion.TABLES, storage.TABLE, effluent.TABLE, *additives.TABLES)

_BY_ACTIVITY = ("electricity", "fuel", *(each.name for each in TABLES if each.is_log and "activity" in each.by_name))
_QUESTIONS = {
    BIOMASS: _("Is plantation biomass chipped, dried, pelleted or otherwise processed before it is used?"),
    RESIDUES: _("Do you chip, dry, pellet or otherwise process residues before they are used?"),
    OUTSIDE: _("Do others process your residues before they reach you?"),
}


def _names(*tables: Table) -> tuple[str, ...]:
    return tuple(table.name for table in tables)


SOURCES = (
    *(
        Source(
            name,
            label,
            _QUESTIONS[name],
            ("electricity", "fuel"),
            recorded(*_BY_ACTIVITY, activity=name),
            follows=("soil_carbon" if name == "biomass_processing" else "residue_diversion",),
        )
        for name, label in ACTIVITIES.items()
    ),
    Source(
        "composting",
        _("Composting"),
        _("Does that processing include composting?"),
        _names(*_COMPOSTING),
        recorded(*_names(*composting.TABLES, runoff.TABLE)),
        follows=tuple(ACTIVITIES),
    ),
    Source(
        "digester",
        _("Anaerobic digester"),
        _("Does that processing include a digester that makes biogas?"),
        _names(*digestion.TABLES),
        recorded(*_names(*digestion.TABLES)),
        follows=tuple(ACTIVITIES),
    ),
    Source(
        "storage",
        _("Decay without air"),
        _("Is any biomass dumped, or kept in piles so large and moist that it rots without air?"),
        _names(storage.TABLE),
        recorded(storage.TABLE.name),
        events=True,
    ),
    Source(
        "wastewater",
        _("Wastewater"),
        _("Does that processing leave wastewater whose methane is not captured?"),
        _names(effluent.TABLE),
        recorded(effluent.TABLE.name),
        follows=tuple(ACTIVITIES),
    ),
    Source(
        "additives",
        _("Additives"),
        _("Does that processing use binders or other additives?"),
        (*_names(*additives.TABLES), "routes"),
        recorded("additives"),
        follows=tuple(ACTIVITIES),
    ),
)

OPTIONS = (
    Option(
        "unmetered_supply",
        _("Power for a composter or digester that is not metered"),
        "grid",
        SUPPLIES,
        help=_("It applies while the activity has no electricity records."),
        sources=("composting", "digester"),
        fact=True,
    ),
    composting.QUANTITY,
    cycles.OPTION,
    runoff.OPTION,
    *digestion.OPTIONS,
    *storage.OPTIONS,
    additives.BASIS,
)

FACTORS = (
    *composting.FACTORS,
    *cycles.FACTORS,
    *runoff.FACTORS,
    *digester.FACTORS,
    *flaring.FACTORS,
    *decay.FACTORS,
    *wastewater.FACTORS,
)
DEFAULTS = (
    digester.DEFAULTS,
    flaring.DEFAULTS,
    decay.DEFAULTS,
    wastewater.DEFAULTS,
    Path(__file__).with_name("defaults.csv"),
)

RULINGS = (
    COUNTED_ONCE,
    *cycles.RULINGS,
    *runoff.RULINGS,
    *digestion.RULINGS,
    effluent.CORRECTION_TABLE,
    *additives.RULINGS,
    ALL_TERMS_OUTSIDE,
    *wastewater.RULINGS,
    *decay.RULINGS,
    *digester.RULINGS,
    *flaring.RULINGS,
    *gas_flow.RULINGS,
)


CHECKS = (
    records_fit_the_options(TABLES),
    cycles.cycles_are_well_measured,
    digestion.flares_burn_what_was_collected,
    effluent.volumes_have_no_gap,
    *flaring.CHECKS,
    *gas_flow.CHECKS,
)
