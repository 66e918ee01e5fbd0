"""Wastewater that is treated without air (section 4.3.8)."""

from collections.abc import Sequence
from pathlib import Path

from methodologies.biomass.documents import TVER
from methodologies.engine.citations import Ruling
from methodologies.engine.components import Component
from methodologies.engine.declarations import Source, recorded
from methodologies.engine.equations import equation
from methodologies.engine.functions import sum_over
from methodologies.engine.quantity import Named, Quantity
from methodologies.engine.scope import Scope
from methodologies.engine.tables import Frequency
from methodologies.engine.text import Message, _
from methodologies.tools import warming, wastewater
from methodologies.tools.activities import ACTIVITIES, by_activity, unrecorded
from methodologies.tools.indices import BY_TREATMENT
from methodologies.tools.wastewater import Stream, streams, wastewater_table

TABLE = wastewater_table(
    ACTIVITIES,
    frequency=Frequency("half-year", TVER.section("6.2.6"), samples=3, per=("activity",), measures=("cod",)),
    help=_("Wastewater whose methane is not captured, with its laboratory samples and how it is treated."),
)

CORRECTION_TABLE = Ruling(
    "wastewater-mcf",
    TVER.equation(31),
    _(
        "The MCF comes from IPCC 2019 Table 6.8, at Tier 1 for discharge. An overloaded aerobic plant, a sludge "
        "digester and a septic system have no value of their own there, and take that of the tool's run-off table."
    ),
)


@equation("PE_ww", unit="tCO2e", source=TVER.section("4.3.8"), rulings=(CORRECTION_TABLE,))
def wastewater_methane(warming_potential: Quantity, treated: Sequence[Stream]) -> Quantity:
    """Wastewater."""
    return warming_potential * sum_over(
        BY_TREATMENT, (volume * demand * capacity * mcf for volume, demand, capacity, mcf in treated)
    )


WASTEWATER = by_activity(wastewater_methane, "_ww", 31, 32)


def volumes_have_no_gap(scope: Scope) -> None:
    """The table's own frequency is that of the samples. The volume is monitored continuously."""
    for records in scope.log(TABLE.name).by("activity"):
        if empty := [month for month in scope.span.months() if not records.within(month)]:
            cause = Message(
                "{activity}: {count} months have no record of wastewater, the first from {day}. Give 0 if there was "
                "none.",
                activity=records.subject,
                count=len(empty),
                day=empty[0].start,
            )
            scope.flag("warning", "wastewater-gap", cause, records.fix)


def wastewater_emissions(scope: Scope, activity: str) -> Named:
    formula, records = WASTEWATER[activity], scope.log(TABLE.name).where(activity=activity)
    if not records:
        return unrecorded(formula.symbol, formula.label, activity)
    return formula(scope.factor("gwp_ch4"), streams(scope, records)).about(records)


DISCHARGED = Component(
    document=TVER,
    uses=(wastewater.METHANE, warming.POTENTIALS),
    tables=(TABLE,),
    sources=(
        Source(
            "wastewater",
            _("Wastewater"),
            _("Does that processing leave wastewater whose methane is not captured?"),
            (TABLE.name,),
            recorded(TABLE.name),
            follows=tuple(ACTIVITIES),
        ),
    ),
    defaults=(Path(__file__).with_name("defaults.csv"),),
    checks=(volumes_have_no_gap,),
    rulings=(CORRECTION_TABLE,),
)
