"""Heat that a plant supplies: metered as energy, or worked out from the boiler house's log of steam."""

from collections import Counter
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from typing import Any

from methodologies.engine.citations import Ruling
from methodologies.engine.columns import Number
from methodologies.engine.components import Component
from methodologies.engine.declarations import Source, recorded
from methodologies.engine.equations import equation
from methodologies.engine.errors import InputError, Problem
from methodologies.engine.functions import nothing
from methodologies.engine.periods import month_of
from methodologies.engine.quantity import Named, Quantity
from methodologies.engine.scope import Scope
from methodologies.engine.tables import Frequency, Lookup, PerRow, Row, Table, log
from methodologies.engine.text import Message, _
from methodologies.tools.baselines.steam import steam_enthalpy, water_enthalpy
from methodologies.tools.documents import ACM0022, STEAM_TABLES

_MONITORED = ACM0022.part(_("monitored parameters"))

_STEAM_STATE = Ruling(
    "steam-state",
    _MONITORED,
    _(
        "The enthalpies of steam and feed water come from IAPWS-IF97, both at the steam's pressure. Steam with no "
        "temperature, or logged up to 1 °C below its boiling point, is dry and saturated."
    ),
)
_PRESSURE_UNITS = Ruling(
    "pressure-units",
    _MONITORED,
    _(
        "A pressure in ksc or kg/cm² is a gauge's reading, and one in kPa or MPa is absolute, unless it is marked "
        "otherwise. A gauge reads 101.325 kPa less than the absolute pressure."
    ),
)
RULINGS = (_STEAM_STATE, _PRESSURE_UNITS)

_COLUMNS = (
    Number(
        "steam",
        _("Steam supplied"),
        "t",
        symbol="m_steam",
        senses=("net",),
        required=False,
        metered=True,
        amount=True,
        help=_(
            "From the steam meter: what went to the users of heat, and not to the turbine. Give 0 for an idle hour."
        ),
        aliases=(
            *("steam mass", "steam flow", "steam flow rate", "steam quantity", "process steam"),
            *("ไอน้ำ", "ปริมาณไอน้ำ", "ไอน้ำที่จ่าย", "ปริมาณไอน้ำที่จ่าย", "อัตราการไหลไอน้ำ", "อัตราการไหลของไอน้ำ"),
        ),
    ),
    # The row's rule sets the limits of these three, as an idle boiler's sensors may read anything.
    Number(
        "pressure",
        _("Steam pressure"),
        "barg",
        symbol="p",
        required=False,
        minimum=None,
        help=_("At the steam meter. For a monthly total, the month's mean."),
        aliases=("press", "steam press", "ความดัน", "ความดันไอน้ำ", "แรงดัน", "แรงดันไอน้ำ"),
    ),
    Number(
        "temperature",
        _("Steam temperature"),
        "degC",
        symbol="T",
        required=False,
        minimum=None,
        usual=(0, 650),
        help=_("Leave it empty for saturated steam."),
        aliases=("temp", "steam temp", "อุณหภูมิ", "อุณหภูมิไอน้ำ"),
    ),
    Number(
        "feedwater_temperature",
        _("Feed water temperature"),
        "degC",
        symbol="T_feed",
        required=False,
        minimum=None,
        help=_("Of the water that enters the boiler."),
        aliases=("feedwater", "feed water temp", "fw temp", "bfw temp", "อุณหภูมิน้ำป้อน", "น้ำป้อน", "อุณหภูมิน้ำเข้า"),
    ),
    Number(
        "energy",
        _("Heat supplied"),
        "GJ",
        symbol="Q",
        senses=("net",),
        required=False,
        metered=True,
        amount=True,
        help=_("In place of the steam, where a meter gives the heat itself, as for hot water or hot air."),
        aliases=("heat", "ความร้อน", "พลังงานความร้อน", "ปริมาณความร้อน"),
    ),
)


@equation("HG_steam", unit="GJ", source=_MONITORED, rulings=RULINGS)
def _heat_in_steam(mass: Quantity, enthalpy: Quantity, feedwater_enthalpy: Quantity) -> Quantity:
    """Heat supplied as steam."""
    return mass * (enthalpy - feedwater_enthalpy)


@equation("HG", unit="GJ", source=_MONITORED)
def _all_heat(in_steam: Quantity, metered: Quantity) -> Quantity:
    """Heat supplied."""
    return in_steam + metered


def _of_steam(values: Mapping[str, Any]) -> Decimal:
    return steam_enthalpy(values["pressure"], values.get("temperature"))


