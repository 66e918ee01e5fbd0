"""What a project records about its fuels, and the factors that describe them."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from methodologies.engine.columns import Choice, Column, Key, Number, Text, UnitName
from methodologies.engine.errors import Problem
from methodologies.engine.factors import Factor
from methodologies.engine.tables import Row, Table, log
from methodologies.engine.text import Message, _
from methodologies.tools.documents import DEFAULTS_FOLDER

FUELS = {
    "diesel": _("Diesel"),
    "gasoline": _("Gasoline"),
    "lpg": _("LPG"),
    "fuel_oil": _("Residual fuel oil"),
    "natural_gas": _("Natural gas"),
    "lignite": _("Lignite"),
    "mae_moh_lignite": _("Mae Moh lignite"),
    "imported_coal": _("Imported coal"),
    "sub_bituminous_coal": _("Sub-bituminous coal"),
    "bituminous_coal": _("Other bituminous coal"),
    "anthracite": _("Anthracite"),
}
# A blend counts as its fossil part's name, which gives the higher emissions. "Coal" and "gas" could be several fuels.
EVERYDAY_NAMES = {
    "diesel": (
        *("ดีเซล", "ดีเซลหมุนเร็ว", "น้ำมันดีเซลหมุนเร็ว", "โซล่า", "น้ำมันโซล่า", "โซลา", "น้ำมันโซลา"),
        *("diesel oil", "diesel fuel", "gas oil", "high speed diesel", "HSD"),
        *(f"{name} {blend}" for name in ("diesel", "ดีเซล", "น้ำมันดีเซล", "") for blend in ("B5", "B7", "B10", "B20")),
    ),
    "gasoline": (
        *("petrol", "motor gasoline"),
        *(
            f"{name} {grade}"
            for name in ("gasoline", "gasohol", "เบนซิน", "น้ำมันเบนซิน", "แก๊สโซฮอล์", "น้ำมันแก๊สโซฮอล์")
            for grade in ("", "91", "95")
        ),
    ),
    "lpg": ("แอลพีจี", "ก๊าซหุงต้ม", "แก๊สหุงต้ม", "ก๊าซปิโตรเลียมเหลว", "ก๊าซ LPG", "แก๊ส LPG", "liquefied petroleum gas"),
    "fuel_oil": ("heavy fuel oil", "HFO", "bunker oil", "furnace oil", "น้ำมันเตา A", "น้ำมันเตา C"),
    "natural_gas": ("NG", "NGV", "CNG", "แก๊สธรรมชาติ", "เอ็นจีวี"),
    "lignite": ("ถ่านหินลิกไนต์", "ถ่านลิกไนต์", "brown coal"),
    "sub_bituminous_coal": ("sub-bituminous", "ซับบิทูมินัส"),
    "bituminous_coal": ("bituminous", "บิทูมินัส", "ถ่านหินบิทูมินัส"),
    "anthracite": ("ถ่านหินแอนทราไซต์",),
}

MASS, ENERGY, VOLUMES = "t", "GJ", ("m3", "Nm3")
_PER_VOLUME = tuple(f"GJ/{volume}" for volume in VOLUMES)

FACTORS = (
    Factor(
        "fuel_ncv",
        _("Net calorific value of the fuel"),
        "GJ/t",
        symbol="NCV",
        other_units=_PER_VOLUME,
        keys=FUELS,
        positive=True,
    ),
    Factor("fuel_ef", _("CO2 emission factor of the fuel"), "tCO2/GJ", symbol="EF_CO2", keys=FUELS, maximum=1),
    Factor(
        "fuel_density",
        _("Density of the fuel"),
        "t/m3",
        symbol="ρ",
        other_units=("t/Nm3",),
        keys=FUELS,
        positive=True,
        maximum=3,
    ),
    Factor("fuel_carbon", _("Carbon fraction of the fuel"), "tC/t", symbol="w_C", keys=FUELS, maximum=1),
    Factor("fuel_ncv_lower", _("Net calorific value, lower bound"), "GJ/t", symbol="NCV", keys=FUELS, positive=True),
    Factor("fuel_ef_lower", _("CO2 emission factor, lower bound"), "tCO2/GJ", symbol="EF_CO2", keys=FUELS, maximum=1),
)
DEFAULTS = DEFAULTS_FOLDER / "fuel.csv"

_FUEL = Key(
    "fuel",
    _("Fuel"),
    FUELS,
    synonyms=EVERYDAY_NAMES,
    aliases=("เชื้อเพลิง", "ชนิดเชื้อเพลิง"),
    help=_("A fuel that is not in the list needs the project's own factors."),
)
_UNIT = UnitName("unit", _("Unit"), aliases=("หน่วย",), help=_("A mass, a volume or an energy, such as kg, L or GJ."))
_BURNT = Number(
    "quantity",
    _("Fuel burnt"),
    MASS,
    symbol="FC",
    unit_column="unit",
    other_units=(*VOLUMES, ENERGY),
    metered=True,
    aliases=("ปริมาณ",),
    help=_("From the invoices or the dispenser's log."),
    amount=True,
)


def fuel_columns() -> list[Column]:
    """The columns that `fuel_emissions` reads, for a log of any other shape."""
    return [_FUEL, _BURNT, _UNIT]


PLANT = {"plant": _("The plant")}


def activity_column(activities: Mapping[str, str]) -> Choice:
    return Choice(
        "activity", _("Activity"), activities, aliases=("กิจกรรม",), help=_("Decides which term the record counts in.")
    )


def fuel_table(activities: Mapping[str, str], **details: Any) -> Table:
    explanation = _("Fossil fuel burnt. Enter each amount once, under the activity that used it.")
    return log("fuel", _("Fossil fuel"), [activity_column(activities), *fuel_columns()], help=explanation, **details)


DELIVERED = Number(
    "quantity",
    _("Fuel delivered"),
    MASS,
    symbol="Q",
    unit_column="unit",
    other_units=VOLUMES,
    positive=True,
    aliases=("ปริมาณ",),
    amount=True,
    help=_("The amount on the invoice. It weights the values, and is not counted as burnt."),
)
_INVOICED_NCV = Number(
    "ncv",
    _("Net calorific value of the fuel"),
    "GJ/t",
    symbol="NCV",
    senses=("net",),
    unit_column="ncv_unit",
    other_units=_PER_VOLUME,
    weight="quantity",
    positive=True,
    required=False,
    help=_("As the invoice or the laboratory states it. Leave it empty if neither does."),
)


def _calorific_value_fits_the_delivery(row: Row) -> Problem | None:
    wanted = f"GJ/{DELIVERED.declared_unit(row.unit_of(DELIVERED))}"
    if "ncv" in row.values and _INVOICED_NCV.declared_unit(row.unit_of(_INVOICED_NCV)) != wanted:
        cause = Message(
            "The calorific value must match the quantity delivered: give it in a unit like {unit}.", unit=wanted
        )
        return Problem(cause, column="ncv_unit")
    return None


INVOICES = log(
    "fuel_invoices",
    _("Fuel invoices"),
    [
        Text(
            "invoice",
            _("Invoice number"),
            required=False,
            aliases=("เลขที่เอกสาร",),
            help=_("The supplier's number, so that a verifier can find it."),
        ),
        _FUEL,
        DELIVERED,
        _UNIT,
        Number(
            "carbon",
            _("Carbon fraction of the fuel"),
            "tC/t",
            symbol="w_C",
            maximum=1,
            weight="quantity",
            required=False,
            help=_("As the invoice or the laboratory states it. Leave it empty if neither does."),
        ),
        Number(
            "density",
            _("Density of the fuel"),
            "t/m3",
            symbol="ρ",
            positive=True,
            maximum=3,
            weight="quantity",
            required=False,
            help=_("As the invoice or the laboratory states it. Leave it empty if neither does."),
        ),
        _INVOICED_NCV,
        UnitName(
            "ncv_unit",
            _("Unit of the calorific value"),
            required=False,
            help=_("Per mass or per volume, like the delivery: GJ/t or MJ/L, for instance."),
        ),
        Number(
            "ef",
            _("CO2 emission factor of the fuel"),
            "tCO2/GJ",
            symbol="EF_CO2",
            maximum=Decimal(1),
            weight="quantity",
            required=False,
            help=_("As the invoice or the laboratory states it. Leave it empty if neither does."),
        ),
    ],
    rules=(_calorific_value_fits_the_delivery,),
    help=_(
        "Optional. What the supplier or a laboratory states for each delivery. These values come before any factor."
    ),
)
TABLES = (INVOICES,)
