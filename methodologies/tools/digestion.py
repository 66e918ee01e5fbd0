"""Anaerobic digesters (TVER-TOOL-02-02, section 4.3.7) and the digestate that they leave."""

from dataclasses import replace

from methodologies.engine.citations import Ruling
from methodologies.engine.columns import Number
from methodologies.engine.components import Component
from methodologies.engine.declarations import Option, Source, recorded
from methodologies.engine.equations import equation
from methodologies.engine.errors import Fix
from methodologies.engine.functions import nothing
from methodologies.engine.general_checks.sources import records_fit_the_options
from methodologies.engine.logs import Log
from methodologies.engine.quantity import Named, Quantity
from methodologies.engine.scope import Scope, refuse
from methodologies.engine.tables import Frequency, log
from methodologies.engine.text import Message, _
from methodologies.tools import digester, flaring, gas_flow, wastewater
from methodologies.tools.activities import (
    ACTIVITIES,
    ACTIVITY,
    COUNTED_ONCE,
    UNMETERED_SUPPLY,
    activities_of,
    by_activity,
    counted_elsewhere,
    is_metered,
    unrecorded,
)
from methodologies.tools.documents import DEFAULTS_FOLDER, TVER
from methodologies.tools.electricity import RENEWABLE_SUPPLY
from methodologies.tools.gas_flow import gas_flow_table, gas_mass
from methodologies.tools.wastewater import OXYGEN_DEMAND, mean_demand

METHANE = Option(
    "digester_methane",
    _("Methane from the digester"),
    "default",
    {
        "default": _("From the volume of biogas, at a default fraction"),
        "measured": _("Measured every hour or more often"),
    },
    help=_("A large-scale project must measure it."),
    sources=("digester",),
)
DIGESTATE = Option(
    "digestate",
    _("Digestate stored without air"),
    "recorded",
    {
        "recorded": _("As recorded, if there is any"),
        "liquid_default": _("Liquid by default"),
        "solid_default": _("Solid by default"),
        "both_default": _("Liquid and solid by default"),
    },
    help=_("This means a pond over 1 m deep or a disposal site. Record solid digestate as stored biomass."),
    sources=("digester",),
)
_FACTS = tuple(replace(option, sources=("digester",), fact=True) for option in digester.OPTIONS)
OPTIONS = (*_FACTS, METHANE, DIGESTATE)

_FLARES = flaring.flare_tables(ACTIVITIES)
_MONITORING = TVER.section("6.2.5")
TABLES = (
    log(
        "biogas",
        _("Biogas"),
        [
            ACTIVITY,
            Number(
                "volume",
                _("Biogas collected"),
                "Nm3",
                symbol="Q_biogas",
                metered=True,
                aliases=("ปริมาณก๊าซชีวภาพ",),
                help=_("At the digester's outlet, corrected to 0 °C and 101,325 Pa."),
                amount=True,
            ),
        ],
        frequency=Frequency("month", _MONITORING, per=("activity",), continuous=True),
        substitutes={"previous_highest": _("The highest value of the same calendar period in earlier years")},
        options={METHANE.name: ("default",)},
        help=_("The meter's total for each day or month."),
    ),
    gas_flow_table(
        "biogas_flow",
        _("Biogas, by the hour or less"),
        [ACTIVITY],
        frequency=Frequency("hour", TVER.section("4.3.7"), per=("activity",), continuous=True),
        options={METHANE.name: ("measured",)},
        help=_("The flow and the methane fraction at the digester's outlet, from the data logger."),
    ),
    *_FLARES,
    log(
        "digestate",
        _("Stored liquid digestate"),
        [
            ACTIVITY,
            Number(
                "volume",
                _("Liquid digestate stored"),
                "m3",
                symbol="Q_stored",
                metered=True,
                help=_("From the flow meter: the amount since the last record."),
                amount=True,
            ),
            replace(OXYGEN_DEMAND, symbol="P_COD"),
            Number(
                "depth",
                _("Depth of the pond"),
                "m",
                symbol="d",
                maximum=100,
                help=_("From the pond's drawings or a survey."),
            ),
        ],
        frequency=Frequency("month", _MONITORING, per=("activity",), measures=("cod",)),
        options={DIGESTATE.name: ("recorded", "solid_default")},
        help=_("Digestate sent to a pond that is not aerated. One record a month, with its sample."),
    ),
)

ELECTRICITY_OPTIONS = Ruling(
    "digester-electricity",
    TVER.section("4.3.7"),
    _("Step 2 omits its two options. They are those of CDM TOOL14: metered, or a default per tonne of methane."),
)
STORED_DIGESTATE = Ruling(
    "stored-digestate",
    _MONITORING,
    _(
        "Stored digestate is monitored but stands in no equation. It counts with the activity's anaerobic decay, "
        "as CDM TOOL14 calculates it, at the greatest depth recorded. That tool too makes it a project emission "
        "inside the boundary and leakage outside."
    ),
)
RULINGS = (ELECTRICITY_OPTIONS, STORED_DIGESTATE)


@equation("PE_AD", unit="tCO2e", source=TVER.section("4.3.7"))
def digestion(electricity: Quantity, fuel: Quantity, leaks: Quantity, flare: Quantity) -> Quantity:
    """Anaerobic digester."""
    return electricity + fuel + leaks + flare


