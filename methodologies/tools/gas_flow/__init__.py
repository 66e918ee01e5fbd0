"""The mass of a greenhouse gas in a stream (CDM TOOL08)."""

from methodologies.engine.components import Component
from methodologies.tools.documents import MASS_FLOW_TOOL
from methodologies.tools.gas_flow.equations import RULINGS
from methodologies.tools.gas_flow.records import CHECKS, gas_flow_table, gas_mass

__all__ = ["CHECKS", "MASS_FLOW", "RULINGS", "gas_flow_table", "gas_mass"]

MASS_FLOW = Component(document=MASS_FLOW_TOOL, checks=CHECKS, rulings=RULINGS)
