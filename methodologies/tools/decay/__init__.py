"""Methane from waste that decays in a disposal site or a stockpile (CDM TOOL04)."""

from methodologies.engine.components import Component
from methodologies.tools.decay.factors import CLIMATE, DEFAULTS, FACTORS, OPTIONS, SITES, STEP, WASTE_TYPES
from methodologies.tools.decay.first_order import RULINGS, Deposits, decaying_carbon, require_periods_for
from methodologies.tools.decay.methane import (
    decomposing_fraction,
    no_correction,
    site_emissions,
    site_mcf,
    site_methane,
)
from methodologies.tools.documents import DECAY_TOOL

__all__ = [
    "CLIMATE",
    "DEFAULTS",
    "FACTORS",
    "MODEL",
    "OPTIONS",
    "RULINGS",
    "SITES",
    "STEP",
    "WASTE_TYPES",
    "Deposits",
    "decaying_carbon",
    "decomposing_fraction",
    "no_correction",
    "require_periods_for",
    "site_emissions",
    "site_mcf",
    "site_methane",
]

MODEL = Component(document=DECAY_TOOL, factors=FACTORS, defaults=(DEFAULTS,), options=OPTIONS, rulings=RULINGS)