def _of_feedwater(values: Mapping[str, Any]) -> Decimal:
    return water_enthalpy(values["pressure"], values["feedwater_temperature"])


def _unless_idle(enthalpy: Callable[[Mapping[str, Any]], Decimal]) -> Callable[[Mapping[str, Any]], Decimal | None]:
    def look_up(values: Mapping[str, Any]) -> Decimal | None:
        if values.get("steam"):
            return enthalpy(values)
        with suppress(InputError):
            return enthalpy(values)
        return None

    return look_up


_ENTHALPIES = (
    Lookup(
        "enthalpy",
        _("Enthalpy of the steam"),
        "h_steam",
        "kJ/kg",
        STEAM_TABLES.part(_("steam tables")),
        ("pressure",),
        _unless_idle(_of_steam),
        optional=("temperature",),
    ),
    Lookup(
        "feedwater_enthalpy",
        _("Enthalpy of the feed water"),
        "h_feed",
        "kJ/kg",
        STEAM_TABLES.part(_("steam tables")),
        ("pressure", "feedwater_temperature"),
        _unless_idle(_of_feedwater),
    ),
)


def _gives_heat_one_way(row: Row) -> Problem | None:
    steam, energy = "steam" in row.values, "energy" in row.values
    if steam and energy:
        return Problem(Message("Give the steam or the heat, not both: each would be counted."), column="energy")
    if not (steam or energy):
        return Problem(Message("Give the steam, or else the heat. For an idle hour, give 0."), column="steam")
    return None


def _steam_has_a_state(row: Row) -> Problem | None:
    values = HEAT.converted(row)
    if not values.get("steam"):
        return None
    for name in ("pressure", "feedwater_temperature"):
        if name not in values:
            return Problem(Message("The heat in the steam cannot be worked out without this."), column=name)
    try:
        _of_steam(values)
        _of_feedwater(values)
    except InputError as error:
        return error.problems[0]
    return None


HEAT: Table = log(
    "heat",
    _("Heat supplied"),
    _COLUMNS,
    timed="optional",
    lookups=_ENTHALPIES,
    per_row=(PerRow("steam_heat", _heat_in_steam, ("steam", "enthalpy", "feedwater_enthalpy")),),
    rules=(_gives_heat_one_way, _steam_has_a_state),
    frequency=Frequency("month", _MONITORED),
    help=_("Steam or heat that replaces heat from fossil fuel, by the hour or by the month."),
)


def heat_table(**details: Any) -> Table:
    """The table with a methodology's own `frequency` or `help`."""
    return replace(HEAT, **details)


def heat_supplied(scope: Scope) -> Named:
    """In GJ. It is 0 in a project that does not include the source `heat`."""
    if not scope.includes("heat"):
        return nothing("Q", _all_heat.label, Message("The project does not include this source."), "GJ")
    records = scope.log("heat")
    # The table's rules leave a blank only where a record gives its heat the other way, or had no steam.
    if not records.filled("steam"):
        return records.sum("energy")
    in_steam = records.sum("steam_heat", skip_blanks=True)
    return _all_heat(in_steam, records.sum("energy", skip_blanks=True)) if records.filled("energy") else in_steam


def heat_is_entered_once(scope: Scope) -> None:
    """A boiler house keeps both an hourly log and the totals of it."""
    for records in scope.log("heat").by("instrument"):
        hourly = {cell.day for cell in records.cells if cell.timed}
        totals = [cell for cell in records.cells if not cell.timed] if hourly else []
        in_month = Counter(month_of(cell.day) for cell in totals)
        for cell in totals:
            monthly = cell.days.days == 1 and in_month[month_of(cell.day)] == 1
            covered = month_of(cell.day) if monthly else cell.days
            if any(covered.start <= day <= covered.end for day in hourly):
                cause = Message(
                    "Heat is logged by the hour on days that the total of {day} seems to cover. Both are counted: keep "
                    "only one, or give the total its first day.",
                    day=cell.day,
                )
                fix = replace(records.fix, start=covered.start, end=covered.end)
                scope.flag("warning", "heat-entered-twice", cause, fix)


SUPPLIED = Component(
    document=ACM0022,
    tables=(HEAT,),
    sources=(
        Source(
            "heat",
            _("Heat supplied"),
            _("Does the plant supply steam or heat that replaces heat from fossil fuel?"),
            ("heat",),
            recorded("heat"),
        ),
    ),
    checks=(heat_is_entered_once,),
    rulings=RULINGS,
)
