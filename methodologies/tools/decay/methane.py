"""From decaying carbon to the methane that leaves the site."""

from collections.abc import Iterable, Sequence

from methodologies.engine.equations import equation
from methodologies.engine.functions import given, maximum, minimum, sum_over
from methodologies.engine.quantity import Named, Quantity, constant, ratio
from methodologies.engine.scope import Scope
from methodologies.engine.text import _
from methodologies.tools.documents import DECAY_TOOL
from methodologies.tools.indices import BY_WASTE_TYPE
from methodologies.tools.own_values import general_or_keyed


@equation("Q_CH4_SWDS", unit="tCH4", source=DECAY_TOOL.equation(1))
def methane_released(
    carbon: Sequence[Quantity],
    *,
    correction: Quantity,
    oxidised: Quantity,
    methane: Quantity,
    decomposing: Quantity,
    mcf: Quantity,
) -> Quantity:
    """Methane from decaying waste."""
    return (
        correction
        * (1 - oxidised)
        * ratio(16, 12, "tCH4/tC")
        * methane
        * decomposing
        * mcf
        * sum_over(BY_WASTE_TYPE, carbon).to("tC")
    )


@equation("E_CH4_SWDS", unit="tCO2e", source=DECAY_TOOL.equation(1))
def site_emissions(methane: Sequence[Quantity], warming_potential: Quantity) -> Quantity:
    """Decay of waste."""
    return sum_over(BY_WASTE_TYPE, methane).to("tCH4") * warming_potential


@equation("DOC_f", unit="", source=DECAY_TOOL.equation(11))
def decomposing_fraction(methane_potential: Quantity, methane: Quantity, carbon: Quantity) -> Quantity:
    """Share of degradable carbon that decomposes."""
    return constant("0.7") * ratio(12, 16, "tC/tCH4") * methane_potential / (methane * carbon)


@equation("MCF", unit="", source=DECAY_TOOL.equation(12))
def water_table_mcf(depth: Quantity, water_height: Quantity) -> Quantity:
    """Methane correction factor of the site."""
    return maximum(1 - constant(2, "m") / depth, minimum(water_height, depth) / depth)


def no_correction() -> Named:
    """φ for project and leakage emissions."""
    return given("φ", _("Model correction factor"), 1, source=DECAY_TOOL.part(_("fixed parameters")))


def site_mcf(scope: Scope, site: str) -> Named:
    """The project's own `swds_mcf`, or that of a site with a water table, or the default of one of SITES."""
    if scope.find_factor("swds_water_table") and not scope.find_factor("swds_mcf"):
        return water_table_mcf(scope.factor("swds_depth"), scope.factor("swds_water_table"))
    return general_or_keyed(scope, "swds_mcf", site)


def site_methane(
    scope: Scope,
    carbon: Iterable[Quantity],
    *,
    correction: Quantity,
    mcf: Quantity,
    decomposing: Quantity | None = None,
) -> Named:
    """Tonnes of methane, none of it captured. Without `decomposing`, the default for municipal waste is taken."""
    return methane_released(
        list(carbon),
        correction=correction,
        oxidised=scope.factor("swds_ox"),
        methane=scope.factor("swds_f"),
        decomposing=scope.factor("swds_docf") if decomposing is None else decomposing,
        mcf=mcf,
    )
