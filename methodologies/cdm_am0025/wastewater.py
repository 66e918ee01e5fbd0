"""Methane from wastewater, released or flared (Equations 17 and 18)."""

from collections.abc import Sequence
from dataclasses import replace

from methodologies.cdm_am0025.document import AM0025, MONITORING
from methodologies.cdm_am0025.rulings import UNCAPTURED_METHANE, WASTEWATER_MCF
from methodologies.cdm_am0025.utilities import ACTIVITIES
from methodologies.engine.columns import Flag
from methodologies.engine.equations import equation
from methodologies.engine.functions import choose, maximum, sum_over, total
from methodologies.engine.logs import Log
from methodologies.engine.quantity import Named, Quantity
from methodologies.engine.scope import Scope
from methodologies.engine.tables import Frequency
from methodologies.engine.text import _
from methodologies.tools import flaring
from methodologies.tools.fuel.tables import activity_column
from methodologies.tools.indices import BY_TREATMENT
from methodologies.tools.wastewater import Stream, streams, wastewater_table

WASTEWATER = wastewater_table(
    extra=[
        Flag(
            "flared",
            _("Its gas goes to a flare"),
            required=False,
            help=_("Say yes for a covered pond or tank whose gas is flared, and keep the flare's log."),
        ),
        replace(
            activity_column(ACTIVITIES), required=False, help=_("Leave it empty unless streams are sampled apart.")
        ),
    ],
    frequency=Frequency("month", MONITORING, per=("treatment",), measures=("cod",)),
    help=_("Leachate and other wastewater, with a COD sample each month. Leave out well-managed aerobic treatment."),
)


@equation("PE_CH4,w", unit="tCH4", source=AM0025.equation(17), rulings=(WASTEWATER_MCF,))
def wastewater_methane(flows: Sequence[Stream]) -> Quantity:
    """Methane from wastewater."""
    # Where no methane forms the COD need not be monitored, so the result must not rest on it.
    return sum_over(
        BY_TREATMENT,
        (
            choose(correction > 0, volume * demand * capacity * correction, 0)
            for volume, demand, capacity, correction in flows
        ),
    )


@equation("PE_w", unit="tCO2e", source=AM0025.equation(18))
def released(methane: Quantity, gwp: Quantity) -> Quantity:
    """Wastewater."""
    return methane * gwp


@equation("PE_CH4,w", unit="tCH4", source=AM0025.equation(18), rulings=(UNCAPTURED_METHANE,))
def left_after_flaring(
    uncovered: Quantity, covered: Quantity, sent: Sequence[Quantity], unburnt: Sequence[Quantity]
) -> Quantity:
    """Methane from wastewater that is not destroyed."""
    return uncovered + maximum(covered - total(sent), 0) + total(unburnt)


def wastewater(scope: Scope) -> Named:
    water, flares = scope.log("wastewater"), flaring.flare_logs(scope)
    if flares:
        methane = left_after_flaring(
            _methane(scope, water.where(flared=(False, None))),
            _methane(scope, water.where(flared=True)),
            [flaring.methane_sent(each) for each in flares],
            [flaring.methane_unburnt(scope, each) for each in flares],
        )
    else:
        methane = _methane(scope, water)
    return released(methane, scope.factor("gwp_ch4"))


def _methane(scope: Scope, water: Log) -> Named:
    return wastewater_methane([each for part in water.by("activity") for each in streams(scope, part)]).about(water)
