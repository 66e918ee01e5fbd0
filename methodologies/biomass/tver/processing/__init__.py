"""Processing of biomass and residues, inside and outside the boundary (sections 4.3 and 5.4)."""

from dataclasses import replace

from methodologies.biomass.documents import TVER
from methodologies.biomass.tver.processing import additives, effluent, storage
from methodologies.biomass.tver.processing.total import ALL_TERMS_OUTSIDE, processing_emissions
from methodologies.engine.components import Component, declared_by
from methodologies.engine.declarations import Source, recorded
from methodologies.engine.text import _
from methodologies.tools import composting, digestion
from methodologies.tools.activities import ACTIVITIES, BIOMASS, OUTSIDE, RESIDUES

__all__ = ["ACTIVITIES", "PROCESSED", "processing_emissions"]


def _as_processing(source: Source, question: str) -> Source:
    return replace(source, question=question, follows=tuple(ACTIVITIES))


_TREATMENTS = (
    composting.COMPOSTED.having(_as_processing(composting.SOURCE, _("Does that processing include composting?"))),
    digestion.DIGESTED.having(
        _as_processing(digestion.SOURCE, _("Does that processing include a digester that makes biogas?"))
    ),
    storage.STORED,
    effluent.DISCHARGED,
    additives.ADDED,
)

_LOGS = (table.name for table in declared_by(_TREATMENTS, "tables") if table.is_log and "activity" in table.by_name)
_BY_ACTIVITY = ("electricity", "fuel", *dict.fromkeys(_LOGS))
_QUESTIONS = {
    BIOMASS: _("Is plantation biomass chipped, dried, pelleted or otherwise processed before it is used?"),
    RESIDUES: _("Do you chip, dry, pellet or otherwise process residues before they are used?"),
    OUTSIDE: _("Do others process your residues before they reach you?"),
}

PROCESSED = Component(
    document=TVER,
    uses=_TREATMENTS,
    sources=tuple(
        Source(
            name,
            label,
            _QUESTIONS[name],
            ("electricity", "fuel"),
            recorded(*_BY_ACTIVITY, activity=name),
            follows=("soil_carbon" if name == BIOMASS else "residue_diversion",),
        )
        for name, label in ACTIVITIES.items()
    ),
    rulings=(ALL_TERMS_OUTSIDE,),
)
