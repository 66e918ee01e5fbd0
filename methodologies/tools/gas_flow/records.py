"""A log of a stream's intervals, and the gas that it adds up to."""

from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from typing import Any

from methodologies.engine.columns import Choice, Column, Number
from methodologies.engine.errors import InputError, Problem
from methodologies.engine.logs import Log
from methodologies.engine.quantity import Named, constant
from methodologies.engine.scope import Scope
from methodologies.engine.tables import PerRow, Row, Table, log
from methodologies.engine.text import Message, Parameter, _
from methodologies.tools.gas_flow import equations

# The letters of the tool's later versions, in which a dry stream is one option whatever the analyser.
OPTIONS = {
    "A": _("A: dry volume, dry fractions"),
    "B": _("B: wet volume, dry fractions"),
    "C": _("C: wet volume, wet fractions"),
    "D": _("D: dry mass, dry fractions"),
    "E": _("E: wet mass, dry fractions"),
    "F": _("F: wet mass, wet fractions"),
}
_BY_VOLUME, _DRY, _TO_DRY = ("A", "B", "C"), ("A", "D"), ("B", "E")
_FRACTIONS = {"CH4": "methane", "N2O": "nitrous_oxide"}
_VOLUMES = ("normal_volume", "normalised")
_WETTEST_DRY_GAS = constant("0.0129", "kg/Nm3")
_TEN_ATMOSPHERES, _WHOLE = 1_013_250, 100

_STREAM = (
    Choice(
        "option",
        _("Way of measuring"),
        OPTIONS,
        help=_("Whether the flow meter and the analyser see the gas dry or wet."),
    ),
    Number(
        "normal_volume",
        _("Volume at normal conditions"),
        "Nm3",
        symbol="V_n",
        required=False,
        metered=True,
        help=_("What passed in the interval, if the meter corrects to 0 °C and 101,325 Pa."),
        amount=True,
    ),
    Number(
        "volume",
        _("Volume as it flowed"),
        "m3",
        symbol="V",
        required=False,
        metered=True,
        help=_("What passed in the interval. It needs the temperature and the pressure."),
        amount=True,
    ),
    Number(
        "mass",
        _("Mass of gas"),
        "kg",
        symbol="M",
        required=False,
        metered=True,
        help=_("What passed in the interval, for options D to F."),
        amount=True,
    ),
    Number(
        "temperature",
        _("Temperature"),
        "K",
        symbol="T",
        required=False,
        minimum=200,
        maximum=2000,
        help=_("Of the gas at the flow meter."),
    ),
    Number(
        "pressure",
        _("Absolute pressure"),
        "Pa",
        symbol="P",
        required=False,
        minimum=30_000,
        maximum=_TEN_ATMOSPHERES,
        help=_("The gauge's reading plus the air pressure."),
    ),
)
_GASES = {
    "CH4": Number(
        "methane", _("Methane by volume"), "%", symbol="v_CH4", metered=True, help=_("From the gas analyser.")
    ),
    "N2O": Number(
        "nitrous_oxide",
        _("Nitrous oxide by volume"),
        "%",
        symbol="v_N2O",
        metered=True,
        help=_("From the gas analyser."),
    ),
}
_MIXTURE = (
    Number(
        "carbon_dioxide",
        _("CO2 by volume"),
        "%",
        symbol="v_CO2",
        required=False,
        help=_("For options D to F. The rest counts as nitrogen."),
    ),
    Number("water", _("Water vapour by volume"), "%", symbol="v_H2O", required=False, help=_("For option F.")),
    Number(
        "moisture",
        _("Moisture in the dry gas"),
        "kg/Nm3",
        symbol="C_H2O",
        required=False,
        maximum=10,
        help=_("For options B and E: the latest measurement, in every row. Without it the safer extreme is assumed."),
    ),
)
_SATURATION = Number(
    "saturation_pressure",
    _("Saturation pressure of water"),
    "Pa",
    symbol="p_sat",
    required=False,
    help=_("From a steam table, at the gas's temperature. Needed for options B and E if moisture is not measured."),
)


def gas_flow_table(
    name: str,
    label: str,
    leading: Iterable[Column] = (),
    *,
    nitrous_oxide: bool = False,
    earns_credits: bool = False,
    **details: Any,
) -> Table:
    """A log of intervals of an hour or less.

    Unmeasured humidity is taken as none, which gives the most gas. Where more gas `earns_credits`, it is saturation.
    """
    gases = ["CH4", "N2O"] if nitrous_oxide else ["CH4"]
    columns = [*leading, *_STREAM, *(_GASES[gas] for gas in gases), *_MIXTURE, *[_SATURATION] * earns_credits]

    def is_complete(row: Row) -> Problem | None:
        return _fault(table.converted(row), saturated=earns_credits)

    per_row = tuple(_measures([_FRACTIONS[gas] for gas in gases], saturated=earns_credits))
    table = log(name, label, columns, timed=True, per_row=per_row, rules=(is_complete,), **details)
    return table