DIGESTION = by_activity(digestion, "_AD", 27, 28)
methane_by_default = digester.methane_by_default.cited(TVER.equation(29))
leak_emissions = digester.leak_emissions.cited(TVER.equation(30))


def digester_emissions(scope: Scope, activity: str) -> Named:
    """Its fuel and any metered electricity are left to the caller, who counts them with the activity's records."""
    formula, about = DIGESTION.get(activity, digestion), _label(scope, activity)
    flares = flaring.flare_logs(scope, activity=activity)
    if not (_gas(scope, activity) or flares):
        return unrecorded(formula.symbol, formula.label, about)
    methane, warming_potential = _methane(scope, activity), scope.factor("gwp_ch4")
    unburnt = [flaring.methane_unburnt(scope, records, _default_fraction(scope, records)) for records in flares]
    return formula(
        _electricity(scope, activity, methane).about(about),
        counted_elsewhere("PE_FC", _("Fuel for the digester"), about),
        leak_emissions(methane, digester.leaking_share(scope), warming_potential).about(about),
        flaring.flaring_emissions(unburnt, warming_potential).about(about),
    ).about(about)


def digestate_emissions(scope: Scope, activity: str) -> list[Named]:
    choice, found = scope.option(DIGESTATE.name), []
    if choice in ("liquid_default", "both_default"):
        found.append(digester.default_liquid_digestate(scope, _methane(scope, activity)))
    elif records := scope.log("digestate").where(activity=activity):
        mcf = digester.storage_mcf(records.maximum("depth")).about(records)
        factors = (scope.factor("b0"), mcf, scope.factor("gwp_ch4"))
        found.append(digester.monitored_digestate(records.sum("volume"), mean_demand(records), *factors))
    if choice in ("solid_default", "both_default"):
        found.append(digester.default_solid_digestate(scope, _methane(scope, activity)))
    return [each.about(_label(scope, activity)).under(STORED_DIGESTATE) for each in found]


def _label(scope: Scope, activity: str) -> Message:
    return activities_of(scope, "biogas")[activity]


def _gas(scope: Scope, activity: str) -> Log:
    return scope.log("biogas_flow" if scope.option(METHANE.name) == "measured" else "biogas").where(activity=activity)


def _methane(scope: Scope, activity: str) -> Named:
    records = _gas(scope, activity)
    if scope.option(METHANE.name) == "measured":
        return gas_mass(records)
    if records and scope.setup.scale == "large":
        cause = Message(
            "A large-scale project must measure its digester's methane. The default fraction is not allowed."
        )
        raise refuse(cause, Fix(option=METHANE.name))
    return methane_by_default(records.sum("volume"), scope.factor("biogas_methane")).about(records)


def _default_fraction(scope: Scope, flare: Log) -> Named | None:
    return None if flare.filled("methane") or scope.setup.scale == "large" else scope.factor("biogas_methane")


def _electricity(scope: Scope, activity: str, methane: Named) -> Named:
    formula = digester.electricity_by_default
    if is_metered(scope, activity):
        return counted_elsewhere(formula.symbol, formula.label, _label(scope, activity))
    if scope.option(UNMETERED_SUPPLY.name) == "renewable":
        return nothing(formula.symbol, formula.label, Message("Renewable power made on site.")).under(RENEWABLE_SUPPLY)
    return digester.default_electricity(scope, methane).under(ELECTRICITY_OPTIONS)


def flares_burn_what_was_collected(scope: Scope) -> None:
    for activity in activities_of(scope, "biogas"):
        flares = flaring.flare_logs(scope, activity=activity)
        if not flares:
            continue
        if scope.option(METHANE.name) == "measured":
            flared = sum(flaring.methane_sent(each, _default_fraction(scope, each)).value for each in flares)
            collected = _methane(scope, activity).value
        else:
            flared = sum(each.sum("volume").value for each in flares)
            collected = _gas(scope, activity).sum("volume").value
        # Two meters never agree exactly.
        if flared * 100 > collected * 105:
            cause = Message(
                "{activity}: the flare received over 5% more gas than the digester is recorded to have made.",
                activity=_label(scope, activity),
            )
            scope.flag("warning", "flared-exceeds-collected", cause, _gas(scope, activity).fix)


_NAMES = tuple(table.name for table in TABLES)
SOURCE = Source(
    "digester", _("Anaerobic digester"), _("Do you run a digester that makes biogas?"), _NAMES, recorded(*_NAMES)
)
# `digester_emissions` gives what the digester and its flare emit, and `digestate_emissions` what decays afterwards.
DIGESTED = Component(
    document=TVER,
    uses=(digester.MODEL.having(*_FACTS), flaring.FLARES.having(*_FLARES), gas_flow.MASS_FLOW, wastewater.METHANE),
    tables=TABLES,
    sources=(SOURCE,),
    defaults=(DEFAULTS_FOLDER / "digestion.csv",),
    options=(UNMETERED_SUPPLY, *OPTIONS),
    checks=(records_fit_the_options(TABLES), flares_burn_what_was_collected),
    rulings=(COUNTED_ONCE, RENEWABLE_SUPPLY, *RULINGS),
)
