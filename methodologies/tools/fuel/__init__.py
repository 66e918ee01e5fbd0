"""CO2 from burning fossil fuel (CDM TOOL03)."""

from methodologies.tools.fuel.checks import CHECKS
from methodologies.tools.fuel.emissions import (
    RULINGS,
    calorific_value,
    combustion_emissions,
    fuel_coefficient,
    fuel_emissions,
    fuels_burnt,
)
from methodologies.tools.fuel.tables import DEFAULTS, FACTORS, FUELS, TABLES, fuel_columns, fuel_table

__all__ = [
    "CHECKS",
    "DEFAULTS",
    "FACTORS",
    "FUELS",
    "RULINGS",
    "TABLES",
    "calorific_value",
    "combustion_emissions",
    "fuel_coefficient",
    "fuel_columns",
    "fuel_emissions",
    "fuel_table",
    "fuels_burnt",
]