def _fault(values: Mapping[str, Any], *, saturated: bool) -> Problem | None:
    option = values["option"]
    allowed = ("normal_volume", "volume") if option in _BY_VOLUME else ("mass",)
    flows = [name for name in ("normal_volume", "volume", "mass") if name in values]
    if len(flows) != 1 or flows[0] not in allowed:
        cause = Message(
            "Option {option} takes exactly one flow, in one of these columns: {columns}.",
            option=option,
            columns=allowed,
        )
        return Problem(cause, column=allowed[0])
    needed = {"volume": ["temperature", "pressure"], "mass": ["carbon_dioxide"]}.get(flows[0], [])
    needed += ["water"] * (option == "F")
    needed += ["pressure", "saturation_pressure"] * (saturated and option in _TO_DRY and "moisture" not in values)
    if absent := [name for name in needed if name not in values]:
        return Problem(Message("Option {option} needs this value.", option=option), column=absent[0])
    if "saturation_pressure" in needed and values["saturation_pressure"] >= values["pressure"]:
        return Problem(Message("This must be less than the pressure of the gas."), column="saturation_pressure")
    parts = (*_FRACTIONS.values(), "carbon_dioxide", *["water"] * (option == "F"))
    if sum((values.get(name, 0) for name in parts), Decimal(0)) > _WHOLE:
        return Problem(Message("The gas fractions add up to more than 100%."), column="methane")
    return None


def _measures(fractions: list[str], *, saturated: bool) -> Iterator[PerRow]:
    mixture = ("carbon_dioxide", *fractions)
    yield PerRow("dry_weight", equations.dry_molecular_mass, mixture)
    yield PerRow("wet_weight", equations.wet_molecular_mass, ("water", *mixture), {"option": "F"})
    yield PerRow("measured", equations.measured_vapour, ("moisture",))
    if saturated:
        yield PerRow("saturated", equations.saturated_vapour, ("saturation_pressure", "pressure"))
    streams = [
        PerRow("normalised", equations.normal_volume, ("volume", "temperature", "pressure")),
        PerRow("dry_mass", equations.volume_of_mass, ("mass", "dry_weight")),
        PerRow("wet_mass", equations.volume_of_mass, ("mass", "wet_weight")),
    ]
    for vapour in ("measured", "saturated") if saturated else ("measured",):
        streams += [
            PerRow(f"{each}_{vapour}", equations.dry_volume, (each, vapour), {"option": "B"}) for each in _VOLUMES
        ]
        arguments = ("mass", "dry_weight", vapour)
        streams.append(PerRow(f"dry_mass_{vapour}", equations.dry_volume_of_wet_mass, arguments, {"option": "E"}))
    yield from streams
    for stream in ("normal_volume", *(each.name for each in streams)):
        yield from (
            PerRow(f"{fraction}_in_{stream}", equations.volume_of_gas, (stream, fraction)) for fraction in fractions
        )


def gas_mass(records: Log, gas: str = "CH4") -> Named:
    """Tonnes of CH4 or N2O in a part of a `gas_flow_table`."""
    volumes = [volume for part in records.by("option") for volume in _volumes(part, _FRACTIONS[gas])]
    return equations.mass_of_gas(volumes, equations.normal_density(gas).about(gas), gas).about(records, gas)


def _volumes(records: Log, fraction: str) -> list[Named]:
    option, measured = records["option"], records.filled("moisture")
    streams: Iterable[str] = _VOLUMES if option in _BY_VOLUME else ["wet_mass" if option == "F" else "dry_mass"]
    if option in _TO_DRY and measured:
        if measured < records.rows:
            raise InputError(*records.sum("moisture").problems)
        streams = [f"{each}_measured" for each in streams]
    elif option in _TO_DRY and _SATURATION.name in records.table.by_name:
        streams = [f"{each}_saturated" for each in streams]
    names = (f"{fraction}_in_{each}" for each in streams)
    return [records.sum(name, skip_blanks=True) for name in names if records.filled(name)]


def dry_streams_are_dry(scope: Scope) -> None:
    for table in scope.methodology.tables.values():
        if "dry_weight" not in table.measures:
            continue
        for records in scope.log(table.name).where(option=_DRY).by("option"):
            what: dict[str, Parameter] = {"table": Message(table.label), "option": records["option"]}
            if not records.filled("moisture"):
                cause = Message(
                    "{table}: option {option} needs a moisture measurement that shows the gas is dry.", **what
                )
                scope.flag("warning", "gas-not-shown-dry", cause, records.fix)
            elif records.maximum("moisture") > _WETTEST_DRY_GAS:
                cause = Message(
                    "{table}: option {option} is for dry gas, but the moisture is above 0.0129 kg/Nm3.", **what
                )
                scope.flag("error", "gas-not-dry", cause, records.fix)


CHECKS = (dry_streams_are_dry,)
