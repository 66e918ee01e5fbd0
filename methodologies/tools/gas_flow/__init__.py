"""The mass of a greenhouse gas in a stream (CDM TOOL08)."""

from methodologies.tools.gas_flow.equations import RULINGS
from methodologies.tools.gas_flow.records import CHECKS, gas_flow_table, gas_mass

__all__ = ["CHECKS", "RULINGS", "gas_flow_table", "gas_mass"]
