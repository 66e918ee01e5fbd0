"""Run-off from composting with wastewater (TVER-TOOL-02-02, section 4.3.6.6, and the drainage cases of 6.2.4)."""

from collections.abc import Sequence
from dataclasses import replace

from methodologies.engine.citations import Ruling
from methodologies.engine.columns import Number
from methodologies.engine.declarations import Option
from methodologies.engine.equations import equation
from methodologies.engine.factors import Factor
from methodologies.engine.functions import maximum, nothing, sum_over
from methodologies.engine.logs import Log
from methodologies.engine.quantity import Named, Quantity
from methodologies.engine.scope import Scope
from methodologies.engine.tables import Frequency, PerRow, log
from methodologies.engine.text import Message, _
from methodologies.tools.activities import ACTIVITY, activities_of, unrecorded
from methodologies.tools.documents import TVER
from methodologies.tools.indices import BY_TREATMENT
from methodologies.tools.wastewater import MEAN_DEMAND, OXYGEN_DEMAND, TREATMENT, TREATMENTS, mean_demand

OPTION = Option(
    "runoff",
    _("Run-off from composting with wastewater"),
    "metered",
    {
        "metered": _("Metered in a drain of its own"),
        "roofed": _("No drain of its own, under a roof"),
        "unroofed": _("No drain of its own, and no roof"),
        "from_wastewater": _("A default share of the wastewater's COD"),
        "recirculated": _("Collected and returned to the compost"),
    },
    help=_(
        "Without a drain of its own, run-off is the wastewater applied, less what the compost absorbs, plus any rain."
    ),
    sources=("composting",),
    fact=True,
)

FACTORS = (
    Factor(
        "runoff_mcf",
        _("Methane correction factor of the run-off's treatment"),
        symbol="MCF",
        keys=TREATMENTS,
        maximum=1,
    ),
    Factor("runoff_phi", _("Model correction factor for run-off"), symbol="φ", maximum=2),
    Factor("runoff_share", _("Share of the wastewater's COD that runs off"), symbol="DF_COD_RO", maximum=1),
    Factor("compost_absorption", _("Wastewater that compost absorbs"), "m3/t", symbol="AF"),
)

IMPLIES_CO_COMPOSTING = Ruling(
    "runoff-record",
    TVER.section("4.3.6.6"),
    _("A run-off record implies composting with wastewater, and no recirculation unless the project says so."),
)
ABSORPTION = Ruling(
    "runoff-absorption",
    TVER.section("6.2.4"),
    _("The factor printed as 0.15 t/m3 multiplies a mass, so it is read as m3 per tonne. The excess is at least 0."),
)
RULINGS = (IMPLIES_CO_COMPOSTING, ABSORPTION)


@equation("PE_RO", unit="tCO2e", source=TVER.equation(24), rulings=(IMPLIES_CO_COMPOSTING,))
def runoff_methane(
    loads: Sequence[tuple[Quantity, Quantity]], capacity: Quantity, correction: Quantity, warming_potential: Quantity
) -> Quantity:
    """Run-off from composting."""
    return sum_over(BY_TREATMENT, (load * capacity * mcf for load, mcf in loads)) * correction * warming_potential


@equation("Q_COD", unit="tCOD", source=TVER.equation(25))
def load_of_runoff(volume: Quantity, oxygen_demand: Quantity) -> Quantity:
    """COD in the run-off."""
    return volume * oxygen_demand


@equation("Q_COD", unit="tCOD", source=TVER.equation(26))
def load_from_wastewater(volume: Quantity, oxygen_demand: Quantity, share: Quantity) -> Quantity:
    """COD in the run-off."""
    return volume * oxygen_demand * share


@equation("Q_rain", unit="m3", source=TVER.section("6.2.4"))
def rain_volume(rainfall: Quantity, area: Quantity) -> Quantity:
    """Rain on the composting site."""
    return rainfall * area


