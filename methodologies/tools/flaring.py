"""Methane that a flare fails to burn (CDM TOOL06), from a log by the minute or by the hour.

An efficiency is the same in every interval of one kind, so intervals are summed by kind before it is applied.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from methodologies.engine.citations import Document, Ruling
from methodologies.engine.columns import Choice, Flag, Number
from methodologies.engine.components import Component
from methodologies.engine.equations import equation
from methodologies.engine.errors import Problem
from methodologies.engine.factors import Factor
from methodologies.engine.functions import choose, total
from methodologies.engine.logs import Log
from methodologies.engine.quantity import Named, Quantity, constant
from methodologies.engine.scope import Scope
from methodologies.engine.tables import Frequency, PerRow, Row, Table, log
from methodologies.engine.text import Message, _
from methodologies.tools.documents import DEFAULTS_FOLDER, FLARING_TOOL
from methodologies.tools.fuel.tables import activity_column

MINUTES, HOURS = "flare_minutes", "flare_hours"
LATER_VERSIONS = Document("CDM TOOL06")

_HOURLY_FLARES = {
    "open": _("Open flare"),
    "enclosed": _("Enclosed flare"),
    "measured": _("Enclosed flare, exhaust measured"),
}
_FLARES = {
    **_HOURLY_FLARES,
    "low": _("Low-height enclosed flare"),
    "low_measured": _("Low-height enclosed flare, exhaust measured"),
}
_MEASURED, _LOW = ("measured", "low_measured"), ("low", "low_measured")

FACTORS = (
    Factor(
        "flare_efficiency",
        _("Flare efficiency, by the minute"),
        symbol="η",
        maximum=1,
        keys={name: _FLARES[name] for name in ("open", "enclosed")},
    ),
    Factor("flare_low_height", _("Efficiency lost by a low-height flare"), symbol="Δη", maximum=1),
    Factor(
        "flare_efficiency_hourly",
        _("Flare efficiency, by the hour"),
        symbol="η",
        maximum=1,
        keys={
            "open": _FLARES["open"],
            "enclosed": _FLARES["enclosed"],
            "off_specification": _("Enclosed flare, outside its specification"),
        },
    ),
)
DEFAULTS = DEFAULTS_FOLDER / "flaring.csv"

UNRECORDED_FLAME = Ruling(
    "flare-unrecorded",
    FLARING_TOOL.equation(15),
    _("An interval with no record of the flame has an efficiency of 0. An hour with just 20 minutes out counts."),
)
RULINGS = (UNRECORDED_FLAME,)

_STEP_6 = FLARING_TOOL.part(_("flare efficiency"))


@equation("V_CH4", unit="Nm3", source=FLARING_TOOL.equation(13))
def methane_volume(gas: Quantity, fraction: Quantity) -> Quantity:
    """Methane in the gas."""
    return gas * fraction


@equation("x_lit", unit=None, source=_STEP_6)
def in_a_lit_hour(amount: Quantity, minutes_out: Quantity) -> Quantity:
    """Amount in the hours in which the flare burned."""
    return choose(minutes_out > constant(20, "min"), 0, amount)


@equation("TM_RG", unit="tCH4", source=FLARING_TOOL.equation(13))
def methane_mass(volume: Quantity) -> Quantity:
    """Methane sent to the flare."""
    return volume.to("Nm3") * constant("0.716", "kgCH4/Nm3")


@equation("η", unit="", source=FLARING_TOOL.equation(14))
def measured_efficiency(methane_out: Quantity, methane_in: Quantity) -> Quantity:
    """Flare efficiency."""
    return choose(methane_in > 0, 1 - (methane_out / methane_in).to(""), 0)


@equation("η", unit="", source=LATER_VERSIONS.part(_("flare efficiency")))
def low_height_efficiency(efficiency: Quantity, loss: Quantity) -> Quantity:
    """Flare efficiency."""
    return efficiency - loss


@equation("CH4_unburnt", unit="tCH4", source=FLARING_TOOL.equation(15), rulings=(UNRECORDED_FLAME,))
def unburnt(sent: Quantity, burning: Sequence[tuple[Quantity, Quantity]]) -> Quantity:
    """Methane that the flare did not burn."""
    return sent - total(methane * efficiency for methane, efficiency in burning)


@equation("PE_flare", unit="tCO2e", source=FLARING_TOOL.equation(15))
def flaring_emissions(unburnt_methane: Sequence[Quantity], warming_potential: Quantity) -> Quantity:
    """Flaring."""
    return total(unburnt_methane).to("tCH4") * warming_potential


_GAS = Number(
    "volume",
    _("Gas sent to the flare"),
    "Nm3",
    symbol="FV_RG",
    metered=True,
    help=_("What passed in the interval, dry, at 0 °C and 101,325 Pa."),
    amount=True,
)
_METHANE = Number(
    "methane",
    _("Methane by volume"),
    "%",
    symbol="fv_CH4",
    required=False,
    metered=True,
    help=_("From the gas analyser, on a dry basis."),
)
_FLAME = Flag(
    "flame", _("Flame detected"), required=False, help=_("From the flame detector. An empty cell counts as no flame.")
)
_MINUTES_OUT = Number(
    "minutes_out",
    _("Time out in the hour"),
    "min",
    symbol="t_out",
    maximum=60,
    required=False,
    help=_("Without a flame for an open flare; under 500 °C for an enclosed one."),
)
_SPECIFICATION = Flag(
    "in_specification",
    _("Within specification"),
    required=False,
    help=_("Whether temperature and flow both stayed within the maker's limits."),
)
_EXHAUST = Number(
    "methane_out",
    _("Methane in the exhaust"),
    "kgCH4",
    symbol="TM_FG",
    required=False,
    help=_("What left in the interval, if the exhaust is measured."),
    amount=True,
)


def _measured_flare_has_its_exhaust(row: Row) -> Problem | None:
    if row.values["flare"] in _MEASURED and "methane_out" not in row.values:
        return Problem(Message("A flare whose exhaust is measured needs this value."), column="methane_out")
    return None


def flare_tables(activities: Mapping[str, str] | None = None, **details: Any) -> tuple[Table, Table]:
    """The logs by the minute and by the hour. A project keeps one of them."""
    leading = [activity_column(activities)] if activities else []
    methane = PerRow("methane_volume", methane_volume, ("volume", "methane"))
    lit = [
        PerRow(f"lit_{name}", in_a_lit_hour, (name, "minutes_out"))
        for name in ("volume", "methane_volume", "methane_out")
    ]
    per = tuple(column.name for column in leading)
    shared: dict[str, Any] = {"timed": True, "rules": (_measured_flare_has_its_exhaust,), **details}
    source = FLARING_TOOL.part(_("monitored parameters"))
    return (
        log(
            MINUTES,
            _("Flare, by the minute"),
            [
                *leading,
                Choice("flare", _("Flare"), _FLARES, help=_("Its kind, from the maker's data sheet.")),
                _GAS,
                _METHANE,
                _FLAME,
                _SPECIFICATION,
                _EXHAUST,
            ],
            per_row=(methane,),
            frequency=Frequency("minute", source, per=per, continuous=True),
            help=_("One record for each minute, from the flare's data logger."),
            **shared,
        ),
        log(
            HOURS,
            _("Flare, by the hour"),
            [
                *leading,
                Choice("flare", _("Flare"), _HOURLY_FLARES, help=_("Its kind, from the maker's data sheet.")),
                _GAS,
                _METHANE,
                _MINUTES_OUT,
                _SPECIFICATION,
                _EXHAUST,
            ],
            per_row=(methane, *lit),
            frequency=Frequency("hour", source, per=per, continuous=True),
            help=_("One record for each hour, for a flare that is not logged by the minute."),
            **shared,
        ),
    )


def flare_logs(scope: Scope, **where: str) -> list[Log]:
    """Those of the two logs that have records."""
    return [records for name in (MINUTES, HOURS) if (records := scope.log(name).where(**where))]


def methane_sent(records: Log, fraction: Quantity | None = None) -> Named:
    """Tonnes of methane. A `fraction` stands in for the measured ones."""
    return _methane(records, "", fraction)


def methane_unburnt(scope: Scope, records: Log, fraction: Quantity | None = None) -> Named:
    hourly = records.table.name == HOURS
    prefix, lit = ("lit_", records) if hourly else ("", records.where(flame=True))
    burning = []
    for part in lit.by("flare", "in_specification"):
        methane = _methane(part, prefix, fraction)
        if part["flare"] in _MEASURED and (hourly or _in_specification(part)):
            efficiency = measured_efficiency(part.sum(f"{prefix}methane_out", skip_blanks=True), methane).about(part)
        elif hourly:
            kind = part["flare"] if part["flare"] == "open" or _in_specification(part) else "off_specification"
            efficiency = scope.factor("flare_efficiency_hourly", kind)
        elif part["flare"] == "open" or _in_specification(part):
            efficiency = scope.factor("flare_efficiency", "open" if part["flare"] == "open" else "enclosed")
        else:
            continue
        if part["flare"] in _LOW:
            efficiency = low_height_efficiency(efficiency, scope.factor("flare_low_height")).about(part)
        burning.append((methane, efficiency))
    return unburnt(methane_sent(records, fraction), burning).about(records)


def _in_specification(records: Log) -> bool:
    return records.filters["in_specification"] == (True,)


def _methane(records: Log, prefix: str, fraction: Quantity | None) -> Named:
    # An hour with no record of the flame is blank among the lit ones, and so counts as not burning.
    summed = records.sum(prefix + ("methane_volume" if fraction is None else "volume"), skip_blanks=bool(prefix))
    return methane_mass(summed if fraction is None else methane_volume(summed, fraction).about(records)).about(records)


def gas_is_logged_once(scope: Scope) -> None:
    minutes, hours = scope.log(MINUTES), scope.log(HOURS)
    per = minutes.table.frequency.per if minutes.table.frequency else ()
    for series in minutes.by(*per):
        if shared := set(series.days()) & set(hours.where(**series.filters).days()):
            cause = Message(
                "The flare is logged both by the minute and by the hour on {day}. Both are counted.", day=min(shared)
            )
            scope.flag("warning", "flare-logged-twice", cause, hours.fix)


CHECKS = (gas_is_logged_once,)

FLARES = Component(
    document=FLARING_TOOL, tables=flare_tables(), factors=FACTORS, defaults=(DEFAULTS,), checks=CHECKS, rulings=RULINGS
)
