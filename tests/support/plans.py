"""Lines of a plan for tests."""

from decimal import Decimal

from methodologies.engine.tables import Row
from methodologies.planning.lines import PlanLine


def generated(energy, **timing):
    return PlanLine("generation", Row({"energy": Decimal(energy)}, {"energy": "MWh"}), **timing)