@equation("Q_RO", unit="m3", source=TVER.section("6.2.4"), rulings=(ABSORPTION,))
def unabsorbed(applied: Quantity, compost: Quantity, absorption: Quantity) -> Quantity:
    """Wastewater that the compost does not absorb."""
    return maximum(applied - compost * absorption, 0)


@equation("Q_RO", unit="m3", source=TVER.section("6.2.4"))
def with_rain(volume: Quantity, rain: Quantity) -> Quantity:
    """Volume of run-off."""
    return volume + rain


_RAIN = _("Where there is neither a roof nor a drain of its own, or while the meter of an open site has failed.")
TABLE = log(
    "runoff",
    _("Run-off from composting"),
    [
        ACTIVITY,
        Number(
            "volume",
            _("Volume of run-off"),
            "m3",
            symbol="Q_RO",
            required=False,
            metered=True,
            help=_("Where it is metered in a drain of its own."),
            amount=True,
        ),
        replace(OXYGEN_DEMAND, symbol="COD_RO"),
        TREATMENT,
        Number(
            "applied",
            _("Wastewater applied to the compost"),
            "m3",
            symbol="Q_wastewater",
            required=False,
            metered=True,
            help=_("Where the run-off is not metered."),
            amount=True,
        ),
        replace(
            OXYGEN_DEMAND,
            name="applied_cod",
            label=_("COD of the wastewater applied"),
            symbol="COD_wastewater",
            aliases=(),
        ),
        Number(
            "compost",
            _("Compost made"),
            "t",
            symbol="Q_comp",
            required=False,
            help=_("Where the run-off has no drain of its own."),
            amount=True,
        ),
        Number("rainfall", _("Rainfall"), "mm", symbol="P", required=False, metered=True, help=_RAIN, amount=True),
        Number("area", _("Area of the composting site"), "m2", symbol="A", required=False, help=_RAIN),
    ],
    per_row=(PerRow("rain", rain_volume, ("rainfall", "area")),),
    frequency=Frequency("month", TVER.section("6.2.4"), per=("activity",), measures=("cod", "applied_cod")),
    substitutes={"rainfall": _("The rain on the site, while the meter had failed")},
    help=_("Only where wastewater is composted with the waste. One record a month, with its sample."),
)


def runoff_emissions(scope: Scope, activity: str) -> Named:
    records, about = scope.log(TABLE.name).where(activity=activity), activities_of(scope, TABLE.name)[activity]
    if scope.option(OPTION.name) == "recirculated":
        reason = Message("The run-off is returned to the compost.")
        return nothing(runoff_methane.symbol, runoff_methane.label, reason).about(about)
    if not records:
        return unrecorded(runoff_methane.symbol, runoff_methane.label, about)
    loads = [
        (_load(scope, part).about(part), scope.factor("runoff_mcf", part["treatment"]))
        for part in records.by("treatment")
    ]
    return runoff_methane(loads, scope.factor("b0"), scope.factor("runoff_phi"), scope.factor("gwp_ch4")).about(records)


def _load(scope: Scope, records: Log) -> Named:
    if scope.option(OPTION.name) != "from_wastewater":
        return load_of_runoff(_volume(scope, records), mean_demand(records))
    demand = records.sampled("applied_cod").mean("applied_cod").under(MEAN_DEMAND)
    return load_from_wastewater(records.sum("applied"), demand, scope.factor("runoff_share"))


def _volume(scope: Scope, records: Log) -> Named:
    if scope.option(OPTION.name) == "metered":
        if failed := records.having("substitution"):
            return with_rain(records.where(substitution=None).sum("volume"), failed.sum("rain")).about(records)
        return records.sum("volume")
    excess = unabsorbed(records.sum("applied"), records.sum("compost"), scope.factor("compost_absorption")).about(
        records
    )
    return excess if scope.option(OPTION.name) == "roofed" else with_rain(excess, records.sum("rain")).about(records)
